"""The numbers and names of a drawing's marked nodes, kept clear of each other."""

from typing import Any

import numpy as np

from msm_core.runtime.text import shorten
from msm_ui.figures import text

WIDTH, LETTER, LINE, DISC = 600, 6.5, 18, 19
"""In pixels, roughly: of a drawing, a letter, a line and a numbered disc."""
GOLDEN_ANGLE = np.pi * (3 - 5**0.5)
"""Points of a spiral that turns by this angle fill the plane evenly."""


def _pixel(positions: np.ndarray, height: int) -> float:
    """Its length among the positions."""
    return float((np.ptp(positions, axis=0) / [WIDTH, height - 70]).max()) or 1.0


def parted(positions: np.ndarray, places: list[int], fixed: list[int], height: int) -> np.ndarray:
    """The positions, with each of these places moved to the nearest spot where a numbered disc
    is clear of the `fixed` places and of those before it."""
    moved, disc = positions.copy(), DISC * _pixel(positions, height)
    turns = np.arange(30 * len(places) + 60)
    spiral = 0.25 * disc * np.sqrt(turns) * np.exp(GOLDEN_ANGLE * 1j * turns)
    taken = positions[fixed] @ [1, 1j]
    for place in places:
        spots = complex(*positions[place]) + spiral
        spot = spots[(abs(spots[:, None] - taken) >= disc).all(axis=1).argmax()]
        moved[place], taken = (spot.real, spot.imag), np.append(taken, spot)
    return moved


def name_tags(
    positions: np.ndarray, labels: np.ndarray, places: list[int], height: int
) -> list[dict[str, Any]]:
    """Plotly annotations. Each takes the spot near its node where it covers the least."""
    pixels = positions / _pixel(positions, height)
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
