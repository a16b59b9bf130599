"""Tools that change the groups of one column."""

import numpy as np
import pandas as pd
import streamlit as st

from msm_core import Network
from msm_core.data import colorings
from msm_core.problems.declarations import Span
from msm_core.runtime.errors import listing
from msm_core.runtime.text import count
from msm_core.workspace import Workspace
from msm_ui import controls
from msm_ui.controls import changes, node_controls
from msm_ui.figures import text
from msm_ui.figures.results import picture
from msm_ui.pages.colors.coloring import Coloring, choose_column

MOST_ROWS = 30_000
MOST_CHOICES = 1000


def table(work: Workspace) -> Coloring | None:
    st.caption("Type or paste a group beside each node. A blank means no group.")
    network = work.network
    name = choose_column(work, list(network.node_columns)) if network.node_columns else None
    blank = pd.Categorical.from_codes(np.full(len(network.ids), -1), pd.Index([], dtype=str))
    column = blank if name is None else network.column(name)
    nodes = _rows(network)
    before = pd.DataFrame(
        {"id": [network.ids[node] for node in nodes], "group": column[nodes]}, nodes
    )
    if (names := node_controls.names(network)).column:
        before.insert(1, "name", names.at(nodes))
    before["group"] = before["group"].astype(str).fillna("")
    # An editor keeps its edits for as long as its key, so the key names what it shows.
    key = hash((name, network.fingerprint([] if name is None else [name]), nodes.tobytes()))
    with st.form("edits", border=False):
        after = st.data_editor(
            before,
            key=f"editor-{key}",
            disabled=["id", "name"],
            hide_index=True,
            height=290,
            row_height=28,
            alt="Each node's group",
        )
        if not st.form_submit_button("Apply the edits"):
            return None
    typed = after["group"].fillna("")
    if not (edits := typed[typed != before["group"]].to_dict()):
        st.info("Nothing has changed. Double-click a cell under “group” to edit it.")
        return None
    column = colorings.edited(column, edits)
    return Coloring("group", column) if name is None else _refined(work, name, column)


def _rows(network: Network) -> np.ndarray:
    if len(network.ids) <= MOST_ROWS:
        return np.arange(len(network.ids))
    advice = "Apply your edits before you change this."
    part = st.text_input("Only names or ids that contain", help=advice)
    ids = node_controls.names(network).search(part, len(network.ids)) if part else network.ids
    if len(ids) > MOST_ROWS:
        st.caption(f"The first {MOST_ROWS:,} of {len(ids):,} nodes.")
    return np.array(picture.places(network, ids[:MOST_ROWS]), int)


def merge(work: Workspace) -> Coloring | None:
    st.caption("Joins small groups, so that a handful of nodes cannot decide the result.")
    if (name := _column(work)) is None:
        return None
    column = work.network.column(name)
    with st.container(horizontal=True):
        least = controls.number("Groups smaller than", "colors.least", 10, Span(1, 10**7))
        merged = controls.line("Become", "colors.merged", "other")
    also = st.multiselect(
        "And also these", _largest(column), placeholder="Choose groups", select_all=False
    )
    groups = list(dict.fromkeys(colorings.small_groups(column, least) + also))
    if groups:
        st.caption(text.markdown(f"{count(len(groups), 'group')} to merge: {listing(groups)}"))
    else:
        st.caption(f"No group has fewer than {count(least, 'node')}.")
    if not st.button("Merge them", disabled=not groups):
        return None
    return _refined(work, name, colorings.merge(column, groups, merged))


def missing(work: Workspace) -> Coloring | None:
    st.caption("A node without a value is in no group. It still carries paths and can be picked.")
    if (name := _column(work)) is None:
        return None
    column = work.network.column(name)
    values = st.multiselect(
        "Values that mean no group", _largest(column), placeholder="Such as NA", select_all=False
    )
    column = colorings.mark_missing(column, values)
    blanks = int(column.isna().sum())
    label = f"Make a group of the {count(blanks, 'node')} without a value"
    grouped = blanks > 0 and st.checkbox(label)
    group = controls.line("Its name", "colors.unknown", "unknown") if grouped else ""
    if not values and not blanks:
        st.caption("Every node has a value.")
    if not st.button("Apply", disabled=not (values or grouped)):
        return None
    return _refined(work, name, colorings.missing_as_group(column, group) if grouped else column)


def _column(work: Workspace) -> str | None:
    if not work.network.node_columns:
        st.info("There are no groups yet. Make some first, for example with Communities.")
        return None
    return choose_column(work, list(work.network.node_columns))


def _largest(column: pd.Categorical) -> list[str]:
    sizes = colorings.group_sizes(column)
    return sorted(sizes, key=sizes.__getitem__, reverse=True)[:MOST_CHOICES]


def _refined(work: Workspace, name: str, column: pd.Categorical) -> Coloring:
    return Coloring(changes.edited_name(work, name), column, name)
