"""What budget brings every group to a given level."""

import math
from functools import partial
from typing import NamedTuple

import streamlit as st

from msm_core.limits import MAX_EDGES
from msm_core.problems.registry import KINDS
from msm_core.record import RunRecord
from msm_ui import controls, state, text
from msm_ui.solve_page import work
from msm_ui.solve_page.request import Request


class _Field(NamedTuple):
    label: str
    low: float
    high: float
    step: float
    usual: float
    scale: int = 1


_FIELDS = {
    "centrality": _Field("Closeness for every group", 0.001, 1.0, 0.01, 0.4),
    "influence": _Field("Percent of every group to reach", 0.1, 100.0, 1.0, 20.0, scale=100),
    "cover": _Field("Edges to cover in every layer", 1, MAX_EDGES, 1, 20),
}


def show(request: Request, run: RunRecord | None) -> None:
    kind = request.kind
    with st.container(horizontal=True, vertical_alignment="bottom"):
        level = _level(kind, run)
        if st.button("Find the budget", icon=":material/search:", disabled=state.busy(kind)):
            job = partial(work.find_budget, state.workspace(), request, level)
            state.start_job(kind, "Finding the budget", job)
            st.rerun()
    match controls.stored(f"{kind}.level_answer"):
        case [asked, answer] if asked == work.fingerprint(request):
            st.info(text.markdown(answer))
    st.caption(
        "It solves with the settings above at several budgets, so it takes a few runs' time."
    )


def _level(kind: str, run: RunRecord | None) -> float:
    """The level starts a little above the first result that the tab sees."""
    field, name = _FIELDS[kind], f"{kind}.level"
    start = field.usual
    if run and run.result.objective > 0:
        steps = math.ceil(1.1 * run.result.objective * field.scale / field.step)
        start = min(round(steps * field.step, 2), field.high)
        state.workspace().settings.setdefault(name, start)
    typed = controls.number(
        field.label,
        name,
        start,
        field.low,
        field.high,
        step=field.step,
        format="%d" if isinstance(field.low, int) else "%g",
        help=KINDS[kind].words.meaning,
        width=260,
    )
    return typed / field.scale
