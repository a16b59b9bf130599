"""A job on the page: the buttons that start and stop it, its progress, and how it ended."""

from collections.abc import Callable

import streamlit as st

from msm_ui import elements, state, text
from msm_ui.jobs import QUEUE

POLL_SECONDS = 0.5


def run_button(page: str) -> bool:
    icon = ":material/play_arrow:"
    return st.button("Run", type="primary", icon=icon, disabled=state.busy(page), width=110)


def show(page: str, following: bool, live: Callable[[], object] | None = None) -> None:
    """Follows this page's job, and reruns the page when it answers and when it ends.

    `following` is whether it was busy when the page began, so that no end is missed. `live`
    draws partial results.
    The fragment is there also without a job, since a browser's last poll can come after the end.
    """
    answered = (job := state.job(page)) is not None and job.answered
    follow = st.fragment(_follow, run_every=POLL_SECONDS if following else None)
    # A browser can drop a fragment's block when polls overlap. The next poll would then overwrite
    # whatever has moved up into its place, so it has a container to itself.
    with st.container(key="follow"):
        follow(page, following, answered, live)


def _follow(page: str, following: bool, answered: bool, live: Callable[[], object] | None) -> None:
    job = state.job(page)
    if following and (job is None or not job.active or job.answered != answered):
        st.rerun()
    if job is None:
        return
    if job.error:
        elements.error(job.error)
    elif job.abandoned:
        st.info("The run was cancelled.", icon=":material/cancel:")
    elif following:
        row = st.container(
            border=True, horizontal=True, vertical_alignment="center", key="progress"
        )
        message = "Stopping" if job.cancel.is_set() else job.message
        row.progress(job.fraction, text.markdown(f"{job.label}: {message}…"))
        label = "Skip" if job.answered else "Cancel"
        row.button(label, "cancel", icon=":material/close:", on_click=QUEUE.cancel, args=(job,))
        if live is not None:
            live()
