"""The page of each kind of problem: settings, progress, the answer, and the questions after it."""

from collections.abc import Callable
from functools import partial
from types import ModuleType

import streamlit as st

from msm_core import Layers
from msm_core.analysis.record import RunRecord
from msm_core.problems.registry import KINDS
from msm_ui import controls
from msm_ui.controls import elements, progress
from msm_ui.pages.solve import (
    chips,
    downloads,
    fairness,
    history,
    inputs,
    layer_source,
    level,
    overview,
    own_plan,
    region_source,
    summary,
    work,
)
from msm_ui.pages.solve.request import Request
from msm_ui.session import state

_SOURCES: dict[str, ModuleType] = {"layers": layer_source, "region": region_source}
"""The controls for each kind of data that is loaded on its problem's page."""
_QUESTIONS: dict[str, Callable[..., None]] = {
    "Cost of fairness": fairness.cost,
    "Why not higher?": fairness.why,
    "My own plan": own_plan.show,
    "Budget for a level": level.show,
}
_WITHOUT_A_RUN = ("My own plan", "Budget for a level")


def show(kind: str) -> None:
    workspace, seen = state.workspace(), progress.stage(kind)
    source = _SOURCES.get(KINDS[kind].data)
    data, origin = source.show() if source else (workspace.network, workspace.origin)
    with st.container(border=True, horizontal=True, vertical_alignment="bottom", key="settings"):
        if isinstance(data, Layers):
            layer_source.describe(data, origin)
        request = inputs.show(kind, data, origin)
        asked = progress.run_button(kind)
    chips.show(request)
    if asked or st.session_state.pop("run-now", None) == kind:
        state.start_job(kind, "Solving", partial(work.solve, workspace, request))
        st.rerun()
    run = history.shown_run(request)
    progress.show(kind, seen, partial(summary.so_far, request))
    with st.container(key="answer"):
        summary.show(request, run)
    tabs: dict[str, Callable[..., None]] = {"Result": overview.show, "What if": _what_if}
    tabs |= {"Runs": history.show} if history.newest_first(kind) else {}
    tabs |= {"Export": downloads.show} if run else {}
    elements.tabs(kind, tabs, request, run)


def _what_if(request: Request, run: RunRecord | None) -> None:
    names, setting = _QUESTIONS if run else _WITHOUT_A_RUN, f"{request.kind}.question"
    labels = {name: name for name in names}
    if run and run.spec.declared.words.cutoff:
        labels["Why not higher?"] = "Why not nearer?"
    name = controls.segments("Question", setting, labels, label_visibility="collapsed")
    _QUESTIONS[name](request, run)
