"""Forward cascades from given seeds, which score a selection.

A world is a pure function of the key and its number, so all selections are scored in the same
worlds, on any number of threads.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from msm_core.problems.cascades.models import Arcs, Cascade
from msm_core.problems.cascades.randomness import attends, scramble
from msm_core.problems.groups import Groups
from msm_core.runtime.threads import bare, slices, spread

PIECES = 8
"""The number of jobs that share the runs. It is fixed, so that sums do not depend on the cores."""


class Counts(NamedTuple):
    """Sums over cascades."""

    by_seed: np.ndarray
    """For each seed and group, the people that it activates and no earlier seed did."""
    powers: np.ndarray
    """Three rows with each group's activated people, their squares and their cubes."""
    by_node: np.ndarray
    """How often each node was activated."""


def simulate(
    cascade: Cascade, groups: Groups, seeds: list[int], key: np.uint64, runs: int, first: int = 0
) -> Counts:
    """Runs cascades in so many worlds of this key, from the `first` on."""
    size, width = cascade.size, len(groups.total_weights)
    given = cascade.along, cascade.steps, cascade.attendance, groups.slots, groups.amounts
    picks = np.array(seeds, np.int64)

    def work(piece: slice) -> Counts:
        counts = Counts(np.zeros((len(picks), width)), np.zeros((3, width)), np.zeros(size, "i4"))
        scratch = np.zeros(size, np.int32), np.empty((2, 2 * size), np.uint32), np.zeros(width)
        _cascades(*given, picks, key, first + piece.start, first + piece.stop, *counts, *scratch)
        return counts

    parts = spread(work, slices(runs, -(-runs // PIECES)))
    return summed(parts)


def summed(parts: list[Counts]) -> Counts:
    return Counts(*(np.sum(arrays, axis=0) for arrays in zip(*parts, strict=True)))


@bare
def _cascades(
    arcs: Arcs,
    steps: int,
    attendance: np.ndarray,
    slots: np.ndarray,
    amounts: np.ndarray,
    seeds: np.ndarray,
    key: np.uint64,
    first: int,
    last: int,
    by_seed: np.ndarray,
    powers: np.ndarray,
    by_node: np.ndarray,
    marks: np.ndarray,
    lists: np.ndarray,
    tallies: np.ndarray,
) -> None:
    """An active node's mark is 1 more than the rounds it has left. A later seed can raise it.

    A negative `by_node` flags a node that the present cascade has counted already.
    """
    queue, active = lists[0], lists[1]
    for run in range(first, last):
        world, count = scramble(key, run), 0
        for place in range(len(seeds)):
            seed, done, end = seeds[place], 0, 0
            if marks[seed] <= steps and attends(seed, world, attendance):
                queue[0], marks[seed], end = seed, steps + 1, 1
            while done < end:
                node = queue[uint64(done)]
                mark = marks[node] - min(steps, 1)
                if mark > 0:
                    end = arcs.pass_on(node, world, mark, marks, queue, end)
                done += 1
            for done in range(end):
                node = queue[uint64(done)]
                if by_node[node] >= 0:
                    by_node[node], active[uint64(count)], count = ~by_node[node], node, count + 1
                    for column in range(slots.shape[1]):
                        slot = slots[node, column]
                        if slot >= 0:
                            by_seed[place, uint64(slot)] += amounts[node, column]
                            tallies[uint64(slot)] += amounts[node, column]
        for place in range(count):
            node = active[uint64(place)]
            marks[node], by_node[node] = 0, -by_node[node]
        for slot in range(len(tallies)):
            tally, tallies[slot] = tallies[slot], 0
            powers[0, slot] += tally
            powers[1, slot] += tally * tally
            powers[2, slot] += tally * tally * tally
