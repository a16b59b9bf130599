"""The axes and the frame that charts share."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from msm_core.problems.declarations import Words
from msm_ui.figures import text

LEGEND = {"orientation": "h", "yanchor": "bottom", "x": 0, "y": 1}


def framed(figure: go.Figure, height: int, above: int, **layout: Any) -> go.Figure:
    """The figure with room for a legend `above` it, and with no zooming by a drag."""
    margin = {"l": 0, "r": 8, "t": above, "b": 0}
    return figure.update_layout(
        {"legend": LEGEND} | layout,
        height=height,
        margin=margin,
        dragmode=False,
        minreducedheight=20,
    )


def named_axis(names: Sequence[str], downward: bool = True) -> dict[str, Any]:
    """The names stand at the places 0, 1, …, or Plotly would take such as "007" for numbers."""
    ends = [-0.5, len(names) - 0.5]
    return {
        "tickvals": list(range(len(names))),
        "ticktext": names,
        "range": ends[::-1] if downward else ends,
        "showgrid": False,
        "zeroline": False,
        "automargin": True,
    }


def measure(words: Words, name: str = "") -> str:
    """The title of an axis of values, with their unit."""
    return text.plotly(name or words.measure, 60) + f" ({words.unit})" * bool(words.unit)


def value_axis(words: Words) -> dict[str, Any]:
    ticks = ".3~%" if words.shares else ""
    return {"title": measure(words), "tickformat": ticks, "showgrid": True, "automargin": True}
