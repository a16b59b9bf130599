"""Rows `least ≤ picks among these elements ≤ most`, and selections that can still keep to them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, vstack

from msm_core.runtime.highs import small_milp


@dataclass(frozen=True)
class Quotas:
    """An element counts toward `rows[element, column]`. The rows of a column share no element.

    The last row is for the elements that have no other in a column, and limits nothing.
    """

    rows: np.ndarray
    least: np.ndarray
    most: np.ndarray

    @classmethod
    def none(cls, size: int) -> Quotas:
        return cls(np.empty((size, 0), np.int64), np.zeros(1, np.int64), np.zeros(1, np.int64))

    def counts(self, picks: Iterable[int]) -> np.ndarray:
        return np.bincount(self.rows[list(picks)].ravel(), minlength=len(self.least))

    def admit(self, picks: Iterable[int]) -> bool:
        counts = self.counts(picks)
        return bool(((self.least <= counts) & (counts <= self.most)).all())

    def after(self, picks: Iterable[int]) -> Quotas:
        """What is left for further picks."""
        counts = self.counts(picks)
        return Quotas(self.rows, np.maximum(self.least - counts, 0), self.most - counts)

    def among(self, pool: np.ndarray) -> Quotas:
        """With the places of a pool as the elements."""
        return Quotas(self.rows[pool], self.least, self.most)

    def matrix(self) -> csr_array:
        """Rows by elements."""
        size, columns = self.rows.shape
        entries = np.ones(size * columns), (self.rows.ravel(), np.repeat(np.arange(size), columns))
        return csr_array(entries, shape=(len(self.least), size))

    def best(
        self, merits: np.ndarray, least: int, most: int, copies: np.ndarray | float = 1
    ) -> np.ndarray | None:
        """How often each element is in the selection with the most merit, if there is any that
        has from `least` to `most` picks."""
        matrix = vstack([self.matrix(), csr_array(np.ones((1, len(merits))))], format="csr")
        sides = np.append(self.least, least), np.append(self.most, most)
        return small_milp(-merits, copies * np.ones(len(merits)), matrix, *sides)[0]

    def cells(self, pool: np.ndarray) -> tuple[Quotas, np.ndarray]:
        """A *cell* holds the elements of the pool that count toward the same rows. Returns the
        quotas with the cells as elements, and each element's cell."""
        rows, cell = np.unique(self.rows[pool], axis=0, return_inverse=True)
        return Quotas(rows, self.least, self.most), cell.ravel()


class Completion:
    """Follows a greedy selection, and says which picks still let it be completed. With no quotas,
    all do."""

    def copy(self) -> Completion:
        return self

    def allows(self, element: int) -> bool:
        """Whether the picks can be completed with this element. A no holds for good."""
        return True

    def closed(self) -> np.ndarray:
        """The elements that are known not to be allowed."""
        return np.empty(0, int)

    def add(self, element: int) -> None:
        """Takes an element that it allows."""


class QuotaCompletion(Completion):
    """It keeps a `plan` of how many more picks to take from each cell of the pool.

    A pick outside the plan is tried in place of each planned one. With one column that decides
    it, since the selections are then the bases of a matroid. With more, a MILP has the last word.
    """

    def __init__(self, quotas: Quotas, pool: np.ndarray, budget: int) -> None:
        self._cells, cell = quotas.cells(pool)
        self._cell = np.full(len(quotas.rows), -1)
        self._cell[pool] = cell
        self._taken, self._room = np.zeros(cell.max() + 1, int), np.bincount(cell)
        self._budget = budget
        plan = self._cells.best(np.zeros(len(self._room)), budget, budget, self._room)
        assert plan is not None, "The pool cannot meet the quotas"
        self._plan = plan

    def copy(self) -> Completion:
        twin = object.__new__(QuotaCompletion)
        vars(twin).update(vars(self), _taken=self._taken.copy(), _room=self._room.copy())
        return twin

    def allows(self, element: int) -> bool:
        cell = self._cell[element]
        if self._room[cell] and not self._plan[cell]:
            plan = self._plan_with(cell)
            self._plan = self._plan if plan is None else plan
            self._room[cell] *= plan is not None
        return bool(self._room[cell])

    def closed(self) -> np.ndarray:
        return np.flatnonzero(np.append(self._room == 0, True)[self._cell])

    def add(self, element: int) -> None:
        assert self.allows(element)
        one = np.arange(len(self._room)) == self._cell[element]
        self._taken, self._plan = self._taken + one, self._plan - one
        full = self._cells.counts(_listed(self._taken)) >= self._cells.most
        self._room = (self._room - one) * ~full[self._cells.rows].any(axis=1)

    def _plan_with(self, cell: int) -> np.ndarray | None:
        cells, one = self._cells, np.arange(len(self._room)) == cell
        counts = cells.counts([*_listed(self._taken + self._plan), cell])
        planned = np.flatnonzero(self._plan)
        rows = cells.rows[planned]
        fits = (counts > cells.least)[rows].all(axis=1)
        for row in np.flatnonzero(counts > cells.most):
            fits &= (rows == row).any(axis=1)
        if fits.any():
            plan = self._plan + one
            plan[planned[fits.argmax()]] -= 1
            return plan
        if cells.rows.shape[1] == 1:
            return None
        left = self._budget - self._taken.sum() - 1
        rest = cells.after(_listed(self._taken + one))
        found = rest.best(np.zeros(len(one)), left, left, self._room - one)
        return None if found is None else found + one


def _listed(copies: np.ndarray) -> np.ndarray:
    return np.repeat(np.arange(len(copies)), copies)
