"""What solvers know of the limits: the allowed picks and swaps, and the rows for an LP."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from msm_core.constraints.quotas import Completion, QuotaCompletion, Quotas
from msm_core.runtime.repeatable import leading

SPARE = 6
"""A pool has twice the elements that a selection takes from a quota's row, and so many more. That
leaves a search a choice even where the row gets one pick."""


class LinearRows(NamedTuple):
    """least ≤ matrix · x ≤ most, where x says how much of each element is picked."""

    matrix: csr_array
    least: np.ndarray
    most: np.ndarray


@dataclass(frozen=True)
class Feasibility:
    """A feasible selection has `budget` of the `allowed` elements, and keeps to the `quotas`."""

    allowed: np.ndarray
    """A flag for each element."""
    quotas: Quotas
    budget: int

    @classmethod
    def unlimited(cls, size: int, budget: int) -> Feasibility:
        return cls(np.ones(size, bool), Quotas.none(size), budget)

    @property
    def has_quotas(self) -> bool:
        """If not, any `budget` allowed elements are feasible."""
        return self.quotas.rows.shape[1] > 0

    def after(self, picks: Sequence[int]) -> Feasibility:
        """For the rest of a selection that has these picks."""
        allowed = self.allowed.copy()
        allowed[list(picks)] = False
        return Feasibility(allowed, self.quotas.after(picks), self.budget - len(picks))

    def among(self, pool: np.ndarray) -> Feasibility:
        """With the places in a pool as the elements."""
        return Feasibility(self.allowed[pool], self.quotas.among(pool), self.budget)

    def admits(self, selections: np.ndarray) -> np.ndarray:
        """For each row of picks, whether it is allowed and keeps to the quotas."""
        fits = self.allowed[selections].all(axis=1)
        return fits & [self.quotas.admit(each) for each in selections] if self.has_quotas else fits

    def stand_ins(self, picks: Sequence[int] | np.ndarray, leaving: int) -> np.ndarray:
        """A flag for each element that can replace one of the picks."""
        quotas = self.quotas
        counts = quotas.counts(picks) - quotas.counts([leaving])
        fits = self.allowed & (counts < quotas.most)[quotas.rows].all(axis=1)
        for row in np.flatnonzero(counts < quotas.least):
            fits &= (quotas.rows == row).any(axis=1)
        fits[picks] = False
        return fits

    def completion(self, pool: np.ndarray) -> Completion:
        """For a greedy selection from the pool."""
        return QuotaCompletion(self.quotas, pool, self.budget) if self.has_quotas else Completion()

    def first(self, ranked: np.ndarray) -> np.ndarray:
        """The selection that takes each element in turn with which it can still be completed."""
        picks, completion = list[int](), self.completion(ranked)
        for element in ranked:
            if len(picks) == self.budget:
                break
            if completion.allows(element):
                completion.add(element)
                picks.append(element)
        return np.array(picks, int)

    def pool(
        self, elements: np.ndarray, rank: np.ndarray, merit: np.ndarray, size: int
    ) -> np.ndarray:
        """The `size` elements of lowest rank, in order. A higher merit wins a tie.

        Under quotas, more follow: a feasible selection, and a choice in each row that it uses.
        """
        if not self.has_quotas:
            near = np.flatnonzero(rank <= rank[leading(-rank, size)].max(initial=0))
            return elements[near[np.lexsort((-merit[near], rank[near]))][:size]]
        ranked = elements[np.lexsort((-merit, rank))]
        picks = self.first(ranked)
        kept, used = np.isin(ranked, picks), self.quotas.counts(picks)
        kept[:size] = True
        for column in self.quotas.rows[ranked].T:
            order = np.argsort(column, kind="stable")
            turn = np.arange(len(order)) - np.searchsorted(column[order], column[order])
            needed = used[column[order]]
            kept[order] |= (needed > 0) & (turn < 2 * needed + SPARE)
        return ranked[kept]

    def nearest(self, mass: np.ndarray) -> np.ndarray:
        """The selection that has the most of this fractional one."""
        taken = self.quotas.best(mass, self.budget, self.budget)
        assert taken is not None, "The elements cannot meet the quotas"
        return np.flatnonzero(taken)

    def rows(self) -> LinearRows:
        """What an LP needs beside Σ x = budget, if it has only allowed elements."""
        quotas = self.quotas
        return LinearRows(quotas.matrix()[:-1], quotas.least[:-1], quotas.most[:-1])
