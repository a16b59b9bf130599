"""The chosen groups: a sentence, their sizes and the drawing."""

import plotly.graph_objects as go
import streamlit as st

from msm_core import Network
from msm_core.data import colorings
from msm_core.problems.groups import Groups, groups_of
from msm_core.runtime.text import count, quoted
from msm_core.workspace import Workspace
from msm_ui.controls import elements, problem_controls
from msm_ui.figures import palette, text
from msm_ui.figures.drawing import view
from msm_ui.figures.drawing.figure import PLAIN
from msm_ui.figures.plotting import framed, named_axis

BAR_HEIGHT = 24
MOST_UNSCROLLED = 10


def show(work: Workspace) -> None:
    counts = problem_controls.shared_populations()
    colors = () if counts else work.colors
    groups = groups_of(work.network, colors, populations=counts)
    if colors or counts:
        _summary(work.network, colors, groups)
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
    view.show(work.network, colors, height=460, shading=PLAIN if counts else None)
    if len(colors) > 1:
        st.caption(text.markdown(f"The drawing is colored by {colors[0]}. Hover for the rest."))


def _summary(network: Network, colors: tuple[str, ...], groups: Groups) -> None:
    """Without `colors`, the groups are counts of people."""
    smallest, several = groups.sizes.argmin(), len(colors) > 1
    whole = f"of {count(len(network.ids), 'node')}" if colors else "people"
    with st.container(gap=None):
        st.subheader(
            count(len(groups.names), "overlapping group" if several else "group"), anchor=False
        )
        st.markdown(
            f"The smallest is **{text.markdown(quoted(groups.names[smallest]))}**, "
            f"with {groups.sizes[smallest]:,.0f} {whole}."
        )
    with st.container(horizontal=True):
        if st.button("Next: pick seeds", type="primary", icon=":material/campaign:"):
            st.switch_page("pages/influence.py")
        if st.button("Or add edges", icon=":material/add_link:"):
            st.switch_page("pages/centrality.py")
    if notes := [*groups.notes, *_numeric_notes(network, colors)]:
        st.warning("\n\n".join(map(text.markdown, notes)), icon=":material/warning:")
    meaning = "The size of each group"
    elements.chart(
        _sizes_figure(network, colors, groups), "sizes", meaning, BAR_HEIGHT * (MOST_UNSCROLLED + 1)
    )
    if len(groups.names) > MOST_UNSCROLLED:
        st.caption(f"Scroll the list to see all {len(groups.names)} groups.")


def _numeric_notes(network: Network, colors: tuple[str, ...]) -> list[str]:
    columns = {name: network.column(name) for name in colors}
    return [
        f"Each number in {name!r} is a group of its own. If they are amounts, cut them into ranges."
        for name, column in columns.items()
        # Numbers that count up from 0 or 1 are most likely codes.
        if len(column.categories) > 12
        and column.categories[0] not in ("0", "1")
        and colorings.is_numeric(column)
    ]


def _sizes_figure(network: Network, columns: tuple[str, ...], groups: Groups) -> go.Figure:
    """A bar for each group. A marker before it gives the group's shape in drawings."""
    styles = palette.group_styles(network, columns, groups.names)
    sizes = dict(zip(groups.names, groups.sizes.tolist(), strict=True))
    many = len(sizes) > MOST_UNSCROLLED and len(columns) <= 1
    names = sorted(sizes, key=sizes.__getitem__, reverse=True) if many else list(sizes)
    places, longest = list(range(len(names))), max(sizes.values())
    colors = [styles[name].color for name in names]
    bars = go.Bar(
        x=[sizes[name] for name in names],
        y=places,
        orientation="h",
        marker_color=colors,
        text=[
            f"{sizes[n]:,.0f}" + f" ({sizes[n] / len(network.ids):.1%})" * bool(columns)
            for n in names
        ],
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
        xaxis={"visible": False, "range": [-0.05 * longest, 1.4 * longest]},
        yaxis=named_axis([text.plotly(name, 32) for name in names]),
    )
