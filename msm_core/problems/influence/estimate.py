"""Influence as one independent sample shows it, and what a bound on that says of the truth."""

from __future__ import annotations

from copy import copy
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from msm_core.problems.cascades import rooted_sets
from msm_core.problems.cascades.rooted_sets import Piece
from msm_core.problems.confidence import share_ceiling
from msm_core.problems.influence.hits import SetSample
from msm_core.problems.influence.passes import WeightedSets
from msm_core.problems.instance import Instance


class SampleRequest(NamedTuple):
    """What to draw. All of it is settled before the sample is seen."""

    number: int
    """Samples with different numbers are independent."""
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


class Estimate(SetSample):
    """A color's value is the share of its `counts[c]` reverse-reachable sets that are hit.

    Drawing most large sets is abandoned at a size limit. The few that were finished get more
    weight, and stand for the others.
    """

    ceiling = 1.0

    def __init__(
        self,
        problem: Instance,
        pieces: list[list[Piece]],
        request: SampleRequest,
        attendance: float,
    ) -> None:
        """`attendance` is the share of the visited nodes that are members."""
        counts, limit = request.counts, request.limit
        super().__init__()
        self.ids, self.colors, self._attendance = problem.ids, problem.colors, attendance
        self.lift = problem.lift
        self.counts, self.scale, self.total_weights = counts, 1 / counts, np.zeros(len(counts))
        self.work = np.array([sum(piece.work for piece in own) for own in pieces])
        sets = [[piece.sets for piece in own] for own in pieces]
        self._misses = request.miss * counts / counts.sum()
        self._abandoned = np.array([sum(piece.abandoned for piece in own) for own in pieces])
        finished = np.array([sum((np.diff(s.starts) > limit).sum() for s in own) for own in sets])
        # Multiples of 1/256 keep all sums exact, and so the same on any number of threads.
        large = 1 + np.floor(256 * self._abandoned / np.maximum(finished, 1)) / 256
        self.sets = WeightedSets(sets, len(self.ids), limit, large)
        self.pass_cost = 1.0 * self.sets.members
        self._stored = np.array([sum(each.copies.sum() for each in own) for own in sets])
        self.weights = self._stored + finished * (large - 1)
        self.base, self.as_drawn = np.zeros(len(counts)), self
        margins = share_ceiling(np.full(len(counts), request.level), counts, self._misses)
        # Processors differ in the last bits of special functions, and these margins reach the LP.
        self._margins = (margins - margins.min()).round(9)

    @cached_property
    def optimistic(self) -> Self:
        """Abandoned sets count as hit. Each color is also raised by its margin of error less the
        smallest margin, so that the LP weighs the colors as `certified` will."""
        twin = copy(self)
        twin.weights, sets = self._stored, self.sets
        if sets.large.max() > 1:
            twin.sets = WeightedSets(sets.sets, sets.size, sets.limit, np.ones(len(self.counts)))
        twin.base = self._abandoned + self._margins * self.counts
        return twin

    def anchored(self, picks: list[int], values: np.ndarray, observations: np.ndarray) -> Self:
        """With each color shifted toward the `values` that other observations give these picks.

        This is a control variate. Similar selections have similar errors on one sample, so the
        shift takes out most of their error too.
        """
        twin, seen = copy(self), self.start().extended(picks).values
        if not seen.all():  # Which colors are left at 0 is still to be chosen.
            return self
        twin.optimistic, twin.as_drawn = self.optimistic, self
        trust = observations / (observations + self.counts)
        twin.base = np.round(trust * (values + self.lift - seen) * self.counts)
        return twin

    def certified(self, bound: float) -> float:
        """A bound on the true optimum, from one on the optimistic values.

        The best selection does not depend on the sample. So its true values are all within their
        limits, with a union over the colors and none over selections. And one of its colors has
        a optimistic value of at most `bound`.
        """
        return float(share_ceiling(bound - self._margins, self.counts, self._misses).max())

    def costs(self, limit: int) -> np.ndarray:
        """For each color, the nodes that drawing a set would visit under another size limit."""
        whole, cut = np.zeros((2, len(self.colors)))
        for color, own in enumerate(self.sets.sets):
            for starts, _, copies in own:
                sizes = np.diff(starts)
                weights = np.where(sizes > self.sets.limit, self.sets.large[color], 1) * copies
                whole[color] += (weights * sizes).sum()
                cut[color] += (weights * np.minimum(sizes, limit)).sum()
        visited = np.minimum(whole, (1 + rooted_sets.FINISHING) * cut)
        return visited / self.counts / max(self._attendance, 0.01)
