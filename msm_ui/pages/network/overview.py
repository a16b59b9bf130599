"""The loaded network: its figures, its drawing and what to do with it."""

import streamlit as st
from scipy.sparse.csgraph import connected_components

from msm_core.data.adjacency import undirected_adjacency
from msm_core.data.fingerprints import graph_key
from msm_core.data.network import Network
from msm_core.exports.sentences import origin_name
from msm_core.readers.samples import SAMPLES
from msm_core.runtime.text import shorten
from msm_core.workspace import Workspace
from msm_ui import controls
from msm_ui.controls import problem_controls
from msm_ui.figures import text
from msm_ui.figures.drawing import view
from msm_ui.session import caching, state
from msm_ui.shell import routing

_components: caching.Cache[int] = caching.Cache(256, 1, lambda count: 0)


def show() -> None:
    work = state.workspace()
    with st.container(gap=None):
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            name = text.markdown(shorten(origin_name(work.origin), 60))
            st.subheader(name, anchor=False, width="content")
            if work.origin.kind != "sample":
                _rename(work)
        if work.origin.kind == "sample" and work.origin.name in SAMPLES:
            st.caption(f"Sample. {SAMPLES[work.origin.name].description}")
    _figures(work.network)
    _next_step(work)
    colors = () if problem_controls.shared_populations() else work.colors
    view.show(work.network, colors, height=460)


def _rename(work: Workspace) -> None:
    with st.popover("Rename", type="tertiary", key="rename"):
        controls.view(
            st.text_input,
            "Name of this network",
            "title",
            work.origin.title,
            work.set_title,
            value=work.origin.title,
            placeholder=work.origin.name,
            max_chars=60,
            autocomplete="off",
            width=320,
        )
        st.caption("Runs, comparisons and reports call it so.")


def _figures(network: Network) -> None:
    nodes, edges = len(network.ids), len(network.sources)
    components = _components.get(
        graph_key(network),
        lambda: connected_components(undirected_adjacency(network), directed=False)[0],
    )
    with st.container(horizontal=True, key="figures"):
        st.metric("Nodes", f"{nodes:,}")
        st.metric("Directed edges" if network.directed else "Edges", f"{edges:,}")
        st.metric("Edges per node", f"{2 * edges / nodes:,.1f}", help="The mean degree")
        st.metric("Components", f"{components:,}", help="Pieces with no edge between them")


def _next_step(work: Workspace) -> None:
    if not (work.colors or problem_controls.shared_populations()):
        if st.button("Next: choose the groups", type="primary", icon=":material/palette:"):
            st.switch_page("pages/colors.py")
        return
    at_once = work.origin.kind == "sample"  # It comes with settings that suit it.
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Find fair seeds", type="primary", icon=":material/campaign:"):
            routing.go("influence", at_once)
        if st.button("Find fair edges or sites", icon=":material/add_link:"):
            routing.go("centrality", at_once)
        st.page_link("pages/colors.py", label="Check the groups", icon=":material/palette:")
    st.caption(
        "Seeds: whom to tell first, so that news reaches every group. "
        "Edges or sites: where to build, so that every group is close to a clinic or a hub."
    )
