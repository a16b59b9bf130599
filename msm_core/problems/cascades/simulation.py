"""Forward cascades from given seeds, which score a selection.

They run 64 at a time, with one bit of a word for each. An arc's word of live bits is a pure
function of the key, so all selections meet the same worlds, on any number of threads.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from msm_core.problems.bits import ones, trailing_zeros
from msm_core.problems.cascades.models import Forward
from msm_core.problems.cascades.randomness import scramble
from msm_core.threads import inlined, kernel, slices, spread


class Counts(NamedTuple):
    """Sums over cascades."""

    by_seed: np.ndarray
    """Tallies of the nodes that each seed adds to those before it."""
    squares: np.ndarray
    """Squares of each cascade's tallies."""
    by_node: np.ndarray
    """How often each node was activated."""


def simulate(
    forward: Forward, slots: np.ndarray, width: int, seeds: list[int], key: np.uint64, runs: int
) -> Counts:
    """Runs cascades in the worlds 0 to `runs` of this key."""
    picks = np.array(seeds, np.int64)
    parts = spread(
        lambda piece: _cascades(forward, slots, width, picks, key, piece.start, piece.stop),
        slices(runs, 64 * (runs // 512 + 1)),
    )
    return Counts(*(np.sum(arrays, axis=0) for arrays in zip(*parts, strict=True)))


@inlined
def _sort(nodes: np.ndarray, marks: np.ndarray) -> None:
    """Sorts through a zeroed bit map, so that the nodes' arcs are read in their order in memory."""
    for node in nodes:
        marks[node >> 6] |= uint64(1) << uint64(node & 63)
    count = 0
    for word in range(len(marks)):
        bits, marks[word] = marks[word], 0
        while bits:
            nodes[count] = 64 * word + np.int64(trailing_zeros(bits))
            count += 1
            bits &= bits - uint64(1)


@kernel
def _cascades(
    forward: Forward,
    slots: np.ndarray,
    width: int,
    seeds: np.ndarray,
    key: np.uint64,
    first: int,
    last: int,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    starts, heads = forward.starts, forward.heads
    size = len(slots)
    by_seed, squares = np.zeros((len(seeds), width)), np.zeros(width)
    by_node, tallies = np.zeros(size, np.int32), np.zeros((width, 64), np.int64)
    live, words = np.empty(len(heads), np.uint64), np.zeros((size, 2), np.uint64)
    frontier, waiting = np.empty(size + 1, np.uint32), np.empty(size + 1, np.uint32)
    touched, marks = np.empty(size, np.uint32), np.zeros(size // 64 + 1, np.uint64)
    for run in range(first, last, 64):
        worlds, block = ~uint64(0) >> uint64(64 - min(64, last - run)), scramble(key, run)
        visited = 0
        for place, seed in enumerate(seeds):
            # Column 0 of `words` has the worlds in which a node is done, column 1 those arriving.
            words[seed, 1] = worlds & ~words[seed, 0]
            waiting[0], count = seed, uint64(words[seed, 1] != 0)
            while count:
                frontier, waiting, active, count = waiting, frontier, count, uint64(0)
                if active > len(marks) // 4:
                    _sort(frontier[:active], marks)
                for node in frontier[:active]:
                    if words[node, 0] == 0:
                        touched[visited] = node
                        visited += 1
                        for arc in range(starts[node], starts[node + 1]):
                            live[arc] = forward.live_worlds(arc, block)
                    arrived = words[node, 1]
                    words[node, 0], words[node, 1] = words[node, 0] | arrived, 0
                    for column in range(slots.shape[1]):
                        if slots[node, column] >= 0:
                            by_seed[place, slots[node, column]] += ones(arrived)
                    for out in range(uint64(starts[node]), uint64(starts[node + 1])):
                        head = np.uint32(heads[out])
                        new, pending = arrived & live[out] & ~words[head, 0], words[head, 1]
                        words[head, 1], waiting[count] = pending | new, head
                        count += uint64((pending == 0) & (new != 0))
        for node in touched[:visited]:
            by_node[node] += ones(words[node, 0])
            for column in range(slots.shape[1]):
                slot, bits = slots[node, column], words[node, 0]
                while slot >= 0 and bits:
                    tallies[slot, trailing_zeros(bits)] += 1
                    bits &= bits - uint64(1)
            words[node, 0] = 0
        for slot in range(width):
            for bit in range(64):
                squares[slot] += tallies[slot, bit] ** 2
                tallies[slot, bit] = 0
    return by_seed, squares, by_node
