"""The choice of a tool, and what happens to the column that it makes."""

from collections.abc import Callable

import streamlit as st

from msm_core.workspace import Workspace
from msm_ui.controls import changes, elements
from msm_ui.pages.colors import making, refining
from msm_ui.pages.colors.coloring import Coloring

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
            name = changes.column_name(work, coloring.name, coloring.source)
            with changes.undoable("colors", f"The groups are in the column “{name}”."):
                changes.use_column(work, *coloring)
    changes.offer_undo("colors")
