"""Deep links, and visitors who work at the same time."""

import pytest
from streamlit.testing.v1 import AppTest

import msm_core as msm
from msm_core.readers import samples
from msm_ui import routing
from tests.browser.driving import ROOT
from tests.ui.pages import Page


@pytest.mark.parametrize("script", sorted(ROOT.glob("pages/*.py")), ids=lambda path: path.stem)
def test_a_script_that_runs_without_the_app_hands_over_to_the_routing(script, monkeypatch):
    calls = []
    monkeypatch.setattr(routing, "run", lambda: calls.append(script))
    app = AppTest.from_file(str(script), default_timeout=120).run()
    assert calls == [script] and not app.main.children


def test_eight_visitors_who_solve_at_once_get_their_own_answers():
    pages = {budget: Page("centrality") for budget in range(1, 9)}
    for budget, page in pages.items():
        page.set("Budget", budget)
    for page in pages.values():
        page.press("Run", wait=False)
    problem = msm.FairCentrality(samples.load(samples.DEFAULT), "group", "70")
    for budget, page in pages.items():
        page.finish()
        [run] = page.work.runs
        assert run.result.selected == msm.solve(problem, budget).selected
