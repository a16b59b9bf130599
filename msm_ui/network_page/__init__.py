"""The Network page: upload a network, take a sample or generate one, and see it."""

import streamlit as st

from msm_ui import controls
from msm_ui.network_page import generating, overview, reading, sampling, uploading

_SOURCES = {"Upload": uploading.show, "Samples": sampling.show, "Generate": generating.show}


def show() -> None:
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
            reading.show_lines()
        reading.show_preview()
    with right:
        overview.show()
