"""The best fractional selection under a changing set of linear bounds ("cuts")."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

import numpy as np

from msm_core.constraints.quotas import Quotas
from msm_core.engine.lp.maxmin import MaxMinLP
from msm_core.engine.run import Run
from msm_core.runtime.repeatable import dot, leading

MOST_TURNS = 20
"""Of adding columns. Among many ties they could go on and on, and the bound holds after any."""
STEEPNESS = 100
"""What a pick against a quota costs, in gains of a whole selection."""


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

    def among(self, places: np.ndarray) -> Rows:
        return self._replace(slopes=self.slopes[:, places])


def stacked(*rows: Rows) -> Rows:
    return Rows(*map(np.concatenate, zip(*rows, strict=True)))


class Cuts:
    """Maximizes the least row over 0 ≤ x ≤ 1 with Σ x = budget, within the quotas.

    A quota enters once it is broken, as a steep row of the color after the last: that row is at
    least the bound so far for all that keep to the quota, and falls quickly for the others.
    """

    def __init__(
        self, run: Run, elements: np.ndarray, columns: np.ndarray, zero: float, unit: float
    ) -> None:
        """`columns` are at least `budget` likely places; `unit` is the size of a pick's gain."""
        self._run, self._columns, self._steepness = (
            run,
            columns,
            STEEPNESS * run.budget * (unit or 1.0),
        )
        self._quotas = run.quotas and run.quotas.among(elements)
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
    def work(self) -> int:
        return self._lp.work

    def rows(self, places: np.ndarray) -> Rows:
        slopes = np.array([row[places] for row in self._slopes])
        return Rows(self._colors, self._constants, slopes).only(self._colors < self._run.colors)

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
        return Rows(colors, constants, slopes).only(colors < self._run.colors)

    def weights_by_source(self) -> dict[int, np.ndarray]:
        """The last duals, for each number that rows were added with and each color."""
        sources = np.unique(self._sources[(self._weights > 0) & (self._sources >= 0)]).tolist()
        return {each: self._by_color(self._weights * (self._sources == each)) for each in sources}

    def add(self, rows: Rows, source: int | np.ndarray = 0) -> None:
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
        optimum = self._solve()
        while self._quotas is not None and self._add_broken(self._quotas, optimum):
            optimum = self._solve()
        self._idle = np.where(self._weights > 0, 0, self._idle + 1)
        return optimum

    def _add_broken(self, quotas: Quotas, optimum: Optimum) -> bool:
        """Adds the quotas that the optimum breaks and that are not yet in; says if any are."""
        columns = quotas.rows.shape[1]
        counts = np.bincount(quotas.rows.ravel(), optimum.mass.repeat(columns), len(quotas.least))
        signs = 1 * (counts < quotas.least - 1e-4) - 1 * (counts > quotas.most + 1e-4)
        # Each side of each quota has a negative number as its source.
        sources = -2 - 2 * np.arange(len(signs)) - (signs > 0)
        rows = np.flatnonzero((signs != 0) & ~np.isin(sources, self._sources))
        if len(rows):
            slope = self._steepness * signs[rows]
            sides = np.where(slope > 0, quotas.least[rows], quotas.most[rows])
            slopes = slope[:, None] * (quotas.rows == rows[:, None, None]).any(axis=2)
            colors = np.full(len(rows), self._run.colors)
            self.add(Rows(colors, optimum.bound - slope * sides, slopes), sources[rows])
        return len(rows) > 0

    def _by_color(self, weights: np.ndarray) -> np.ndarray:
        return np.bincount(self._colors, weights, self._run.colors + 1)[:-1]

    def _solve(self) -> Optimum:
        budget = self._run.budget
        for turn in count():
            self._run.control.check()
            solution = self._lp.solve()
            weights = self._weights = solution.row_weights
            scores = np.zeros(len(self._slopes[0]))
            for row in np.flatnonzero(weights):
                scores += weights[row] * self._slopes[row]
            wanted = scores > solution.price + 1e-7 * abs(solution.price)
            wanted[self._columns] = False
            new = np.flatnonzero(wanted)
            if not len(new) or turn == MOST_TURNS:
                break
            most = max(10, budget // 2) * max(1, turn - MOST_TURNS // 2)
            new = new[leading(scores[new], most)]
            self._lp.add_columns(np.array([row[new] for row in self._slopes]).T)
            self._columns = np.concatenate([self._columns, new])
        mass = np.zeros(len(scores))
        mass[self._columns] = np.minimum(solution.mass, 1)
        bound = dot(weights, self._constants) + scores[leading(scores, budget)].sum()
        return Optimum(mass, float(bound), scores, self._by_color(weights))
