"""Forward cascades from given seeds, which score a selection."""

from typing import NamedTuple

import numpy as np

from msm_core.parallel import kernel, slices, spread
from msm_core.problems.cascades.live_arcs import Arcs, live_ends, scramble


class Counts(NamedTuple):
    """Sums over cascades."""

    by_seed: np.ndarray
    """Tallies of the nodes that each seed adds to those before it."""
    squares: np.ndarray
    """Squares of each cascade's tallies."""
    by_node: np.ndarray
    """How often each node was activated."""


def simulate(
    forward: Arcs, slots: np.ndarray, width: int, seeds: list[int], key: np.uint64, runs: int
) -> Counts:
    """Runs cascades in the worlds 0 to `runs` of this key."""
    picks = np.array(seeds, np.int64)
    parts = spread(
        lambda piece: _cascades(forward, slots, width, picks, key, piece.start, piece.stop),
        slices(runs, runs // 8 + 1),
    )
    return Counts(*(np.sum(arrays, axis=0) for arrays in zip(*parts, strict=True)))


@kernel
def _cascades(
    forward: Arcs,
    slots: np.ndarray,
    width: int,
    seeds: np.ndarray,
    key: np.uint64,
    first: int,
    last: int,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    size = len(forward.stride)
    heads = np.empty(size, np.int32)
    by_seed, squares = np.zeros((len(seeds), width)), np.zeros(width)
    by_node, tallies = np.zeros(size, np.int32), np.zeros(width)
    visit, queue = np.full(size, -1, np.int32), np.empty(size, np.int32)
    for run in range(first, last):
        world = scramble(key, run)
        done = end = 0
        for place, seed in enumerate(seeds):
            if visit[seed] != run:
                visit[seed], queue[end] = run, seed
                end += 1
            while done < end:
                node = queue[done]
                done += 1
                by_node[node] += 1
                for column in range(slots.shape[1]):
                    if slots[node, column] >= 0:
                        by_seed[place, slots[node, column]] += 1
                        tallies[slots[node, column]] += 1
                for arc in range(live_ends(forward, node, world, heads, 0)):
                    if visit[heads[arc]] != run:
                        visit[heads[arc]], queue[end] = run, heads[arc]
                        end += 1
        for slot in range(width):
            squares[slot] += tallies[slot] ** 2
            tallies[slot] = 0
    return by_seed, squares, by_node
