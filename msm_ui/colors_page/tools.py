"""The choice of a tool, and what happens to the column that it makes."""

from collections.abc import Callable

import streamlit as st

from msm_core.network.naming import free_name
from msm_core.problems.groups import groups_of
from msm_core.workspace import Workspace
from msm_ui import changes, elements
from msm_ui.colors_page import making, refining
from msm_ui.colors_page.coloring import Coloring

_TOOLS: dict[str, Callable[[Workspace], Coloring | None]] = {
    "Communities": making.communities,
    "Random": making.at_random,
    "Edit a table": refining.table,
    "Ranges": making.ranges,
    "Intersect": making.intersection,
    "Merge groups": refining.merge,
    "Missing values": refining.missing,
}


def show(work: Workspace) -> None:
    label, first = "**Make or change groups**", next(iter(_TOOLS))
    tool = st.pills(
        label, list(_TOOLS), default=first, required=True, key="tool", persist_state="session"
    )
    with elements.refusal_shown():
        if (coloring := _TOOLS[tool](work)) is not None:
            _use(coloring, work)
    changes.offer_undo("colors")


def _use(coloring: Coloring, work: Workspace) -> None:
    """Stores the column and protects its groups. A column from the user's file is never changed."""
    name = free_name(coloring.name, work.network.node_columns)
    if coloring.name in work.origin.made_columns and coloring.source in (None, coloring.name):
        name = coloring.name
    with changes.undoable("colors", f"The groups are in the column “{name}”."):
        work.set_column(name, coloring.column)
        if coloring.source in work.colors:
            work.colors = tuple(name if each == coloring.source else each for each in work.colors)
        else:
            work.colors = (name,)
        groups_of(work.network, work.colors)
