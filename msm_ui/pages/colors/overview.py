"""The chosen groups: a sentence, their sizes and the drawing."""

import plotly.graph_objects as go
import streamlit as st

from msm_core.data import colorings
from msm_core.problems.groups import Groups, groups_of
from msm_core.runtime.text import count, quoted
from msm_core.workspace import Workspace
from msm_ui.controls import elements
from msm_ui.figures import palette, text
from msm_ui.figures.drawing import view
from msm_ui.figures.plotting import framed, named_axis

BAR_HEIGHT = 24
MOST_UNSCROLLED = 10


def show(work: Workspace) -> None:
    groups = groups_of(work.network, work.colors)
    if work.colors:
        _summary(work, groups)
    else:
        first = (
            "Choose a column"
            if work.network.node_columns
            else "Upload a node table on the Network page"
        )
        st.info(
            f"{first}, or make groups with one of the tools here. "
            "Until then, all nodes count as one group.",
            title="No groups yet",
            icon=":material/palette:",
        )
    view.show(work.network, work.colors, height=460)
    if len(work.colors) > 1:
        st.caption(
            text.markdown(f"The drawing is colored by {work.colors[0]}. Hover for the rest.")
        )


def _summary(work: Workspace, groups: Groups) -> None:
    smallest, several = groups.sizes.argmin(), len(work.colors) > 1
    with st.container(gap=None):
        st.subheader(
            count(len(groups.names), "overlapping group" if several else "group"), anchor=False
        )
        st.markdown(
            f"The smallest is **{text.markdown(quoted(groups.names[smallest]))}**, "
            f"with {groups.sizes[smallest]:,} of {count(len(work.network.ids), 'node')}."
        )
    with st.container(horizontal=True):
        if st.button("Next: pick seeds", type="primary", icon=":material/campaign:"):
            st.switch_page("pages/influence.py")
        if st.button("Or add edges", icon=":material/add_link:"):
            st.switch_page("pages/centrality.py")
    if notes := [*groups.notes, *_numeric_notes(work)]:
        st.warning("\n\n".join(map(text.markdown, notes)), icon=":material/warning:")
    meaning = "The number of nodes in each group"
    elements.chart(
        _sizes_figure(work, groups), "sizes", meaning, BAR_HEIGHT * (MOST_UNSCROLLED + 1)
    )
    if len(groups.names) > MOST_UNSCROLLED:
        st.caption(f"Scroll the list to see all {len(groups.names)} groups.")


def _numeric_notes(work: Workspace) -> list[str]:
    columns = {name: work.network.column(name) for name in work.colors}
    return [
        f"Each number in {name!r} is a group of its own. If they are amounts, cut them into ranges."
        for name, column in columns.items()
        # Numbers that count up from 0 or 1 are most likely codes.
        if len(column.categories) > 12
        and column.categories[0] not in ("0", "1")
        and colorings.is_numeric(column)
    ]


def _sizes_figure(work: Workspace, groups: Groups) -> go.Figure:
    """A bar for each group. A marker before it gives the group's shape in drawings."""
    styles, nodes = palette.group_styles(work.network, work.colors), len(work.network.ids)
    sizes = dict(zip(groups.names, groups.sizes.tolist(), strict=True))
    many = len(sizes) > MOST_UNSCROLLED and len(work.colors) == 1
    names = sorted(sizes, key=sizes.__getitem__, reverse=True) if many else list(sizes)
    places, longest = list(range(len(names))), max(sizes.values())
    colors = [styles[name].color for name in names]
    bars = go.Bar(
        x=[sizes[name] for name in names],
        y=places,
        orientation="h",
        marker_color=colors,
        text=[f"{sizes[name]:,} ({sizes[name] / nodes:.1%})" for name in names],
        textposition="outside",
        hovertext=[text.plotly(name, 120) for name in names],
        hoverinfo="text",
    )
    shapes = go.Scatter(
        x=[-0.03 * longest] * len(names),
        y=places,
        mode="markers",
        marker={"color": colors, "symbol": [styles[name].symbol for name in names], "size": 10},
        hoverinfo="skip",
    )
    return framed(
        go.Figure([bars, shapes]),
        BAR_HEIGHT * len(names) + 5,
        above=5,
        showlegend=False,
        bargap=0.3,
        xaxis={"visible": False, "range": [-0.05 * longest, 1.3 * longest]},
        yaxis=named_axis([text.plotly(name, 32) for name in names]),
    )
