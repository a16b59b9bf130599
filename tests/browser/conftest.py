import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import PATIENCE, WATCH_TRAFFIC, Server, forget, visit

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--process-per-site",  # So a second tab finds the scripts compiled.
)
NO_TRANSITIONS = """document.adoptedStyleSheets = [new CSSStyleSheet()];
document.adoptedStyleSheets[0].replaceSync(`* { transition: none !important }
  [data-testid=stStatusWidget], [data-testid=stToast] { pointer-events: none; animation: none }`)"""


@pytest.fixture(scope="session")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="session")
def shared_tab(browser, server):
    """A tab that keeps the dashboard loaded takes its steps in a third of the time."""
    size = {"width": 1440, "height": 900}
    # Half as many dots each way, since the processor paints them.
    look = {"viewport": size, "device_scale_factor": 0.5, "reduced_motion": "reduce"}
    context = browser.new_context(base_url=server.url, **look)
    context.set_default_timeout(PATIENCE)
    context.add_init_script(WATCH_TRAFFIC)
    context.add_init_script(NO_TRANSITIONS)
    return context.new_page()


@pytest.fixture(scope="session")
def first_visit(shared_tab, server):
    """The text that the fresh server gives for a deep link, and what it has logged by then."""
    visit(shared_tab, "/compare")
    parts = shared_tab.get_by_role("heading", level=1), shared_tab.get_by_test_id("stSidebarNav")
    return *(each.inner_text() for each in parts), server.complaints()


@pytest.fixture
def page(shared_tab, server, first_visit, request):
    """The tab as the last test left it. Begin with `driving.start` or `driving.start_with`."""
    logged, failed = len(server.log()), request.session.testsfailed
    yield shared_tab
    if request.session.testsfailed > failed or shared_tab.get_by_role("dialog").count():
        forget(shared_tab)
    assert not server.complaints(logged)
