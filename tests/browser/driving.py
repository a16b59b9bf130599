"""A dashboard server, and the steps that a visitor takes in a browser."""

import json
import re
import shlex
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

from msm_core import workspace
from msm_core.analysis.record import Origin
from msm_core.workspace import Workspace

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120_000
"""Milliseconds. A wait may include compiling the kernels on a busy machine."""
PAINTED = """canvas => canvas.getContext('2d')
  .getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)"""


class Server:
    """`streamlit run app.py` on a free port of this machine."""

    def __init__(self, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self._log = folder / "server.log"

    def __enter__(self):
        command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true"]
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [*command, f"--server.port={self.port}"], cwd=ROOT, stdout=log, stderr=log
            )
        deadline = time.monotonic() + PATIENCE / 1000
        while not self._listening():
            if self._process.poll() is not None or time.monotonic() > deadline:
                self.__exit__()
                raise RuntimeError(f"The server did not start:\n{self.log()}")
            time.sleep(0.05)
        return self

    def __exit__(self, *_):
        self._process.terminate()
        try:
            self._process.wait(10)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def log(self):
        return self._log.read_text(errors="replace")

    def complaints(self, since=0):
        """The lines of the log that ordinary use must not cause."""
        return re.findall(r".*(?:Traceback|[Ff]ragment|Warning).*", self.log()[since:])

    def _listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


WATCH_TRAFFIC = """(() => {
  const note = (asked) => Object.assign(window, { asked, calmPolls: 0 });
  for (const [{ prototype }, answer] of [[WebSocket, "message"], [XMLHttpRequest, "loadend"]]) {
    const send = prototype.send, answered = () => note(false);
    prototype.send = function (...parts) {
      note(true);
      window.sent++;
      this.addEventListener(answer, answered);
      return send.apply(this, parts);
    };
  }
  window.WebSocket = class extends WebSocket {
    constructor(...parts) {
      super(...parts);
      this.addEventListener("message", (event) => {
        if (!window.held) return;
        event.stopImmediatePropagation();
        held.push(() => this.dispatchEvent(new MessageEvent("message", { data: event.data })));
      });
    }
  };
})()"""
"""Tells `settle` of a request that has no answer yet, and lets `held_up` keep answers back."""
_QUIET = """async (patience) => {
  const all = (selector) => [...document.querySelectorAll(selector)], end = Date.now() + patience;
  for (window.calmPolls = 0; calmPolls < 4; calmPolls++) {
    if (Date.now() > end) return ["The page did not come to rest."];
    await new Promise((done) => setTimeout(done, 15));
    const [app] = all("[data-testid=stApp]");
    const drawing = all("[data-stale=true], [data-testid=stSkeleton]").length;
    if (window.asked || drawing || app?.dataset.testScriptState !== "notRunning") calmPolls = -1;
  }
  return all("[data-testid=stException]").map((each) => each.innerText);
}"""


def settle(page):
    """Waits until the page has been drawn. Assert with `expect`, which waits for the outcome."""
    assert page.evaluate(_QUIET, PATIENCE) == []


@contextmanager
def held_up(page, polls):
    """The tab hears nothing from the server until it has polled this often."""
    page.evaluate("window.held = []")
    yield
    page.evaluate("window.sent = 0")
    page.wait_for_function("polls => sent >= polls", arg=polls, polling=50)
    page.evaluate("const all = held; held = null; all.forEach(deliver => deliver())")


def forget(page):
    """Makes the tab that of a visitor whom the server does not know."""
    page.goto("/_stcore/health")
    page.evaluate("localStorage.clear(); sessionStorage.clear()")
    page.context.clear_cookies()


def visit(page, path="/"):
    page.goto(path)
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    settle(page)


def start(page, path="/"):
    """Opens a page with the sample and no work. Loading the dashboard anew would take seconds."""
    if _loaded(page, path):
        press(page, "Open")
        press(page, "Or start over with the sample")
        expect(page.get_by_role("dialog")).to_have_count(0)
        _go(page, path)


def _loaded(page, path):
    """Whether the tab had the dashboard. If not, it now shows this page."""
    if not (found := page.get_by_test_id("stApp").count()):
        visit(page, path)
    return found


def _go(page, path):
    if page.get_by_role("heading", level=1).inner_text() != (
        title := path[1:].title() or "Network"
    ):
        switch(page, title)


def switch(page, title):
    """Goes to another page by the sidebar."""
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(title)
    settle(page)


def press(page, name):
    """Clicks the button with this label."""
    button(page, name).click()
    settle(page)


def button(page, name):
    return page.locator("button:visible").filter(has=page.get_by_text(name, exact=True))


def fill(page, label, value):
    """Types into a number or text field and leaves it."""
    field = page.get_by_label(label, exact=True)
    field.fill(str(value))
    field.blur()
    settle(page)


