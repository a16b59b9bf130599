"""Many lines or dots, packed for `backdrop.js` to paint on a canvas behind a Plotly figure.

Streamlit builds a chart anew at each change. A trace would then make an SVG element for each dot,
a shape would convert each coordinate as text, and WebGL takes seconds to start without a graphics
card. A layer is the `meta` of a trace, so that the legend can hide it.
"""

from base64 import b64encode
from pathlib import Path
from typing import Any

import numpy as np

SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def lines(ends: np.ndarray, color: str, opacity: float, width: float) -> dict[str, Any]:
    """A trace with a line for each pair of positions."""
    meta = {"lines": _packed(ends), "color": color, "opacity": opacity, "width": width}
    return {"x": [None], "y": [None], "mode": "lines", "meta": meta, "showlegend": False}


def dots(trace: dict[str, Any]) -> dict[str, Any]:
    """The trace with its markers painted. Its points stay, for hovering and clicks."""
    marker = trace["marker"]
    look = {"color": marker["color"], "symbol": marker["symbol"]}
    rows = np.column_stack([trace["x"], trace["y"], marker["size"], marker["opacity"]])
    unseen = look | {"size": 0.1, "maxdisplayed": 1}
    return trace | {"meta": look | {"dots": _packed(rows)}, "marker": unseen}


def _packed(numbers: np.ndarray) -> str:
    return b64encode(numbers.astype("<f4").tobytes()).decode()
