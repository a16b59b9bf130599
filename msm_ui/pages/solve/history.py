"""The list of earlier runs."""

import streamlit as st

from msm_core.analysis.record import RunRecord
from msm_core.data.fingerprints import graph_key
from msm_core.exports import sentences
from msm_core.result import OWN_PLAN
from msm_ui import controls
from msm_ui.controls import elements
from msm_ui.figures import text
from msm_ui.pages.solve import panels
from msm_ui.pages.solve.request import Request
from msm_ui.pages.solve.work import MOST_RUNS
from msm_ui.session import state


def stored_run(kind: str, name: str) -> RunRecord | None:
    """The run whose id this setting holds, if it is still there."""
    wanted = controls.stored(f"{kind}.{name}")
    return next((run for run in newest_first(kind) if run.id == wanted), None)


def shown_run(request: Request) -> RunRecord | None:
    """The run that was made or reopened last, or else the newest on the current network."""
    solved = (r for r in newest_first(request.kind) if r.result.algorithm != OWN_PLAN)
    return stored_run(request.kind, "run") or next(filter(request.same_graph, solved), None)


def show(request: Request, shown: RunRecord | None) -> None:
    runs = newest_first(request.kind)
    with st.container(height=340 if len(runs) > 4 else "content", border=False, gap="xsmall"):
        for run in runs:
            _row(run, shown, request.same_graph(run))
    if len(runs) >= MOST_RUNS - 5:
        st.caption(f"The latest {MOST_RUNS} runs are kept. Save the workspace to keep older ones.")
    other = stored_run(request.kind, "other_run")
    if shown and other and other is not shown:
        names = f"Run {shown.id}", f"Run {other.id}"
        sentence = sentences.difference(
            shown.spec.declared.words, shown.result, other.result, names[1].lower()
        )
        elements.title(sentence)
        panels.side_by_side(
            shown, other.result, names, graph_key(shown.data) == graph_key(other.data)
        )


def newest_first(kind: str) -> list[RunRecord]:
    return [run for run in state.workspace().runs[::-1] if run.spec.kind == kind]


def _row(run: RunRecord, shown: RunRecord | None, current: bool) -> None:
    kind = run.spec.kind
    worst = run.spec.declared.words.value(run.result.objective)
    with st.container(
        border=True, horizontal=True, vertical_alignment="center", key=f"run-{run.id}"
    ):
        with st.container(gap=None):
            name = text.markdown(f"Run {run.id}: {run.label}")
            badges = " :blue-badge[shown]" * (run is shown)
            badges += " :orange-badge[on earlier data]" * (not current)
            st.markdown(f"**{name}** · worst off {worst}{badges}")
            st.caption(text.markdown(sentences.settings(run)))
        if run is not shown:
            st.button(
                "Reopen", f"reopen:{run.id}", on_click=controls.store, args=(f"{kind}.run", run.id)
            )
        if run is not shown and shown is not None:
            other = (f"{kind}.other_run", run.id)
            st.button("Compare", f"compare:{run.id}", on_click=controls.store, args=other)
        with st.popover("Delete", type="tertiary", key=f"ask-delete:{run.id}"):
            st.button("Delete this run", f"delete:{run.id}", on_click=_delete, args=(run,))


def _delete(run: RunRecord) -> None:
    work = state.workspace()
    work.runs[:] = [each for each in work.runs if each.id != run.id]
    # The next run may get the same id.
    for name in ("run", "plan_run", "other_run"):
        if work.settings.get(f"{run.spec.kind}.{name}") == run.id:
            del work.settings[f"{run.spec.kind}.{name}"]
