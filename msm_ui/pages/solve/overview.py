"""The picks and what each group gets, then the main figures, the drawing and the growth."""

from functools import partial
from typing import Any

import streamlit as st

from msm_core.analysis.record import RunRecord
from msm_core.exports import sentences, tables
from msm_core.runtime.text import count
from msm_ui.controls import elements, node_controls
from msm_ui.figures import text
from msm_ui.figures.results import charts, tiles
from msm_ui.pages.solve import clicking, panels, work
from msm_ui.pages.solve.request import Request
from msm_ui.session import state

HEIGHT = 350
"""Of the picks and the chart beside them, which both fit on a laptop's first screen."""


def show(request: Request, run: RunRecord | None) -> None:
    if run is None:
        clicking.drawing(request, None)
        return
    picks, groups = st.columns([3, 2], gap="medium")
    with picks:
        _picks(run)
    with groups:
        _values(run)
    _figures(run)
    drawing, growth = st.columns([3, 2], gap="medium")
    with growth:
        _distances(run)
        elements.title("Pick by pick")
        elements.chart(charts.growth_figure(run, 420), "growth", "Values as the picks are made")
    with drawing:  # Last, since a large network takes seconds to lay out.
        clicking.drawing(request, run)


def _picks(run: RunRecord) -> None:
    words, table = run.spec.declared.words, tables.picks_table(run, brief=True)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{count(len(table), 'pick')}**", width="stretch")
        network = state.workspace().network
        if run.spec.fits(network) and network.node_columns and run.data.ids == network.ids:
            with st.popover("Names", type="tertiary", key="names"):
                node_controls.name_column()
        elements.download("Download picks", "picks.csv", partial(tables.picks_csv, run))
    # What does not fit beside the chart is left to the downloads.
    spare = ["id"] * bool(run.names.column) + [tables.WITHOUT] * words.shares
    table = table.drop(columns=[*spare, tables.WITH_STAND_IN], errors="ignore")
    formats: dict[str, Any] = {tables.WITHOUT: words.value, tables.FEWER: "{:,.12g}"}
    st.container(key="picks").dataframe(
        table.style.format({k: v for k, v in formats.items() if k in table}, na_rep="")
        if len(table) <= 5000
        else tables.rounded(table),
        height=HEIGHT if len(table) > 10 else "content",
        row_height=30,
        column_config={k: {"help": words.reworded(v)} for k, v in tables.MEANINGS.items()},
        hide_index=True,
        placeholder="",
        alt="The picks, in the order in which they were made",
    )


def _values(run: RunRecord) -> None:
    words, legend = run.spec.declared.words, text.markdown(charts.values_legend(run))
    with st.container(height=38, border=False, vertical_alignment="center"):
        st.markdown(f"**{words.measure}** :small[:gray[{legend}]]", help=words.meaning)
    alt = f"Each {words.group}'s value, worst first"
    elements.chart(charts.values_figure(run), "values", alt, HEIGHT)


def _distances(run: RunRecord) -> None:
    """Each group's mean distance, and its people within reach, before and after."""
    distance = run.spec.declared.distance
    if distance is None or not run.findings or not run.findings.distances:
        return
    values, words = tables.values_table(run).head(len(run.result.values)), run.spec.declared.words
    shown = {words.group.title(): values[words.group]}
    before, after = (
        values[name].map(lambda d: "no path" if d != d else f"{d:,.1f}")
        for name in tables.DISTANCES
    )
    shown[f"Mean distance ({distance.unit})"] = before + " → " + after if run.targets else after
    if words.shares:
        before, after = (
            (values[end] * values["members"]).map("{:,.0f}".format) for end in ("before", "after")
        )
        shown["People within reach"] = (
            before + " → " + after + values["members"].map(" of {:,.0f}".format)
        )
    elements.title("Before and after", "A mean distance is over the people who have a path.")
    st.dataframe(
        shown,
        hide_index=True,
        height=250 if len(values) > 6 else "content",
        alt="Distances by group",
    )


def _figures(run: RunRecord) -> None:
    row = st.container(horizontal=True, key="tiles")
    for tile in tiles.tiles(run):
        row.metric(
            text.markdown(tile.label),
            tile.value,
            delta_description=text.markdown(tile.detail) or None,
            help=tile.meaning,
            border=True,
            height="stretch",
        )
    lines = [f":orange[:material/warning:] {text.markdown(note)}" for note in run.result.notes]
    lines += map(text.markdown, sentences.ungrouped(run))
    st.container(key="account").caption(
        "  \n".join([*lines, text.markdown(f"Run {run.id}: {sentences.settings(run)}")])
    )
    if run.findings is None and run.result.selected:
        panels.offer_rest(run, "Work out what each pick does")
    elif run.findings and not run.findings.stand_ins:
        panels.offer_rest(run, "Find stand-ins", work.find_stand_ins)
