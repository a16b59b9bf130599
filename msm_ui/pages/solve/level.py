"""What budget brings every group to a given level."""

import math
from functools import partial

import streamlit as st

from msm_core.analysis.record import RunRecord
from msm_core.problems.spec import ProblemSpec
from msm_ui import controls
from msm_ui.figures import text
from msm_ui.pages.solve import work
from msm_ui.pages.solve.request import Request
from msm_ui.session import state


def show(request: Request, run: RunRecord | None) -> None:
    kind = request.kind
    with st.container(horizontal=True, vertical_alignment="bottom"):
        level = _level(request.spec, run)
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


def _level(spec: ProblemSpec, run: RunRecord | None) -> float:
    """The level starts a little above the first result that the tab sees."""
    level, words, name = spec.declared.level, spec.declared.words, f"{spec.kind}.level"
    start, step, scale = level.usual, level.span.step or 1, 100 if words.shares else 1
    if run and run.result.objective > 0:
        steps = math.ceil(1.1 * run.result.objective * scale / step)
        start = min(round(steps * step, 2), level.span.most)
        state.workspace().settings.setdefault(name, start)
    typed = controls.number(level.label, name, start, level.span, help=words.meaning, width=260)
    return typed / scale
