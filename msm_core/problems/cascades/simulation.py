"""Forward cascades from given seeds, which score a selection.

They run 64 at a time, with one bit of a word for each. An arc's word of live bits is a pure
function of the key, so all selections meet the same worlds, on any number of threads.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from msm_core.problems.arcs import bucket
from msm_core.problems.bits import ones, trailing_zeros
from msm_core.problems.cascades.live_arcs import scramble
from msm_core.threads import inlined, kernel, slices, spread


class Forward(NamedTuple):
    """Arcs by their tail. `odds` is each one's probability as a 64-bit binary fraction."""

    starts: np.ndarray
    heads: np.ndarray
    odds: np.ndarray


class Counts(NamedTuple):
    """Sums over cascades."""

    by_seed: np.ndarray
    """Tallies of the nodes that each seed adds to those before it."""
    squares: np.ndarray
    """Squares of each cascade's tallies."""
    by_node: np.ndarray
    """How often each node was activated."""


def forward_arcs(tails: np.ndarray, heads: np.ndarray, chance: np.ndarray, size: int) -> Forward:
    starts, order = bucket(tails, size)
    odds = np.minimum(chance[order] * 2.0**64, np.nextafter(2.0**64, 0)).astype(np.uint64)
    return Forward(starts, heads[order], odds)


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
def _coin_flips(key: np.uint64, odds: np.uint64) -> np.uint64:
    """Compares 64 random binary fractions with `odds`, digit by digit until all have differed."""
    below, tied, digit = uint64(0), ~uint64(0), 0
    while tied and odds:
        one, zeros = uint64(0) - (odds >> uint64(63)), scramble(key, digit)
        below |= tied & zeros & one
        tied &= zeros ^ one
        odds <<= uint64(1)
        digit += 1
    return below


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
    starts, heads, odds = forward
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
                            live[arc] = _coin_flips(scramble(block, arc), odds[arc])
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
