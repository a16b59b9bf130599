"""How far each algorithm is behind, and the picks of two of them in two panels."""

import streamlit as st

from msm_core.compare import tables
from msm_core.compare.rows import DONE, Row
from msm_core.runtime.text import count
from msm_ui import controls
from msm_ui.controls import elements
from msm_ui.figures.drawing import view
from msm_ui.figures.results import charts
from msm_ui.figures.results.picture import Picture
from msm_ui.pages.compare import figures
from msm_ui.pages.compare.records import Record

HEIGHT, BARS_HEIGHT = 300, 270
"""In pixels: of a panel's drawing, which is about as wide, and the most for its bars."""


def show(record: Record) -> None:
    behind, two = st.columns([3, 5], gap="medium")
    with behind:
        elements.chart(figures.behind(record), "behind", "How far each algorithm is behind")
        st.caption(
            "Lower is better, on a square-root scale. No picks can pass the bound, which comes "
            "from Automatic or Exact" + ", with 95% confidence" * record.spec.declared.sampled + "."
        )
    with two.container(horizontal=True, vertical_alignment="center"):
        rows = answers(record)
        caption = st.empty()
    panels = two.columns(2)
    ranked, pair = sorted(rows, key=lambda name: -(rows[name].objective or 0)), []
    best = set(rows[ranked[0]].selected)
    rival = next((name for name in ranked if set(rows[name].selected) != best), ranked[-1])
    for panel, side, default in zip(panels, ("first", "second"), (ranked[0], rival), strict=True):
        with panel:
            label, look = f"{side.title()} algorithm", {n: record.label(n) for n in rows}
            name = controls.choice(
                label, f"compare.{side}", look, default, label_visibility="collapsed"
            )
            pair.append(rows[name])
    shared = [pick for pick in pair[0].selected if pick in pair[1].selected]
    for panel, side, row in zip(panels, ("first", "second"), pair, strict=True):
        with panel, st.container(gap=None):
            note = _panel(record, row, pair, shared, side)
    caption.caption(f"The two have {count(len(shared), 'pick')} in common.")
    two.caption(note)


def _panel(record: Record, row: Row, pair: list[Row], shared: list[str], side: str) -> str:
    """Here a color is an algorithm. Both panels have one layout, one scale and one axis."""
    data, color = (
        record.plan.instance(record.data, row.run),
        figures.style(record.plan, row.algorithm).color,
    )
    spec, both = record.spec.suited_to(data), pair[0].selected + pair[1].selected
    groups = sorted(row.values, key=pair[0].values.__getitem__)
    layer = groups[0] if data.people is None else None
    look = Picture(data, spec, row.selected, both, group=layer, color=color, muted=shared).look()
    note = view.show(data, key=f"drawing-{side}", height=HEIGHT, noted=False, **look)
    values, words = {g: row.values[g] for g in groups}, spec.declared.words
    end = max(words.shown(value) for each in pair for value in each.values.values())
    labels = list(map(words.value, values.values()))
    bars = charts.bars_figure(spec, values, labels, color, end)
    elements.chart(bars, f"values-{side}", f"The values with the {side} algorithm", BARS_HEIGHT)
    return note


def budget(record: Record) -> int:
    budgets = sorted(set(record.means["budget"].tolist()))
    return _choice("At budget", "compare.at_budget", budgets, budgets[-1])


def answers(record: Record) -> dict[str, Row]:
    """Each algorithm's row, at the budget and in the run that the visitor chooses."""
    size = budget(record)
    runs = sorted({row.run for row in record.rows if row.budget == size and row.status == DONE})
    return tables.selections(record.rows, size, _choice("In run", "compare.in_run", runs, runs[0]))


def _choice(label: str, name: str, numbers: list[int], default: int) -> int:
    labels = {number: f"{label} {number:,}" for number in numbers}
    return controls.choice(label, name, labels, default, label_visibility="collapsed", width=150)
