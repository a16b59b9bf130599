"""Finds the elements with the highest bounds without reading every bound.

An element's *score* is Σ_c weights[c] · min(bounds[v, c], caps[c]). With several colors and
changing weights no heap keeps scores in order. So elements with like bounds form blocks, and each
block remembers its largest bound for each color. The score of those is a ceiling on the block's
scores, and a block whose ceiling cannot win is skipped. Bounds only fall, so old ceilings stay
valid; they are renewed whenever a block is read.
"""

from __future__ import annotations

from copy import copy
from typing import NamedTuple

import numpy as np

from msm_core.runtime.threads import inlined, kernel

CLOSED, STALE, FRESH = 0, 1, 2
"""An element cannot be picked; has bounds from earlier; or has its present gains as bounds."""
BLOCK = 16
"""The elements of a block. Larger blocks have looser ceilings, and smaller ones more to scan."""
RESORT_AFTER = 16
"""The blocks are formed anew when they have all been read this often, on average. By then the
reads have cost about as much as a sort."""


class Leaders(NamedTuple):
    best: int
    """The best fresh element above the floor, or -1. With a full `stale`, the best one met."""
    score: float
    """Its score, or the floor."""
    stale: np.ndarray
    """The highest stale elements that may beat it."""


class GainBlocks:
    """Block b has the b-th `BLOCK` elements of `_order`, and `_tops[c, b]` bounds them for c."""

    def __init__(self, bounds: np.ndarray) -> None:
        self._sort(bounds)

    def copy(self) -> GainBlocks:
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
        """The elements ahead of `beat`, an element or -1 with its score; at `most` so many stale.

        A tie goes to the first element, so that laziness never changes a pick.
        """
        if self._reads > RESORT_AFTER * self._tops.shape[1] + 1000:
            self._sort(bounds)
        best, score, stale, reads = _leaders(
            bounds, status, self._order, self._tops, weights, caps, *beat, most
        )
        self._reads += reads
        return Leaders(best, score, stale)

    def _sort(self, bounds: np.ndarray) -> None:
        self._order = np.argsort(_likeness(bounds), kind="stable")
        self._tops = np.full((bounds.shape[1], -(-len(bounds) // BLOCK)), np.finfo(float).max)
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
def _ceilings(
    tops: np.ndarray, colors: np.ndarray, weights: np.ndarray, caps: np.ndarray
) -> np.ndarray:
    """For each block, a score that none of its elements passes."""
    ceilings = np.zeros(tops.shape[1])
    for color in colors:
        weight, cap = weights[color], caps[color]
        for block in range(len(ceilings)):
            ceilings[block] += weight * min(tops[color, block], cap)
    return ceilings


@kernel
def _leaders(
    bounds: np.ndarray,
    status: np.ndarray,
    order: np.ndarray,
    tops: np.ndarray,
    weights: np.ndarray,
    caps: np.ndarray,
    best: int,
    best_score: float,
    most: int,
) -> tuple[int, float, np.ndarray, int]:
    """The fields of `Leaders`, and the number of blocks that were read."""
    colors = np.flatnonzero(weights * np.minimum(caps, 1))
    ceilings, block_tops = _ceilings(tops, colors, weights, caps), np.empty(len(colors))
    # A heap of the highest stale elements so far, with the least of them first.
    stale_scores, stale = np.full(most, -1.0), np.full(most, -1)
    # Starting at the highest ceiling raises `best_score` early, so that more blocks are skipped.
    first, blocks, reads = int(np.argmax(ceilings)), len(ceilings), 0
    for turn in range(blocks):
        block = turn + first - (blocks if turn + first >= blocks else 0)
        beaten = ceilings[block] < max(best_score, stale_scores[0])
        if beaten or (best < 0 and ceilings[block] == best_score):
            continue
        reads += 1
        block_tops[:] = 0
        for place in range(block * BLOCK, min(len(order), (block + 1) * BLOCK)):
            element, score = order[place], 0.0
            if status[element] == CLOSED:
                continue
            for column, color in enumerate(colors):
                block_tops[column] = max(block_tops[column], bounds[element, color])
                score += weights[color] * min(bounds[element, color], caps[color])
            if not _ahead(score, element, best_score, best):
                continue
            if status[element] == FRESH:
                best, best_score = element, score
            elif _ahead(score, element, stale_scores[0], stale[0]):
                _replace_least(stale_scores, stale, score, element)
        for column, color in enumerate(colors):
            tops[color, block] = block_tops[column]

    contenders = 0
    for place in range(most):
        if stale[place] >= 0 and _ahead(stale_scores[place], stale[place], best_score, best):
            stale[contenders] = stale[place]
            contenders += 1
    return best, best_score, stale[:contenders], reads
