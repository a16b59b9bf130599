"""Finds the elements with the highest bounds without reading every bound.

Elements with like bounds stand on one shelf, and `tops` has each shelf's largest bound for each
color. Bounds only fall, so old tops stay valid; they are renewed whenever a shelf is read.
"""

from __future__ import annotations

from copy import copy
from typing import NamedTuple

import numpy as np

from msm_core.threads import inlined, kernel

CLOSED, STALE, FRESH = 0, 1, 2
SHELF = 16
RESORT_AFTER = 16
"""The shelves are sorted anew when they have all been read this often, on average."""


class Leaders(NamedTuple):
    best: int
    """The best fresh element above the floor, or -1. With a full `stale`, the best one met."""
    score: float
    """Its score, or the floor."""
    stale: np.ndarray
    """The highest stale elements that may beat it."""


class Shelves:
    def __init__(self, bounds: np.ndarray) -> None:
        self._sort(bounds)

    def copy(self) -> Shelves:
        twin = copy(self)
        twin._tops = self._tops.copy()
        return twin

    def leaders(
        self,
        bounds: np.ndarray,
        status: np.ndarray,
        weights: np.ndarray,
        caps: np.ndarray,
        beat: tuple[int, float],
        most: int,
    ) -> Leaders:
        """Scores are Σ_c weights[c] · min(bounds[v, c], caps[c]). `beat` is an element or -1,
        with its score. A tie goes to the first element, so that laziness never changes a pick."""
        if self._reads > RESORT_AFTER * self._tops.shape[1] + 1000:
            self._sort(bounds)
        best, score, stale, reads = _leaders(
            bounds, status, self._order, self._tops, weights, caps, *beat, most
        )
        self._reads += reads
        return Leaders(best, score, stale)

    def _sort(self, bounds: np.ndarray) -> None:
        self._order = np.argsort(_likeness(bounds))
        self._tops = np.full((bounds.shape[1], -(-len(bounds) // SHELF)), np.finfo(float).max)
        self._reads = 0


@kernel
def _likeness(bounds: np.ndarray) -> np.ndarray:
    """A key that sorts elements by the color that they do most for, then by how much."""
    size, colors = bounds.shape
    means, keys = np.full(colors, 1e-300), np.empty(size)
    for element in range(size):
        for color in range(colors):
            means[color] += bounds[element, color] / size
    for element in range(size):
        favorite, most = 0, 0.0
        for color in range(colors):
            if bounds[element, color] > most * means[color]:
                favorite, most = color, bounds[element, color] / means[color]
        keys[element] = favorite + 1 / (2 + most)
    return keys


@inlined
def _ahead(score: float, element: int, other_score: float, other: int) -> bool:
    return score > other_score or (score == other_score and element < other)


@inlined
def _replace_least(scores: np.ndarray, elements: np.ndarray, score: float, element: int) -> None:
    """Puts an entry in place of the root of a heap that has its least entry there."""
    place = 0
    while 2 * place + 1 < len(scores):
        child = 2 * place + 1
        if child + 1 < len(scores):
            right = child + 1
            child += int(_ahead(scores[child], elements[child], scores[right], elements[right]))
        if not _ahead(score, element, scores[child], elements[child]):
            break
        scores[place], elements[place], place = scores[child], elements[child], child
    scores[place], elements[place] = score, element


@kernel
def _leaders(
    bounds: np.ndarray,
    status: np.ndarray,
    order: np.ndarray,
    tops: np.ndarray,
    weights: np.ndarray,
    caps: np.ndarray,
    best: int,
    floor: float,
    most: int,
) -> tuple[int, float, np.ndarray, int]:
    colors, shelves = np.flatnonzero(weights * np.minimum(caps, 1)), tops.shape[1]
    ceilings, highest = np.zeros(shelves), np.empty(len(colors))
    for color in colors:
        weight, cap = weights[color], caps[color]
        for shelf in range(shelves):
            ceilings[shelf] += weight * min(tops[color, shelf], cap)
    scores, stale, reads = np.full(most, -1.0), np.full(most, -1), 0
    first = int(np.argmax(ceilings))
    for turn in range(shelves):
        shelf = turn + first - (shelves if turn + first >= shelves else 0)
        if ceilings[shelf] < max(floor, scores[0]) or (best < 0 and ceilings[shelf] == floor):
            continue
        reads += 1
        highest[:] = 0
        for place in range(shelf * SHELF, min(len(order), (shelf + 1) * SHELF)):
            element, score = order[place], 0.0
            if status[element] == CLOSED:
                continue
            for column, color in enumerate(colors):
                highest[column] = max(highest[column], bounds[element, color])
                score += weights[color] * min(bounds[element, color], caps[color])
            if not _ahead(score, element, floor, best):
                continue
            if status[element] == FRESH:
                best, floor = element, score
            elif _ahead(score, element, scores[0], stale[0]):
                _replace_least(scores, stale, score, element)
        for column, color in enumerate(colors):
            tops[color, shelf] = highest[column]
    kept = 0
    for place in range(most):
        if stale[place] >= 0 and _ahead(scores[place], stale[place], floor, best):
            stale[kept] = stale[place]
            kept += 1
    return best, floor, stale[:kept], reads
