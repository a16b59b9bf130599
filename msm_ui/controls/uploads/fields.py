"""The field that takes a file, and what it says when the file is refused."""

import re
from functools import partial

import streamlit as st

from msm_core.readers import MissingEndpointError
from msm_core.runtime.text import shorten
from msm_ui.controls import elements
from msm_ui.figures import text
from msm_ui.session import state
from msm_ui.session.files import File


def file(
    name: str, role: str, label: str, meaning: str, removable: bool = False, hint: bool = True
) -> None:
    """Hands a file to the visitor's upload of this name, and shows the one that it holds.

    Streamlit's field forgets its file on a page switch or a reload, and knows nothing of Undo. So
    it is emptied after each file.
    """
    upload, counter = state.upload(name), f"files-taken:{name}:{role}"
    key = f"upload-{name}-{role}-{st.session_state.setdefault(counter, 0)}"

    def take() -> None:
        if (given := st.session_state.get(key)) is not None:
            st.session_state[counter] += 1
            state.upload(name).set_file(role, File(given.name, given.getvalue()))

    with st.container(gap="xxsmall"):
        st.file_uploader(label, key=key, help=meaning, on_change=take)
        if role not in upload.files:
            return
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            held = text.markdown(shorten(upload.files[role].name, 40))
            again = f":material/description: {held} :small[:gray[· upload again to replace it]]"
            st.markdown(again if hint else f":small[{held}]", width="stretch")
            if removable:
                remove = partial(upload.set_file, role, None)
                st.button("Remove", f"remove:{role}", type="tertiary", on_click=remove)


def without_flags(warning: str) -> str:
    """A warning names the flag and the keyword that answer it. The page has controls instead."""
    return re.sub(r" \(--[a-z-]+, [a-z_]+=\w*\)", "", warning)


def refusal(name: str) -> None:
    """Why the files cannot be read, and the ways on."""
    upload, uploads = state.upload(name), state.visitor().uploads
    elements.error(upload.refusal)
    with st.container(horizontal=True):
        if isinstance(upload.refusal, MissingEndpointError):
            keep = ("keep_incomplete", True)
            st.button(
                "Keep those nodes and go on", type="primary", on_click=upload.override, args=keep
            )
        elif "directed" in upload.overrides:
            free = ("directed", None)
            st.button("Let the file decide the direction", on_click=upload.override, args=free)
        if upload.loaded:
            back = {name: upload.as_loaded()}
            st.button("Go back to what was loaded", on_click=uploads.update, args=(back,))
