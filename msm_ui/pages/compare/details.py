"""The tabs of a comparison."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from msm_core.compare import tables
from msm_core.compare.rows import Row
from msm_core.exports import sentences
from msm_ui.controls import elements, node_controls
from msm_ui.pages.compare import figures, settings, side_by_side
from msm_ui.pages.compare.records import Record


def show(record: Record) -> None:
    group = record.spec.declared.words.group
    first: list[tuple[str, Callable[..., None]]] = [
        ("Side by side", side_by_side.show),
        ("The paper's charts", curves),
    ]
    paper = settings.preset_of(record.plan) is not None
    panels = dict(first[::-1] if paper else first)
    panels |= {f"By {group}": _groups, "Overlap": _overlap, "All rows": table}
    elements.tabs(f"compare:{group}" + ":paper" * paper, panels, record)


def curves(record: Record, key: str = "curves") -> None:
    elements.chart(figures.curves(record), key, "Each algorithm's result, evaluations and time")
    words = record.spec.declared.words
    st.caption(
        "Lines are means over the runs, and bands one standard deviation. An evaluation is one "
        f"{words.element}'s gain for one {words.group}. "
        "Times leave out the set-up that all algorithms share."
    )


def table(record: Record, newest_first: bool = False) -> None:
    """A line for each solve."""
    frame = tables.tidy(record.plan, record.rows, ()).infer_objects()
    frame["algorithm"] = frame["algorithm"].map(record.label)
    frame["objective"] = record.spec.declared.words.shown(frame["objective"].astype(float))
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
    kind, bound, gap = record.spec.declared, row.certified_bound, row.certified_gap
    if bound is None:
        if (bound := row.upper_bound) is None:
            return {}
        gap = bound / row.objective - 1 if row.objective and not kind.sampled else None
    side = "least" if kind.words.cutoff else "most"
    return {
        "bound": f"At {side} {sentences.rounded_up(kind.words, bound)}",
        "gap": sentences.at_most(gap),
        "basis": sentences.basis(kind.sampled, row.certified_bound is not None),
    }


def _groups(record: Record) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        budget = side_by_side.budget(record)
        side = "right" if record.spec.declared.words.cutoff else "left"
        st.caption(f"Means over the runs. A fair algorithm leaves no mark far to the {side}.")
    elements.chart(figures.groups(record, budget), "groups", "The values by algorithm")


def _overlap(record: Record) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        answers = side_by_side.answers(record)
        st.caption("The number of picks that two algorithms have in common.")
    elements.chart(figures.overlap(record, answers), "overlap", "Picks that algorithms share")
