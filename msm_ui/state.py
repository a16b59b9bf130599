"""The current visitor: their workspace and their jobs, across pages and reloads."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from msm_core.workspace import Workspace
from msm_ui import carry_over
from msm_ui.files import Upload
from msm_ui.jobs import QUEUE, Job
from msm_ui.store import STORE, Visitor

_SCRIPTS = "".join(
    (Path(__file__).parent / "static" / name).read_text(encoding="utf-8")
    for name in ("keeper.js", "keyboard.js")
)


def visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state.visitor = Visitor()
    return st.session_state.visitor


def workspace() -> Workspace:
    """The visitor's work. Change it in place; it survives page switches and reloads."""
    return visitor().workspace


def upload(name: str) -> Upload:
    """The files of the "network", or of the "layers"."""
    work, uploads = workspace(), visitor().uploads
    if name not in uploads:
        held = (
            (work.layers, work.layers_origin) if name == "layers" else (work.network, work.origin)
        )
        uploads[name] = Upload.of(*held)
    return uploads[name]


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


def attach() -> None:
    """Finds the work that this browser tab had. A new session stops here until the tab answers."""
    context = get_script_run_ctx()
    if context is None or st.context.url is None:
        return
    if "visitor" not in st.session_state and (
        held := st.session_state.get("keeper", {}).get("held")
    ):
        st.session_state.visitor = _returning(held)
    if "visitor" not in st.session_state:
        _keep_in_browser("")
        st.stop()
    if _open_elsewhere(visitor(), context.session_id):
        st.session_state.visitor = visitor().fork()
    visitor().session = context.session_id
    STORE.keep(visitor())
    _keep_in_browser(visitor().key)


def _returning(held: dict[str, str]) -> Visitor:
    found = STORE.find(str(held.get("tab") or held.get("browser")))
    if found is None and held.get("tab"):
        st.toast(
            "The server no longer has this tab's earlier work. Open a saved workspace to go on.",
            icon=":material/history:",
            duration="long",
        )
    return found or Visitor()


def _open_elsewhere(work: Visitor, session: str) -> bool:
    return work.session != session and Runtime.instance().is_active_session(work.session)


def _keep_in_browser(key: str) -> None:
    keeper = st.components.v2.component("keeper", js=_SCRIPTS)
    with st.sidebar:
        keeper(key="keeper", data={"key": key}, on_held_change=lambda: None, height=0)
