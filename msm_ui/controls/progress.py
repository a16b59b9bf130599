"""A job on the page: the buttons that start and stop it, its progress, and how it ended."""

from collections.abc import Callable

import streamlit as st

from msm_ui.controls import elements
from msm_ui.figures import text
from msm_ui.session import state
from msm_ui.session.jobs import QUEUE

POLL_SECONDS = 0.5


def run_button(page: str) -> bool:
    icon = ":material/play_arrow:"
    return st.button("Run", type="primary", icon=icon, disabled=state.busy(page), width=110)


def stage(page: str) -> int | None:
    """How many parts of its answer this page's job has given; None if no job is going."""
    job = state.job(page)
    return job.answers if job is not None and job.active else None


def show(page: str, seen: int | None, live: Callable[[], object] | None = None) -> None:
    """Follows this page's job, and reruns the page when it answers and when it ends.

    `seen` is the `stage` when the page began, so that nothing is missed. `live` draws partial
    results. The fragment is there also without a job, since a poll can come after the end.
    """
    # A browser can drop a fragment's block when polls overlap. The next poll would then overwrite
    # whatever has moved up into its place, so it has a container to itself.
    with st.container(key="follow"):
        st.fragment(_follow, run_every=None if seen is None else POLL_SECONDS)(page, seen, live)


def _follow(page: str, seen: int | None, live: Callable[[], object] | None) -> None:
    if seen is not None and stage(page) != seen:
        st.rerun()
    if (job := state.job(page)) is None:
        return
    if job.error:
        elements.error(job.error)
    elif job.abandoned:
        st.info("The run was cancelled.", icon=":material/cancel:")
    elif seen is not None:
        with st.container(border=not seen, key="progress"):
            row = st.container(horizontal=True, vertical_alignment="center")
            ending = "Scoring these picks" if job.interim and not seen else "Stopping"
            message = ending if job.cancel.is_set() else job.message
            row.progress(job.fraction, text.markdown(f"{job.label}: {message}…"))
            label = "Skip" if seen else "Stop and keep these" if job.interim else "Cancel"
            icon = ":material/check:" if job.interim and not seen else ":material/close:"
            row.button(label, "cancel", icon=icon, on_click=QUEUE.cancel, args=(job,))
            if live is not None and not seen:
                live()
