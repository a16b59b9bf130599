"""How the visitor's own picks score."""

from functools import partial

import streamlit as st

from msm_core.analysis.record import RunRecord
from msm_core.exports import sentences
from msm_ui.controls import elements, node_controls
from msm_ui.figures import text
from msm_ui.figures.results import charts
from msm_ui.pages.solve import history, panels, work
from msm_ui.pages.solve.request import Request
from msm_ui.session import state


def show(request: Request, run: RunRecord | None) -> None:
    kind, noun = request.kind, request.spec.declared.words.element
    request = request.on_problem_of(run) if run else request
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(gap="xsmall"):
            plan = node_controls.several(
                "My picks",
                f"{kind}.plan",
                request.data,
                f"The {noun}s you had in mind. You can click them in the drawing under Result.",
            )
        if st.button("Score my plan", icon=":material/rule:", disabled=state.busy(kind)):
            if plan:
                job = partial(work.score_plan, state.workspace(), request, plan)
                state.start_job(kind, "Scoring your plan", job)
                st.rerun()
            st.toast(f"Pick or paste at least one {noun} first.")
    scored = history.stored_run(kind, "plan_run")
    if scored is None or scored.result.selected != plan or request.changes_since(scored):
        st.caption(f"Pick or paste {noun}s and score them, to see them beside the solver's picks.")
    else:
        _outcome(run, scored)


def _outcome(run: RunRecord | None, scored: RunRecord) -> None:
    for note in scored.result.notes:
        if run is None or note not in run.result.notes:
            st.caption(f":orange[:material/warning:] {text.markdown(note)}")
    if run is None or run is scored:
        elements.title(sentences.headline(scored))
        elements.chart(charts.values_figure(scored), "plan-values", "The values under your plan")
        return
    elements.title(
        sentences.difference(run.spec.declared.words, run.result, scored.result, "your plan")
    )
    panels.side_by_side(run, scored.result, ("This run", "My plan"))
