"""The tabs under the charts: the groups, the selections, and the table."""

from typing import Any

import pandas as pd
import streamlit as st

from msm_core.compare import tables
from msm_core.compare.rows import DONE, Row
from msm_core.exports import sentences
from msm_core.runtime.text import count
from msm_ui import controls
from msm_ui.controls import elements, node_controls
from msm_ui.figures.drawing import view
from msm_ui.figures.drawing.figure import Mark
from msm_ui.figures.results import picture
from msm_ui.pages.compare import figures
from msm_ui.pages.compare.records import Record


def show(record: Record) -> None:
    group = record.plan.problem.declared.words.group
    panels = {
        f"By {group}": _groups,
        "Overlap": _overlap,
        "Two selections": _drawing,
        "All rows": table,
    }
    elements.tabs(f"compare:{group}", panels, record)


def table(record: Record, newest_first: bool = False) -> None:
    """A line for each solve."""
    frame = tables.tidy(record.plan, record.rows, ()).infer_objects()
    frame["algorithm"] = frame["algorithm"].map(record.label)
    label = node_controls.names(record.data).of if record.data else list
    picked = list({node for row in record.rows for node in row.selected})
    labels = dict(zip(picked, label(picked), strict=True))
    frame["selected"] = [", ".join(map(labels.__getitem__, row.selected)) for row in record.rows]
    frame = frame.join(pd.DataFrame([_certificate(record, row) for row in record.rows]))
    number = st.column_config.NumberColumn
    columns: dict[str, Any] = {
        "algorithm": "Algorithm",
        "budget": "Budget",
        "run": "Run",
        "status": "Status",
        "objective": number("Worst-off value", format="%.5g"),
        "bound": "Best possible",
        "gap": "Gap",
        "basis": "How sure",
        "evaluations": number("Evaluations", format="localized"),
        "seconds": number("CPU seconds", format="%.4f"),
        "selected": st.column_config.TextColumn("Picks", width="medium"),
    }
    st.dataframe(
        frame[::-1] if newest_first else frame,
        column_config=columns,
        column_order=[name for name in columns if name in frame and frame[name].notna().any()],
        hide_index=True,
        placeholder="",
        alt="The result of each solve",
    )


def _certificate(record: Record, row: Row) -> dict[str, str]:
    """Rows that were stored earlier have only `upper_bound`."""
    kind, bound, gap = record.plan.problem.declared, row.certified_bound, row.certified_gap
    if bound is None:
        if (bound := row.upper_bound) is None:
            return {}
        gap = bound / row.objective - 1 if row.objective and not kind.sampled else None
    return {
        "bound": f"At most {sentences.rounded_up(kind.words, bound)}",
        "gap": sentences.at_most(gap),
        "basis": sentences.basis(kind.sampled, row.certified_bound is not None),
    }


def _groups(record: Record) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        budget = _budget(record)
        st.caption("Means over the runs. A fair algorithm leaves no mark far to the left.")
    elements.chart(figures.groups(record, budget), "groups", "The values by algorithm")


def _overlap(record: Record) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        answers = _answers(record)
        st.caption("The number of picks that two algorithms have in common.")
    elements.chart(figures.overlap(record, answers), "overlap", "Picks that algorithms share")


def _drawing(record: Record) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        answers = _answers(record)
        names, label = list(answers), record.label
        first = controls.choice("Circles", "compare.first", names, names[0], format_func=label)
        second = controls.choice("Squares", "compare.second", names, names[-1], format_func=label)
    spec, one, other = record.plan.problem, answers[first], answers[second]
    data = record.plan.instance(record.data, one.run)
    marks = [
        Mark(
            record.label(row.algorithm),
            picture.places(data, row.selected),
            symbol,
            figures.style(record.plan, row.algorithm).color,
            size,
            named=False,
        )
        for row, symbol, size in ((one, "circle-open", 17), (other, "square-open", 24))
    ]
    shared = count(len(set(one.selected) & set(other.selected)), "pick")
    st.caption(f"The two have {shared} in common.")
    view.show(data, spec.color, marks + picture.target_marks(data, spec.targets))


def _budget(record: Record) -> int:
    budgets = sorted(set(record.means["budget"].tolist()))
    return controls.choice("At budget", "compare.at_budget", budgets, budgets[-1], width=130)


def _answers(record: Record) -> dict[str, Row]:
    budget = _budget(record)
    runs = sorted({row.run for row in record.rows if row.budget == budget and row.status == DONE})
    run = controls.choice("In run", "compare.in_run", runs, runs[0], width=110)
    return tables.selections(record.rows, budget, run)
