"""Passes over all the reverse-reachable sets of a sample."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numba import uint32
from scipy.sparse import csr_array

from msm_core.problems.cascades import rooted_sets
from msm_core.problems.cascades.rooted_sets import Sets
from msm_core.runtime.threads import bare, spread, thread_count

SIZES = 4096
"""Missed sets are counted by their size in nodes, to choose a size limit. Those of this size or
more share one count, which keeps the table at 32 KB for each color."""
WHOLE = 2**12
"""A whole pick in fixed point. Two fit in 16 bits, and a fraction rounds by under 0.03% of it."""


class Tally(NamedTuple):
    """The sets that fractional picks miss: those whose members' `mass` sums to under `WHOLE`."""

    mass: np.ndarray
    flags: dict[tuple[int, int], np.ndarray]
    """By color and piece, for each set whether it is missed."""
    gains: np.ndarray
    """The weight of the missed sets, by color and member."""
    missed: np.ndarray
    """The same by color and size."""


class WeightedSets:
    """Each color's sets, in pieces. A set above the size `limit` weighs `large[color]`, others 1.

    The weights are binary fractions, so their sums are exact. A tally is therefore the same on any
    number of threads, and the same whether it is counted anew or updated from another.
    """

    def __init__(self, sets: list[list[Sets]], size: int, limit: int, large: np.ndarray) -> None:
        self.sets, self.size, self.limit, self.large = sets, size, limit, large
        self.members = sum(len(each.members) for own in sets for each in own)
        self._last: Tally | None = None

    @cached_property
    def unpicked(self) -> Tally:
        return self.tally(np.zeros(self.size, np.uint16))

    def tally(self, mass: np.ndarray) -> Tally:
        """Starts from the last tally, since successive selections are alike and few sets change."""
        last, colors = self._last, len(self.sets)
        if last is not None and np.array_equal(last.mass, mass):
            return last
        # Each color's pieces are split into jobs, if the sets far outweigh a job's own arrays.
        splits = -(-2 * thread_count() // colors) if self.members > 20 * self.size else 1
        gains, missed = np.zeros((splits, colors, self.size)), np.zeros((splits, colors, SIZES))
        flags = {key: each.copy() for key, each in last.flags.items()} if last else {}

        def work(job: int) -> None:
            split, color = divmod(job, colors)
            own, terms = self.sets[color], (gains[split, color], missed[split, color])
            if last and not split:
                terms[0][:], terms[1][:] = last.gains[color], last.missed[color]
            sums = np.empty(1 + max(len(sets.members) for sets in own), np.uint32)
            for piece in range(split, len(own), splits):
                was = flags.setdefault((color, piece), np.zeros(len(own[piece].copies), bool))
                _update(*own[piece], self.limit, self.large[color], mass, sums, was, *terms)

        spread(work, range(splits * colors))
        gains = gains.sum(axis=0) if splits > 1 else gains[0]
        tally = Tally(mass, flags, gains, missed.sum(axis=0))
        if mass.any():
            self._last = tally
        return tally

    def among(self, pool: np.ndarray, tally: Tally | None = None) -> list[list[Sets]]:
        """Each color's sets that the pool hits, with their places in it as members. With a tally,
        only the sets that it misses have weight."""
        places = np.full(self.size, -1, np.int32)
        places[pool] = np.arange(len(pool))
        served = self.unpicked.gains[:, pool].sum(axis=1)
        jobs = [(c, at) for c, own in enumerate(self.sets) if served[c] for at in range(len(own))]

        def work(job: tuple[int, int]) -> Sets:
            sets = self.sets[job[0]][job[1]]
            sets = sets._replace(copies=sets.copies * tally.flags[job]) if tally else sets
            return rooted_sets.restricted(sets, self.limit, self.large[job[0]], places)

        kept: list[list[Sets]] = [[] for _ in self.sets]
        for (color, _), sets in zip(jobs, spread(work, jobs), strict=True):
            kept[color].append(sets)
        return kept

    def restricted(self, pool: np.ndarray) -> tuple[csr_array, csr_array]:
        """Two tables of the sets that the pool hits: their members in it, and their weights."""
        kept = self.among(pool)
        colors = [color for color, own in enumerate(kept) for _ in own]
        pieces = [sets for own in kept for sets in own]
        return rooted_sets.as_table(pieces, colors, (len(pool), len(kept)))


@bare
def _update(
    starts: np.ndarray,
    members: np.ndarray,
    copies: np.ndarray,
    limit: int,
    large: float,
    mass: np.ndarray,
    sums: np.ndarray,
    flags: np.ndarray,
    gains: np.ndarray,
    missed: np.ndarray,
) -> None:
    """Updates the sets whose flag changes. Prefix sums give their mass without branching."""
    total = sums[0] = uint32(0)
    for place in range(len(members)):
        total = sums[place + 1] = uint32(total + mass[members[place]])
    for row in range(len(copies)):
        begin, end = starts[row], starts[row + 1]
        if (uint32(sums[end] - sums[begin]) < WHOLE) != flags[row]:
            weight = copies[row] * (large if end - begin > limit else 1.0) * (1 - 2 * flags[row])
            flags[row] = not flags[row]
            missed[min(int(np.int64(end - begin)), len(missed) - 1)] += weight
            for place in range(begin, end):
                gains[members[place]] += weight
