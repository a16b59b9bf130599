"""Ties a Streamlit session to the work that its browser tab had before a reload."""

from pathlib import Path

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from msm_ui.figures.drawing import backdrop
from msm_ui.session.state import visitor
from msm_ui.session.store import STORE, Visitor

_SCRIPTS = backdrop.SCRIPT + "".join(
    (Path(__file__).parent / "static" / name).read_text(encoding="utf-8")
    for name in ("tab_key.js", "keyboard.js")
)


def attach() -> None:
    """Finds the work that this browser tab had. A new session stops here until the tab answers."""
    context = get_script_run_ctx()
    if context is None or st.context.url is None:
        return
    if "visitor" not in st.session_state and (
        held := st.session_state.get("tab_key", {}).get("held")
    ):
        st.session_state.visitor = _returning(held)
    if "visitor" not in st.session_state:
        _store_key_in_browser("")
        st.stop()
    if _open_elsewhere(visitor(), context.session_id):
        st.session_state.visitor = visitor().fork()
    visitor().session = context.session_id
    STORE.keep(visitor())
    _store_key_in_browser(visitor().key)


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


def _store_key_in_browser(key: str) -> None:
    component = st.components.v2.component("tab_key", js=_SCRIPTS)
    with st.sidebar:
        component(key="tab_key", data={"key": key}, on_held_change=lambda: None, height=0)