def unfold(page, label):
    """Opens an expander. It scrolls while it opens, which would close a select box's list."""
    expander = page.locator("details").filter(has=page.get_by_text(label, exact=True))
    expander.locator("summary").click()
    page.wait_for_function(
        "box => box.open && !box.getAnimations().length && box.scrollHeight <= box.offsetHeight",
        arg=expander.element_handle(),
    )
    settle(page)


def choose(page, label, option):
    """Chooses an option of a select box."""
    box = page.get_by_role("combobox", name=label)
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def add(page, label, option):
    """Adds an option to a multiple choice, and closes its list."""
    choose(page, label, option)
    page.evaluate("document.activeElement.blur()")
    expect(page.get_by_role("option")).to_have_count(0)


@contextmanager
def popover(page, label):
    """Opens the popover whose label starts so, and closes it again."""
    page.get_by_test_id("stPopoverButton").filter(has_text=label).click()
    body = page.get_by_test_id("stPopoverBody")
    expect(body.locator("input").first).to_be_visible()
    yield body
    page.get_by_role("heading", level=1).click()
    expect(body).to_have_count(0)


def assert_fields(page, values):
    for label, value in values.items():
        shown = "" if value is None else value if isinstance(value, str) else f"{value:g}"
        expect(page.get_by_label(label, exact=True)).to_have_value(shown)


def assert_listed(body, forced, barred):
    """What the open popover "Limits" shows."""
    for place, nodes in enumerate((forced, barred)):
        tags = body.get_by_test_id("stMultiSelect").nth(place).locator("[data-tag]")
        expect(tags).to_have_text(nodes)


def click_node(page, network, node):
    """Clicks a node in the drawing, and gives the lines that hovering over it showed."""
    drawing = page.locator(".st-key-drawing")
    drawing.scroll_into_view_if_needed()
    points = drawing.locator(".scatterlayer .point")
    drawn = points.evaluate_all("points => points.map(point => point.__data__.data)")
    box = points.nth(drawn.index(network.ids.index(node))).bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    tip = drawing.locator(".hovertext")
    expect(tip).to_contain_text(node)
    lines = tip.locator("tspan.line").all_text_contents()
    page.mouse.down()
    page.mouse.up()
    settle(page)
    return lines


def click_to(page, action):
    """Chooses what a click in the drawing does."""
    if page.get_by_role("combobox", name="Click a node to").input_value() != action:
        choose(page, "Click a node to", action)


def tick_row(page, number):
    """Ticks a row of the picks, counted from 1. The table is a canvas, with rows of 28 pixels."""
    box = page.locator(".st-key-picks").bounding_box()
    page.mouse.click(box["x"] + 17, box["y"] + 21 + 28 * number)


def upload(page, label, name, content):
    """Gives a file to the uploader with this label."""
    content = content.encode() if isinstance(content, str) else content
    uploader = page.get_by_test_id("stFileUploader").filter(has_text=label)
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    uploader.locator("input[type=file]").set_input_files(file)
    settle(page)


def download(page, name):
    """The bytes that the download button with this label gives."""
    with page.expect_download() as started:
        button(page, name).click()
    return Path(started.value.path()).read_bytes()


def save_workspace(page):
    press(page, "Save")
    content = download(page, "Download workspace")
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    return content


def open_workspace(page, content):
    """Opens `workspace.dumps(...)`: the quick way to give a test its own network."""
    press(page, "Open")
    upload(page, "Workspace file", "test.fairreach", content)
    expect(page.get_by_role("dialog")).to_have_count(0)
    settle(page)


def start_with(page, path, network, colors=(), settings=None):
    """Opens a page with this network loaded."""
    _loaded(page, path)
    work = Workspace(network=network, origin=Origin("file", "test.csv"), colors=colors)
    work.settings |= settings or {}
    open_workspace(page, workspace.dumps(work))
    _go(page, path)


def saved(page):
    """The visitor's work, as the Save button gives it."""
    return workspace.loads(save_workspace(page))


def tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()
    settle(page)


def await_run(page, number=1):
    """Waits until the run of this number is shown, and returns its headline."""
    expect(page.locator(".st-key-account")).to_contain_text(f"Run {number}: ")
    expect(page.locator(".st-key-progress")).to_have_count(0)
    settle(page)
    return page.locator(".st-key-answer").get_by_role("heading").inner_text()


def run(page, number=1):
    button(page, "Run").click()
    return await_run(page, number)


def exported(page):
    """The settings of the run that is shown, as the Export tab gives them."""
    tab(page, "Export")
    result = json.loads(download(page, "Result (JSON)"))
    words = shlex.split(page.get_by_test_id("stCode").inner_text())
    limit = float(words[words.index("--time-limit") + 1]) if "--time-limit" in words else None
    tab(page, "Result")
    own = {name: result[name] for name in ("budget", "algorithm", "seed", "forced", "barred")}
    return result["problem"] | result["options"] | own | {"time_limit": limit}
