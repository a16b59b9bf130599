"""The best fractional selection under a changing set of linear bounds ("cuts")."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from msm_core.engine.maxmin import MaxMinLP
from msm_core.engine.run import Run


class Optimum(NamedTuple):
    """`mass` and `scores` have an entry for each element."""

    mass: np.ndarray
    bound: float
    """Computed from the duals, so it holds whatever the LP solver's tolerances."""
    scores: np.ndarray
    """The duals' mix of the slopes; `bound` is a constant plus the `budget` largest."""
    color_weights: np.ndarray
    """The duals, summed by color."""


class Rows(NamedTuple):
    """Row j says that the color `colors[j]` has at most constants[j] + slopes[j] · x."""

    colors: np.ndarray
    constants: np.ndarray
    slopes: np.ndarray

    def at(self, mass: np.ndarray) -> np.ndarray:
        support = np.flatnonzero(mass)
        return self.constants + np.einsum("jv,v->j", self.slopes[:, support], mass[support])

    def only(self, rows: np.ndarray) -> Rows:
        return Rows(*(array[rows] for array in self))


def stacked(*rows: Rows) -> Rows:
    return Rows(*map(np.concatenate, zip(*rows, strict=True)))


class Cuts:
    """Maximizes the least row over 0 ≤ x ≤ 1 with Σ x = budget."""

    def __init__(self, run: Run, columns: np.ndarray, zero: float, unit: float) -> None:
        """`columns` are at least `budget` likely places; `unit` is the size of a pick's gain."""
        self._run, self._columns = run, columns
        self._lp = MaxMinLP(run.budget, cap=1)
        self._lp.reset(zero, unit)
        self._lp.add_columns(np.empty((len(columns), 0)))
        self._slopes: list[np.ndarray] = []
        self._constants, self._weights = np.empty(0), np.empty(0)
        self._colors, self._idle, self._sources = np.empty((3, 0), int)

    @property
    def nbytes(self) -> int:
        return sum(row.nbytes for row in self._slopes)

    @property
    def columns(self) -> np.ndarray:
        """The places that have had a claim to mass."""
        return self._columns

    def rows(self, places: np.ndarray) -> Rows:
        return Rows(self._colors, self._constants, np.array([row[places] for row in self._slopes]))

    def blends(self) -> Rows:
        """For each color that binds, its rows mixed as the last duals weigh them."""
        colors = np.unique(self._colors[self._weights > 0])
        constants, slopes = np.zeros(len(colors)), np.zeros((len(colors), len(self._slopes[0])))
        totals = np.bincount(self._colors, self._weights)
        for row in np.flatnonzero(self._weights):
            color = self._colors[row]
            place, share = np.searchsorted(colors, color), self._weights[row] / totals[color]
            constants[place] += share * self._constants[row]
            slopes[place] += share * self._slopes[row]
        return Rows(colors, constants, slopes)

    def weights_by_source(self) -> dict[int, np.ndarray]:
        """The last duals, for each number that rows were added with and each color."""
        return {
            source: np.bincount(
                self._colors, self._weights * (self._sources == source), self._run.colors
            )
            for source in np.unique(self._sources[self._weights > 0]).tolist()
        }

    def add(self, rows: Rows, source: int = 0) -> None:
        self._sources = np.append(self._sources, np.full(len(rows.colors), source))
        self._lp.add_rows(rows.constants, rows.slopes[:, self._columns])
        self._slopes += [row.copy() for row in rows.slopes]
        self._constants = np.append(self._constants, rows.constants)
        self._colors = np.append(self._colors, rows.colors)
        self._weights = np.append(self._weights, np.zeros(len(rows.colors)))
        self._idle = np.append(self._idle, np.zeros(len(rows.colors), int))

    def forget(self, idle: int) -> None:
        """Drops the cuts that had no weight in this many solves in a row."""
        keep = self._idle < idle
        self._lp.drop_rows(np.flatnonzero(~keep))
        self._slopes = [row for row, kept in zip(self._slopes, keep, strict=True) if kept]
        self._constants, self._colors = self._constants[keep], self._colors[keep]
        self._weights, self._idle = self._weights[keep], self._idle[keep]
        self._sources = self._sources[keep]

    def solve(self) -> Optimum:
        budget = self._run.budget
        while True:
            self._run.control.check()
            solution = self._lp.solve()
            weights = self._weights = solution.row_weights
            scores = np.zeros(len(self._slopes[0]))
            for row in np.flatnonzero(weights):
                scores += weights[row] * self._slopes[row]
            wanted = scores > solution.price + 1e-7 * abs(solution.price)
            wanted[self._columns] = False
            new = np.flatnonzero(wanted)
            if not len(new):
                break
            new = new[np.argsort(-scores[new], kind="stable")[: max(10, budget // 2)]]
            self._lp.add_columns(np.array([row[new] for row in self._slopes]).T)
            self._columns = np.concatenate([self._columns, new])
        self._idle = np.where(weights > 0, 0, self._idle + 1)
        mass = np.zeros(len(scores))
        mass[self._columns] = np.minimum(solution.mass, 1)
        bound = weights @ self._constants + np.partition(scores, -budget)[-budget:].sum()
        return Optimum(
            mass, float(bound), scores, np.bincount(self._colors, weights, self._run.colors)
        )
