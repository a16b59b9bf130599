"""The sample networks."""

import streamlit as st

from msm_core.analysis.record import Origin
from msm_core.readers import samples
from msm_ui.controls import changes
from msm_ui.session import state


def show() -> None:
    origin = state.workspace().origin
    for name, sample in samples.SAMPLES.items():
        loaded = (origin.kind, origin.name) == ("sample", name)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(
                f"**{sample.title}**  \n:small[:gray[{sample.description}]]", width="stretch"
            )
            if st.button(
                "In use" if loaded else "Load", key=f"sample-{name}", disabled=loaded, width=76
            ):
                words, network = f"Loaded the sample {sample.title}.", samples.load(name)
                changes.load("network", words, network, Origin("sample", name), [sample.color])
    changes.offer_undo("network")
