"""The result as one picture: the drawing, the groups' bars and the picks, linked to each other."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from msm_core import Result
from msm_core.analysis.record import RunRecord
from msm_core.data.region import Region
from msm_core.exports import sentences, tables
from msm_core.problems.declarations import Words
from msm_ui import controls
from msm_ui.controls import elements, node_controls
from msm_ui.figures import text
from msm_ui.figures.results import charts, picture, tiles
from msm_ui.figures.results.picture import Picture
from msm_ui.pages.solve import clicking, panels, steps, work
from msm_ui.pages.solve.request import Request
from msm_ui.session import state

BARS_HEIGHT, SIDE_HEIGHT = 270, 390
"""In pixels: the most for the bars, and for them and the picks together beside the drawing."""
ROW, TABLE_WIDTH = 28, 420
"""In pixels: the height of a row of picks, and what a window 1,440 wide has for their columns."""
_HEADINGS = {
    "pick": "#",
    "mainly reaches": "helps most",
    tables.FEWER: "adds",
    tables.WITHOUT: "without it",
}
_LAYER = "Layer in the drawing"


def show(request: Request, run: RunRecord | None) -> None:
    if run is None:
        layer = None
        if request.data.people is None:
            layers = request.data.group_names(())
            layer = controls.choice(_LAYER, f"{request.kind}.layer", layers, width=240)
        clicking.drawing(request, None, Picture(request.data, request.spec, [], group=layer))
        return
    left, right = st.container(key="picture").columns([4, 3], gap="medium")
    with left, st.container(horizontal=True, vertical_alignment="center", key="picture-bar"):
        slider = st.container(width="stretch")
        result = _fair_or_blind(run)
        with slider:
            step = min(steps.slider(run), len(result.selected))
        view, group = _view(run)
    with right:
        bars = st.container(gap="xsmall")
        lp = steps.lp_step(run, step) if result is run.result else None
        with bars:
            used = _values(run, result, step, group, lp and lp.weights)
        row = _picks(run, result, max(SIDE_HEIGHT - used, 6 * ROW))
    _figures(run)
    with st.expander("Pick by pick", key="growth-fold", on_change="rerun") as fold:
        if fold.open:
            elements.chart(charts.growth_figure(run, 360), "growth", "Values as the picks are made")
    picks = result.selected[:step]
    pick = picks[row] if row is not None and row < len(picks) else None
    group = group or (None if run.groups else run.result.bottleneck)
    shown = Picture(run.data, run.solved, picks, run.result.selected, view, pick, group)
    with left:  # Last, since a large network takes seconds to lay out.
        clicking.drawing(request, run, shown, *steps.marks(run, lp))


def _fair_or_blind(run: RunRecord) -> Result:
    if len(run.result.values) == 1:
        return run.result
    meaning = "Shows the picks that only aim at the best total, with the same budget and limits."
    key = f"blind:{run.spec.kind}:{run.id}"
    blind = st.toggle("Ignore fairness", key=key, help=meaning, disabled=run.blind is None)
    return run.blind if blind and run.blind else run.result


def _view(run: RunRecord) -> tuple[str, str | None]:
    """How the nodes are shaded, and the group that is marked."""
    kind, network = run.spec.kind, state.workspace().network
    with st.popover("View", type="tertiary", key="view"), st.container(width=280):
        views = picture.views(run.solved)
        view = controls.choice("Shade by", f"{kind}.shade", views) if views else ""
        groups = {"": "None" if run.groups else "The worst-off"} | {g: g for g in run.result.values}
        label = "Marked group" if run.groups else _LAYER
        group = controls.choice(label, f"{kind}.marked", groups)
        if run.spec.fits(network) and network.node_columns and run.data.ids == network.ids:
            node_controls.name_column()
    return view, group or None


def _values(
    run: RunRecord, result: Result, step: int, marked: str | None, weights: dict[str, float] | None
) -> int:
    """Draws the bars, and gives their height."""
    words, groups = run.spec.declared.words, charts.worst_first(run.result)

    def clicked() -> None:
        places = [each.get("customdata") for each in st.session_state["values"].selection.points]
        group = next((name for place, name in enumerate(groups) if place in places), "")
        controls.store(f"{run.spec.kind}.marked", "" if group == marked else group)

    hint = f"click a bar to {'mark its group' if run.groups else 'draw its layer'}"
    meaning = text.markdown(words.meaning)
    legend = text.markdown(" · ".join(filter(None, [charts.values_legend(run), hint])))
    st.markdown(f"**Each {words.group}** :small[:gray[{legend}]]", help=meaning)
    figure = charts.values_figure(run, result, step, marked, weights)
    alt = f"Each {words.group}'s value, worst first"
    elements.chart(figure, "values", alt, BARS_HEIGHT, on_select=clicked, selection_mode="points")
    return min(figure.layout.height, BARS_HEIGHT)


def _picks(run: RunRecord, result: Result, height: int) -> int | None:
    """Draws the table, and gives the row that is chosen."""
    own = result is run.result
    shown = run if own else replace(run, result=result, findings=None, blind=None)
    words, table = run.spec.declared.words, tables.picks_table(shown, brief=True)
    noun = "sites" if words.element == "site" else "picks"
    title = noun.capitalize() if own else f"Fairness-blind {noun}"
    st.markdown(f"**{title}** :small[:gray[tick one to see whom it serves]]")
    # What does not fit beside the drawing is left to the downloads.
    spare = ["id"] * bool(run.names.column) + [tables.WITHOUT] * words.shares
    table = table.drop(columns=[*spare, tables.WITH_STAND_IN], errors="ignore")
    if _widths(table).sum() > TABLE_WIDTH:
        table = table.drop(columns=list(run.spec.color), errors="ignore")
    formats: dict[str, Any] = {tables.WITHOUT: f"{{:{words.format}}}", tables.FEWER: "{:,.12g}"}
    chosen = st.container(key="picks").dataframe(
        table.style.format({k: v for k, v in formats.items() if k in table}, na_rep="")
        if len(table) <= 5000
        else tables.rounded(table),
        height=height if ROW * len(table) + 38 > height else "content",
        row_height=ROW,
        column_config=_columns(table, words),
        hide_index=True,
        placeholder="",
        key=f"row:{run.spec.kind}:{run.id}:{own}",
        on_select="rerun",
        selection_mode="single-row",
        alt="The picks, numbered as in the drawing",
    )
    elements.download(
        f"Download {noun}", f"{noun}.csv", partial(tables.picks_csv, shown), type="tertiary"
    )
    return next(iter(chosen.selection.rows), None)


def _columns(table: pd.DataFrame, words: Words) -> dict[Any, Any]:
    """Short headings, and widths that fit beside the drawing. Names and ids give way last."""
    labels = [_HEADINGS.get(name, name) for name in table]
    widths = _widths(table)
    while widths.sum() > TABLE_WIDTH:
        widths[np.argmax(widths / np.where(table.columns.isin(["name", "id"]), 1.5, 1))] -= 2
    meanings = {k: words.reworded(f"{k.capitalize()}: {v}") for k, v in tables.MEANINGS.items()}
    return {
        name: {"label": label, "width": int(width), "help": meanings.get(name)}
        for name, label, width in zip(table, labels, widths, strict=True)
    }


def _widths(table: pd.DataFrame) -> np.ndarray:
    """What the columns need, in pixels."""
    cells = ([_HEADINGS.get(name, name), *table[name].head(100)] for name in table)
    return np.array([6.5 * max(map(_letters, each)) + 18 for each in cells])


def _letters(cell: object) -> int:
    """About how long it is when shown. Fractions are rounded."""
    return 6 if isinstance(cell, float) else len(str(cell))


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
    shown[f"Mean distance ({distance.unit})"] = (
        before + " → " + after if any(run.result.before.values()) else after
    )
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
    _distances(run)
    notes = () if isinstance(run.data, Region) else run.result.notes  # Those are at the top.
    lines = [f":orange[:material/warning:] {text.markdown(note)}" for note in notes]
    lines += map(text.markdown, sentences.ungrouped(run))
    st.container(key="account").caption(
        "  \n".join([*lines, text.markdown(f"Run {run.id}: {sentences.settings(run)}")])
    )
    if run.findings is None and run.result.selected:
        panels.offer_rest(run, "Work out what each pick does")
    elif run.findings and not run.findings.stand_ins:
        panels.offer_rest(run, "Find stand-ins", work.find_stand_ins)
