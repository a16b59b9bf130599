"""Influence as one independent sample shows it, and what a bound on that says of the truth."""

from __future__ import annotations

from copy import copy
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from msm_core.problems.base import Problem, State
from msm_core.problems.cascades import rooted_sets
from msm_core.problems.cascades.rooted_sets import Piece, Sets
from msm_core.problems.confidence import share_ceiling
from msm_core.problems.influence.hits import Hits
from msm_core.progress import Control
from msm_core.threads import spread, thread_count

SIZES = 4096
"""Missed sets are counted by size up to this."""


class Order(NamedTuple):
    """What to draw. All of it is settled before the sample is seen."""

    number: int
    counts: np.ndarray
    """Sets for each color."""
    costs: np.ndarray
    """The nodes that one of them is expected to visit."""
    limit: int
    """The size above which a set is large."""
    miss: float
    """The chance that the `certified` bound may fail with."""
    level: float
    """A guess at the optimum."""


class Estimate(Problem):
    """A color's value is the share of its `counts[c]` reverse-reachable sets that are hit.

    The large sets that were finished stand for the abandoned ones too.
    """

    frugal = True

    def __init__(
        self, problem: Problem, pieces: list[list[Piece]], order: Order, attendance: float
    ) -> None:
        """`attendance` is the share of the visited nodes that are members."""
        counts, limit = order.counts, order.limit
        super().__init__()
        self.kind, self.ids, self.colors = problem.kind, problem.ids, problem.colors
        self._problem, self._attendance = problem, attendance
        self.counts, self.scale, self.total_weights = counts, 1 / counts, np.zeros(len(counts))
        self.work = np.array([sum(piece.work for piece in own) for own in pieces])
        self._sets = [[piece.sets for piece in own] for own in pieces]
        self.pass_cost = 1.0 * sum(len(sets.members) for own in self._sets for sets in own)
        self._limit, self._misses = limit, order.miss * counts / counts.sum()
        self._abandoned = np.array([sum(piece.abandoned for piece in own) for own in pieces])
        finished = [sum(int((np.diff(s.starts) > limit).sum()) for s in own) for own in self._sets]
        # Weights are binary fractions, so that sums are exact and the same on any threads.
        self._large = 1 + np.floor(256 * self._abandoned / np.maximum(finished, 1)) / 256
        self.base, self.unanchored = np.zeros(len(counts)), self
        margins = share_ceiling(np.full(len(counts), order.level), counts, self._misses)
        self._margins = margins - margins.min()

    @cached_property
    def hopeful(self) -> Self:
        """Abandoned sets count as hit, and a color with a wider margin of error gets the excess."""
        twin = copy(self)
        twin._start, twin._large = None, np.ones(len(self.counts))
        twin.base = self._abandoned + self._margins * self.counts
        return twin

    def anchored(self, picks: list[int], values: np.ndarray, observations: np.ndarray) -> Self:
        """With each color shifted toward what so many other observations show for these picks.

        Like selections err alike on a sample, so this takes out most of their error too.
        """
        twin, seen = copy(self), self.start().extended(picks).values
        if not seen.all():  # Which colors are left at 0 is still to be chosen.
            return self
        twin._start, twin.hopeful, twin.unanchored = None, self.hopeful, self
        trust = observations / (observations + self.counts)
        twin.base = np.round(trust * (values - seen) * self.counts)
        return twin

    def certified(self, bound: float) -> float:
        """A bound on the true optimum, from one on the hopeful values.

        The best selection does not depend on the sample. So its true values are all within their
        limits, with a union over the colors and none over selections. And one of its colors has
        a hopeful value of at most `bound`.
        """
        return float(share_ceiling(bound - self._margins, self.counts, self._misses).max())

    def prospects(self) -> np.ndarray:
        return self.by_color(self.start().gains(np.arange(len(self.ids))))

    def helpers(self, colors: np.ndarray) -> np.ndarray:
        return self._problem.helpers(colors)

    def costs(self, limit: int) -> np.ndarray:
        """For each color, the nodes that drawing a set would visit under another size limit."""
        whole, cut = np.zeros((2, len(self.colors)))
        for color, own in enumerate(self._sets):
            for starts, _, copies in own:
                sizes = np.diff(starts)
                weights = np.where(sizes > self._limit, self._large[color] * copies, copies)
                whole[color] += (weights * sizes).sum()
                cut[color] += (weights * np.minimum(sizes, limit)).sum()
        visited = np.minimum(whole, (1 + rooted_sets.FINISHING) * cut)
        return visited / self.counts / max(self._attendance, 0.01)

    def _empty_state(self, control: Control) -> State:
        return Hits(self, np.zeros(len(self.ids)))

    def tally(self, mass: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """One pass over all sets: the tallies, and the gains and missed sizes of each color."""
        colors = len(self.colors)
        lanes = -(-2 * thread_count() // colors) if self.pass_cost > 20 * len(mass) else 1
        gains, missed = np.zeros((lanes, colors, len(mass))), np.zeros((lanes, colors, SIZES))

        def work(job: int) -> float:
            lane, color = divmod(job, colors)
            rest = self._limit, self._large[color], mass, gains[lane, color], missed[lane, color]
            return sum(rooted_sets.tally(*sets, *rest) for sets in self._sets[color][lane::lanes])

        covered = np.reshape(spread(work, range(lanes * colors)), (lanes, colors)).sum(axis=0)
        return (
            self.base + covered,
            gains.sum(axis=0) if lanes > 1 else gains[0],
            missed.sum(axis=0),
        )

    def restricted(self, pool: np.ndarray) -> tuple[csr_array, csr_array]:
        """The sets that the pool hits, by its places, and their weights by color."""
        places = np.full(len(self.ids), -1, np.int32)
        places[pool] = np.arange(len(pool))
        jobs = [(color, sets) for color, own in enumerate(self._sets) for sets in own]

        def work(job: tuple[int, Sets]) -> Sets:
            return rooted_sets.restricted(job[1], self._limit, self._large[job[0]], places)

        shape = len(pool), len(self.colors)
        return rooted_sets.as_table(spread(work, jobs), [color for color, _ in jobs], shape)
