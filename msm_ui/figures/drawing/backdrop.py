"""Many lines, dots or areas, packed for `backdrop.js` to paint on a canvas behind a Plotly figure.

Streamlit builds a chart anew at each change. A trace would then make an SVG element for each dot,
a shape would convert each coordinate as text, and WebGL takes seconds to start without a graphics
card. A layer is the `meta` of a trace, so that the legend can hide it.
"""

from base64 import b64encode
from collections.abc import Callable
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
    rows = np.column_stack([trace["x"], trace["y"], marker["size"], marker["opacity"]])
    return _painted(trace, marker["symbol"], dots=_packed(rows))


def areas(
    trace: dict[str, Any],
    shapes: list[list[np.ndarray]],
    opacity: np.ndarray,
    placed: Callable[[np.ndarray], np.ndarray],
) -> dict[str, Any]:
    """The trace with each point painted as the rings of its shape. `placed` gives positions."""
    rings = [ring for shape in shapes for ring in shape]
    return _painted(
        trace,
        "square",
        areas=_packed(np.column_stack([list(map(len, shapes)), opacity])),
        rings=_packed(np.array(list(map(len, rings)))),
        corners=_packed(placed(np.vstack([np.empty((0, 2)), *rings]))),
    )


def _painted(trace: dict[str, Any], symbol: str, **layer: str) -> dict[str, Any]:
    look = {"color": trace["marker"]["color"], "symbol": symbol}
    # Plotly shows one marker too small to see, and its legend a large one of the usual opacity.
    unseen = {
        "size": 0.1,
        "maxdisplayed": 1,
        "opacity": float(np.median(trace["marker"]["opacity"])),
    }
    return trace | {"meta": look | layer, "marker": look | unseen}


def _packed(numbers: np.ndarray) -> str:
    return b64encode(numbers.astype("<f4").tobytes()).decode()
