"""Many lines or dots as a few Plotly shapes.

Streamlit builds a chart anew at each change. A trace would then make an SVG element for each line
and dot, and WebGL takes seconds to start without a graphics card.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

SHADES = 6
"""The steps of opacity among dots. Each step and size is one more shape."""


def lines(positions: np.ndarray, pairs: np.ndarray, color: str, width: float) -> dict[str, Any]:
    """A line between the positions of each pair."""
    digits = max(0, 4 - int(np.log10(np.ptp(positions, axis=0).max() or 1e-3)))
    points = [f"{x:.{digits}f},{y:.{digits}f}" for x, y in positions.tolist()]
    path = "".join([f"M{points[u]}L{points[v]}" for u, v in pairs.tolist()])
    look = {"line": {"color": color, "width": width}, "layer": "below"}
    return {"type": "path", "path": path, "xref": "x", "yref": "y", **look}


def dots(x: np.ndarray, y: np.ndarray, marker: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Round markers, as lines of no length. The style sheets give them their round ends."""
    opacity = np.maximum(np.round(marker["opacity"] * SHADES) / SHADES, marker["opacity"].min())
    looks = np.column_stack([opacity, 1.5 * np.round(marker["size"] / 1.5)])
    positions = np.column_stack([x, y])
    for shade, size in np.unique(looks, axis=0).tolist():
        own = positions[(looks == [shade, size]).all(axis=1)]
        pairs = np.arange(len(own)).repeat(2).reshape(-1, 2)
        yield lines(own, pairs, marker["color"], size) | {"opacity": shade}
