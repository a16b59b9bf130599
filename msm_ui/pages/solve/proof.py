"""The offer to tighten the proof of a result whose gap is wide."""

from functools import partial

import streamlit as st

from msm_core.analysis.record import RunRecord
from msm_core.result import Result
from msm_ui.pages.solve import work
from msm_ui.pages.solve.request import TIGHT_GAP, Request
from msm_ui.session import state


def offer(request: Request, run: RunRecord) -> None:
    result, asked = run.result, run.result.options.get("gap")
    tried = asked is not None and asked <= TIGHT_GAP and not result.stopped
    if (result.certified_gap or 0) <= TIGHT_GAP or tried or state.busy(request.kind):
        return
    with st.container(horizontal=True, vertical_alignment="center", key="proof"):
        about = (
            f"Goes on from these picks until the gap is {TIGHT_GAP:.0%}, or the work allowed is "
            "done. That can take a minute or more, and you can stop it."
        )
        pressed = st.button("Tighten the proof", icon=":material/compress:", help=about)
        st.caption(sampling_error(result))
    if pressed:
        job = partial(work.tighten, state.workspace(), request.on_problem_of(run), result)
        state.start_job(request.kind, "Tightening the proof", job)
        st.rerun()


def sampling_error(result: Result) -> str:
    """The part of the certified gap that the gap on the solver's own sample does not explain."""
    if result.confidence == 1:
        return "The values are exact, so none of the gap is sampling error."
    share = 1 - (result.gap or 0) / (result.certified_gap or 1)
    amount = "Under 5%" if share < 0.05 else f"About {round(20 * share) / 20:.0%}"
    return f"{amount} of the gap is sampling error."
