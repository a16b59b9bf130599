"""What a visitor waits for, in Chromium: a first answer, a redraw, and a page during a solve."""

import os
import shutil
import statistics
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

from benchmarks.networks import SAMPLES, generated, stored
from benchmarks.tables import duration, show
from benchmarks.timing import seconds
from msm_core.data import generators
from msm_ui.figures.drawing.scene import MOST_NODES

SWITCHES = 4
"""Rounds through the other pages."""
REDRAWS = 5
_SHADES = """document.querySelector('.st-key-drawing .js-plotly-plot:has(.point):has(canvas)')
  ?.data.map(trace => trace.meta?.dots).join()"""
"""The nodes' shades, once they and the picks are on the page."""


def report(data: Path) -> None:
    show("In the dashboard", ("Wait", "Time"), _rows(data))


def _rows(data: Path) -> Iterator[tuple[str, str]]:
    from tests.browser import driving as do

    name, color = ("company", "site") if data == SAMPLES else ("antelope-0", "ethnicity")
    with tempfile.TemporaryDirectory() as cache, patch.dict(os.environ, NUMBA_CACHE_DIR=cache):
        with _visitor() as page:
            do.start_with(page, "/influence", stored(data, name, True), (color,))
            do.fill(page, "Budget", 25)
            taken = seconds(partial(_answer, page))
        yield f"From Run to the answer on `{name}`, fresh install", duration(taken)

    yield from redraws()

    network = generated()
    for title in ("Influence", "Centrality"):
        with _visitor() as page:
            do.start_with(page, f"/{title.lower()}", network, ("color",))
            with do.popover(page, "Advanced"):
                do.fill(page, "Search effort", 100)
            times = list(_switches(page, title))
        slowest = f"{duration(statistics.median(times))}, at most {duration(max(times))}"
        work = f"{len(times)} page switches while {title.lower()} is solved on a million edges"
        yield work, slowest


def redraws() -> Iterator[tuple[str, str]]:
    """From the choice of a row or a step until Plotly has drawn, on the largest whole drawing."""
    from tests.browser import driving as do

    network = generators.barabasi_albert(MOST_NODES, 4)
    network = network.with_column("color", [str(node % 4) for node in range(MOST_NODES)])
    with _visitor() as page:
        for kind in ("centrality", "influence"):
            do.start_with(page, f"/{kind}", network, ("color",))
            do.run(page)
            # Steps come first, since a chosen row can keep the shades the same at each step.
            acts: dict[str, Callable[[int], object]] = {
                "step": lambda _: page.get_by_role("slider").press("ArrowLeft"),
                "row": partial(do.tick_row, page),
            }
            for name, act in acts.items():
                times = [_redraw(page, partial(act, turn)) for turn in range(1, REDRAWS + 1)]
                taken = f"{duration(statistics.median(times))}, at most {duration(max(times))}"
                yield f"Choosing a {name} for {kind} on {network.size()}", taken


def _redraw(page: Any, act: Callable[[], object]) -> float:
    from tests.browser import driving as do

    def redraw() -> None:
        act()
        page.wait_for_function(f"({_SHADES} ?? window.shades) !== window.shades")
        page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")

    page.evaluate(f"void (window.shades = {_SHADES})")
    taken = seconds(redraw)
    do.settle(page)
    return taken


def _answer(page: Any) -> None:
    page.get_by_role("button", name="Run").click()
    page.locator(".st-key-account").wait_for()


def _switches(page: Any, solving: str) -> Iterator[float]:
    """From the click until the page is drawn, for those switches that end before the solve."""
    from tests.browser import driving as do

    page.get_by_role("button", name="Run").click()
    page.locator(".st-key-progress").wait_for()
    for _ in range(SWITCHES):
        times = [
            seconds(partial(do.switch, page, title))
            for title in ("Network", "Colors", "Compare", solving)
        ]
        if page.locator(".st-key-account").count():
            return
        yield from times


@contextmanager
def _visitor() -> Iterator[Any]:
    """A tab, on a server that has just started."""
    from playwright.sync_api import expect, sync_playwright

    from tests.browser.conftest import FLAGS
    from tests.browser.driving import PATIENCE, WATCH_TRAFFIC, Server

    expect.set_options(timeout=PATIENCE)
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        context = browser.new_context(base_url=server.url, viewport={"width": 1440, "height": 900})
        context.set_default_timeout(PATIENCE)
        context.add_init_script(WATCH_TRAFFIC)
        yield context.new_page()
