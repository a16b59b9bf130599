"""Tools that make new groups."""

import re

import streamlit as st

from msm_core import InputError
from msm_core.data import colorings
from msm_core.data.decimals import plain_numbers
from msm_core.data.values import parse_numbers
from msm_core.problems.declarations import Span
from msm_core.runtime.limits import MAX_COLORS
from msm_core.workspace import Workspace
from msm_ui import controls
from msm_ui.pages.colors.coloring import Coloring, choose_column

_CUTS = ("Equal sizes", "Equal widths", "My own")


def communities(work: Workspace) -> Coloring | None:
    st.caption("Finds clusters of nodes that are linked mostly to each other.")
    with st.container(horizontal=True):
        meaning = "The smallest communities are put together as “other”."
        most = controls.number("Most groups", "colors.most", 8, Span(2, MAX_COLORS), help=meaning)
        meaning = "Of the Louvain method. Lower gives fewer and larger communities."
        resolution = controls.number(
            "Resolution", "colors.resolution", 0.5, Span(0.01, 100.0, 0.1), help=meaning
        )
    if not st.button("Detect communities"):
        return None
    with st.spinner("Detecting communities…"):
        return Coloring("community", colorings.communities(work.network, most, resolution))


def at_random(work: Workspace) -> Coloring | None:
    st.caption("Deals the nodes into groups by chance, for experiments.")
    meaning = "One group a line: its name, then its share. The shares are scaled to add up to 100%."
    lines = controls.line(
        "Groups and shares",
        "colors.shares",
        "majority 80%\nminority 20%",
        several=True,
        help=meaning,
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seed = controls.seed("colors.seed")
        if not st.button("Assign at random"):
            return None
    return Coloring(
        "random group", colorings.random_groups(len(work.network.ids), parse_shares(lines), seed)
    )


def parse_shares(lines: str) -> dict[str, float]:
    """Shares by group, from lines such as "north 70%"."""
    shares: dict[str, float] = {}
    for line in filter(str.strip, lines.splitlines()):
        *words, last = line.rstrip("% \t").split() or [""]
        name, share = " ".join(words).rstrip(":,="), parse_numbers([last])[0]
        if not name or not share > 0:
            raise InputError(
                f"Write a name and then a share above 0, as in 'north 70%', not {line!r}."
            )
        if name in shares:
            raise InputError(f"The group {name!r} stands twice.")
        shares[name] = share
    return shares


def ranges(work: Workspace) -> Coloring | None:
    st.caption("Cuts a column of numbers, such as age, into ranges.")
    columns = work.network.node_columns
    if not (names := [name for name in columns if colorings.is_numeric(columns[name])]):
        st.info("No column holds numbers. Add one to your node table, or try the County sample.")
        return None
    name = choose_column(work, names)
    way = controls.segments("Ranges of", "colors.cuts", _CUTS)
    if way == _CUTS[2]:
        starts = controls.line("A new range starts at", "colors.starts", placeholder="30; 50; 65")
    else:
        bins = controls.number("Number of ranges", "colors.bins", 3, Span(2, MAX_COLORS))
    if not st.button("Cut into ranges"):
        return None
    column = plain_numbers(columns[name], work.network.thousands("node", name))
    if way == _CUTS[2]:
        numbers = parse_numbers(re.split(r"[;\s]+|,\s+", starts.strip(" ;,")))
        return Coloring(f"{name} range", colorings.cut(column, numbers.tolist()), name)
    return Coloring(f"{name} range", colorings.binned(column, bins, way == _CUTS[1]), name)


def intersection(work: Workspace) -> Coloring | None:
    st.caption("Makes a group of each combination, such as women in the north.")
    columns = work.network.node_columns
    if len(columns) < 2:
        st.info(
            "This needs two columns. Make another with a tool here, or add one to your node table."
        )
        return None
    names = st.multiselect(
        "Columns to intersect",
        list(columns),
        list(dict.fromkeys([*work.colors, *columns]))[:2],
        select_all=False,
    )
    if not st.button("Intersect the columns", disabled=len(names) < 2):
        return None
    return Coloring(" & ".join(names), colorings.intersection([columns[name] for name in names]))
