"""The Colors page: choose or make the groups, and see their sizes."""

import streamlit as st

from msm_core.workspace import Workspace
from msm_ui.controls import elements, node_controls, problem_controls
from msm_ui.pages.colors import overview, tools
from msm_ui.session import state


def show() -> None:
    work = state.workspace()
    left, right = st.columns([2, 3], gap="medium")
    with left:
        if work.network.node_columns:
            with st.container(border=True):
                _columns(work)
        with st.container(border=True):
            tools.show(work)
    with right, elements.refusal_shown():
        overview.show(work)


def _columns(work: Workspace) -> None:
    problem_controls.groups("**Groups come from**")
    if len(work.network.node_columns) > 1:
        st.caption("Choose several columns to be fair by all of them at once.")
    node_controls.name_column()
