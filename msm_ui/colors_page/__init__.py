"""The Colors page: choose or make the groups, and see their sizes."""

import streamlit as st

from msm_core import InputError
from msm_core.problems.groups import groups_of
from msm_core.workspace import Workspace
from msm_ui import controls, elements, state
from msm_ui.colors_page import overview, tools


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
    def take(columns: list[str]) -> None:
        try:
            groups_of(work.network, columns)
            work.colors = tuple(columns)
        except InputError as error:
            st.session_state.colors_refusal = str(error)

    controls.view(
        st.multiselect,
        "**Groups come from**",
        "colors",
        list(work.colors),
        take,
        options=list(work.network.node_columns),
        default=work.colors,
        select_all=False,
        placeholder="Choose a column",
    )
    if refusal := st.session_state.pop("colors_refusal", None):
        elements.error(refusal)
    elif len(work.network.node_columns) > 1:
        st.caption("Choose several columns to be fair by all of them at once.")
