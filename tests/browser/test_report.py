import dataclasses
import re

import pytest
from playwright.sync_api import expect

from msm_core.analysis.record import Origin
from msm_ui.figures.report import html_report
from tests.browser.driving import PAINTED
from tests.workspace.workspaces import example


@pytest.fixture(scope="module")
def runs():
    return example().runs


@pytest.fixture(scope="module")
def offline_tab(browser):
    with browser.new_context(offline=True) as context:
        yield context.new_page()


@pytest.mark.parametrize("number", [0, 1, 2], ids=["centrality", "influence", "cover"])
def test_the_report_draws_offline_with_literal_text(offline_tab, tmp_path, runs, number):
    run = dataclasses.replace(runs[number], origin=Origin("file", "</title><i>x</i>.csv"))
    path = tmp_path / "report.html"
    path.write_text(html_report(run, "</title><i>t</i>"), encoding="utf-8")
    page, requests, errors = offline_tab, [], []
    page.emulate_media(media="screen")
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(path.as_uri())
    expect(page).to_have_title("</title><i>t</i>")
    expect(page.get_by_text("The network is “</title><i>x</i>.csv”")).to_be_visible()
    expect(page.locator("#values .ytick")).to_have_text(
        sorted(run.result.values, key=run.result.values.get) + ["(no group)"] * run.ungrouped
    )
    expect(page.locator("#growth .scatterlayer .trace")).to_have_count(2)
    expect(page.locator("#network .point").first).to_be_visible()
    assert page.locator("#network canvas").evaluate(PAINTED)
    expect(page.get_by_role("cell", name=run.result.selected[0], exact=True)).to_be_visible()
    expect(page.locator("pre")).to_contain_text(f"msm solve {run.spec.kind}")
    assert page.locator("img, i, td b").count() == 0
    page.emulate_media(media="print")
    edges = "all => all.map(each => each.getBoundingClientRect().right)"
    assert max(page.locator("table, dl, pre, .main-svg").evaluate_all(edges)) <= 180 / 25.4 * 96
    printed = page.pdf(prefer_css_page_size=True)
    width, height = re.search(rb"/MediaBox \[0 0 (\S+) (\S+)\]", printed).groups()
    assert (float(width), float(height)) == pytest.approx((595, 842), abs=1)
    assert (requests, errors) == ([path.as_uri()], [])
