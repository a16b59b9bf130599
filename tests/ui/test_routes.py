"""Deep links, visitors who work at the same time, and a browser that lags."""

from dataclasses import replace

import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetStates
from streamlit.testing.v1 import AppTest

import msm_core as msm
from msm_core.readers import samples
from msm_ui.session.store import first_workspace
from msm_ui.shell import routing
from tests.browser.driving import ROOT
from tests.ui.pages import EFFORT, Page


@pytest.mark.parametrize("script", sorted(ROOT.glob("pages/*.py")), ids=lambda path: path.stem)
def test_a_script_that_runs_without_the_app_hands_over_to_the_routing(script, monkeypatch):
    calls = []
    monkeypatch.setattr(routing, "run", lambda: calls.append(script))
    app = AppTest.from_file(str(script), default_timeout=120).run()
    assert calls == [script] and not app.main.children


def test_eight_visitors_who_solve_at_once_get_their_own_answers():
    pages = {}
    for budget in range(1, 9):
        settings = {"centrality.budget": budget}
        pages[budget] = Page("centrality", replace(first_workspace(), settings=settings))
    for page in pages.values():
        page.press("Run", wait=False)
    problem = msm.FairCentrality(samples.load(samples.DEFAULT), "group", "70")
    for budget, page in pages.items():
        page.finish()
        [run] = page.work.runs
        assert run.result.selected == msm.solve(problem, budget, effort=EFFORT).selected


def test_a_value_that_a_browser_sends_again_is_no_edit():
    """To replace a file, a browser removes it and adds the next, before it hears of either."""

    def script():
        import streamlit as st

        from msm_ui import controls

        if st.session_state.file:
            controls.view(st.toggle, "On", "on", True, st.session_state.edits.append, value=True)

    app = AppTest.from_function(script, default_timeout=120)
    app.session_state["file"], app.session_state["edits"] = True, []
    unheard = WidgetStates()
    unheard.widgets.add(id=app.run().toggle[0].id, bool_value=True)
    app.session_state["file"] = False
    app._run(WidgetStates())._run(unheard)
    assert app.session_state["edits"] == []
