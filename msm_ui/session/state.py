"""The current visitor: their workspace and their jobs, across pages and reloads."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from msm_core.analysis.record import Origin
from msm_core.data.region import Region
from msm_core.readers import samples
from msm_core.workspace import Workspace
from msm_ui.session import carry_over
from msm_ui.session.files import Upload
from msm_ui.session.jobs import QUEUE, Job
from msm_ui.session.region_files import RegionUpload
from msm_ui.session.store import Visitor


def visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state.visitor = Visitor()
    return st.session_state.visitor


def workspace() -> Workspace:
    """The visitor's work. Change it in place; it survives page switches and reloads."""
    return visitor().workspace


def upload(name: str) -> Upload:
    """The files of the "network", the "layers" or the "region"."""
    uploads = visitor().uploads
    if name not in uploads:
        uploads[name] = (
            RegionUpload() if name == Region.noun else Upload.of(*workspace().data(name))
        )
    return uploads[name]


def region() -> tuple[Region, Origin]:
    """The workspace's region. It has none until one is asked for, and then at first the sample."""
    work = workspace()
    if work.region is None:
        work.region, work.region_origin = samples.load_region(), Origin("sample", samples.REGION)
    return work.region, work.region_origin


def scratch() -> dict[str, Any]:
    """What this session keeps beside the workspace, until another takes its place."""
    return st.session_state.setdefault("scratch", {})


def replace_workspace(new: Workspace) -> None:
    """Puts other work in its place, and stops the jobs of the old."""
    for each in visitor().jobs.values():
        QUEUE.cancel(each)
    carry_over.drop_stale(new)
    visitor().workspace, visitor().jobs = new, {}
    visitor().uploads, visitor().change = {}, None
    scratch().clear()


def job(page: str) -> Job | None:
    """The latest job started from this page."""
    return visitor().jobs.get(page)


def busy(page: str) -> bool:
    """Whether this page waits for an answer."""
    return (latest := job(page)) is not None and latest.active and not latest.answers


def start_job(page: str, label: str, work: Callable[[Job], object]) -> None:
    """Runs `work(job)` in the background, unless the page is busy. A last job's extras give way."""
    if not busy(page):
        if (latest := job(page)) is not None:
            QUEUE.cancel(latest)
        visitor().jobs[page] = Job(label, work)
        QUEUE.submit(visitor().jobs[page])
