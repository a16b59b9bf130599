"""Names beside the marked nodes of a drawing, kept clear of each other."""

from typing import Any

import numpy as np

from msm_core.runtime.text import shorten
from msm_ui.figures import text

WIDTH, LETTER, LINE = 600, 6.5, 18
"""In pixels, roughly: of a drawing, of a letter and of a line."""


def name_tags(
    positions: np.ndarray, labels: np.ndarray, places: list[int], height: int
) -> list[dict[str, Any]]:
    """Plotly annotations. Each takes the spot near its node where it covers the least."""
    extent = np.ptp(positions, axis=0) / [WIDTH, height - 70]
    pixels = positions / (extent.max() or 1)
    # A box is its center and half its size. The first ones are the nodes' own marks.
    boxes, tags = [(pixels[place], np.array([10, 10])) for place in places], []
    for place in places:
        name = shorten(labels[place], 26)
        half = np.array([LETTER * len(name) + 6, LINE]) / 2
        sides = np.array([(0, 1), (0, -1), (1, 0), (-1, 0)]) * (half + 12)
        shifts = np.vstack([sides, 2 * sides[:2]])
        covered = sum(
            np.maximum(half + size - abs(pixels[place] + shifts - center), 0).prod(axis=1)
            for center, size in boxes
        )
        shift = shifts[np.argmin(covered)]
        boxes.append((pixels[place] + shift, half))
        tag = dict(zip(("x", "y", "xshift", "yshift"), [*positions[place], *shift], strict=True))
        look = {"bgcolor": "rgba(255,255,255,0.85)", "font": {"size": 12, "color": "#1d2733"}}
        tags.append(tag | look | {"text": text.plotly(name), "showarrow": False})
    return tags
