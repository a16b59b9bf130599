"""A job on the page: its progress, its Cancel button and how it ended."""

from collections.abc import Callable

import streamlit as st

from msm_ui import state, text
from msm_ui.jobs import QUEUE, Job

POLL_SECONDS = 0.5


def show(page: str, live: Callable[[], object] | None = None) -> None:
    """Follows this page's job, and reruns the page when it ends. `live` draws partial results."""
    job = state.job(page)
    with st.container():
        if job is None:
            return
        if job.active:
            _follow(job, live)
        elif job.error:
            st.error(text.markdown(job.error), icon=":material/error:")
        elif job.abandoned:
            st.info("The run was cancelled.", icon=":material/cancel:")


@st.fragment(run_every=POLL_SECONDS)
def _follow(job: Job, live: Callable[[], object] | None) -> None:
    if not job.active:
        st.rerun()
    with st.container(border=True, horizontal=True, vertical_alignment="center", key="progress"):
        message = "Stopping" if job.cancel.is_set() else job.message
        st.progress(job.fraction, text.markdown(f"{job.label}: {message}…"))
        st.button(
            "Cancel", key="cancel", icon=":material/close:", on_click=QUEUE.cancel, args=(job,)
        )
    if live is not None:
        live()
