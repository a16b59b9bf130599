import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import PATIENCE, Server

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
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


@pytest.fixture
def visitors(browser, server):
    """Makes browser contexts, each a visitor with storage of their own."""
    contexts = []

    def visitor(url=server.url):
        contexts.append(browser.new_context(base_url=url, viewport={"width": 1366, "height": 900}))
        contexts[-1].set_default_timeout(PATIENCE)
        return contexts[-1]

    logged = len(server.log())
    yield visitor
    for context in contexts:
        context.close()
    assert not server.complaints(logged)


@pytest.fixture
def page(visitors):
    """A new visitor's blank tab; `driving.visit` opens the dashboard in it."""
    return visitors().new_page()
