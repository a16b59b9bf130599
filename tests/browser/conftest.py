import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import PATIENCE, WATCH_TRAFFIC, Server, forget, visit

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu-compositing",
    "--disable-quic",
    "--enable-unsafe-swiftshader",
)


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


def new_context(browser, url):
    size = {"width": 1440, "height": 900}
    context = browser.new_context(base_url=url, viewport=size, reduced_motion="reduce")
    context.set_default_timeout(PATIENCE)
    context.add_init_script(WATCH_TRAFFIC)
    return context


@pytest.fixture
def visitors(browser, server, first_visit):
    """Makes browser contexts, each a visitor with storage of their own."""
    contexts = []

    def visitor(url=server.url):
        contexts.append(new_context(browser, url))
        return contexts[-1]

    logged = len(server.log())
    yield visitor
    for context in contexts:
        context.close()
    assert not server.complaints(logged)


@pytest.fixture(scope="session")
def shared_tab(browser, server):
    """A tab that has compiled the dashboard's scripts loads it in a third of the time."""
    return new_context(browser, server.url).new_page()


@pytest.fixture(scope="session")
def first_visit(shared_tab, server):
    """The text that the fresh server gives for a deep link, and what it has logged by then."""
    visit(shared_tab, "/compare")
    parts = shared_tab.get_by_role("heading", level=1), shared_tab.get_by_test_id("stSidebarNav")
    return *(each.inner_text() for each in parts), server.complaints()


@pytest.fixture
def page(shared_tab, visitors):
    """The tab of a visitor whom the server does not know; `driving.visit` opens the dashboard."""
    forget(shared_tab)
    yield shared_tab
    shared_tab.goto("/_stcore/health")
