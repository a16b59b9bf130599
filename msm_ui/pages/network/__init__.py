"""The Network page: upload a network, take a sample or generate one, and see it."""

import streamlit as st

from msm_ui import controls
from msm_ui.pages.network import from_files, from_generators, from_samples, overview

_SOURCES = {
    "Upload": from_files.show,
    "Samples": from_samples.show,
    "Generate": from_generators.show,
}


def show() -> None:
    top = st.container()
    left, right = st.columns([2, 3], gap="medium")
    with left.container(border=True):
        source = controls.segments(
            "Source",
            "network.source",
            _SOURCES,
            "Upload",
            width="stretch",
            label_visibility="collapsed",
        )
        _SOURCES[source]()
    if source == "Upload":
        with left:
            from_files.show_lines()
        from_files.show_preview(top)
    with right:
        overview.show()
