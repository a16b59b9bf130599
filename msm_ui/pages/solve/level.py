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
        level = _level(request.spec.on(request.data), run)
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
    """The level starts a little better than the first result that the tab sees."""
    level, words, name = spec.declared.level, spec.declared.words, f"{spec.kind}.level"
    start, step, scale = level.usual, level.span.step or 1, 100 if words.shares else 1
    # A share and a distance are not levels for each other.
    name += ".distance" if words.cutoff else ""
    if run and run.result.objective > 0 and run.spec.declared.words.measure == words.measure:
        better = (0.9 if words.cutoff else 1.1) * words.shown(run.result.objective)
        start = min(round(math.ceil(better * scale / step) * step, 2), level.span.most)
        state.workspace().settings.setdefault(name, start)
    label, meaning = text.markdown(level.label), text.markdown(words.meaning)
    return words.meant(
        controls.number(label, name, start, level.span, help=meaning, width=300) / scale
    )
