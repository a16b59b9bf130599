"""The best fractional selection under a changing set of linear bounds ("cuts")."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

import numpy as np

from msm_core.constraints.feasibility import Feasibility
from msm_core.engine.lp.maxmin import MaxMinLP
from msm_core.runtime.progress import Control
from msm_core.runtime.repeatable import dot, leading

MOST_TURNS = 20
"""The rounds of column generation in one solve. Among many ties they could go on and on, and the
bound holds after any."""
STEEPNESS = 100
"""What one pick against a limit costs, in gains of a whole selection. No selection gains by that,
and the LP stays well scaled."""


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
    """Maximizes the least row over 0 ≤ x ≤ 1 with Σ x = budget, within the limits.

    A limit enters once it is broken, as a penalty: a steep row of one more color. That row is at
    least the bound so far for all x that keep to the limit, and falls quickly for the others.
    """

    def __init__(
        self, feasible: Feasibility, colors: int, columns: np.ndarray, zero: float, unit: float
    ) -> None:
        """`columns` are the first elements in the LP, at least a budget of them. Values lie near
        `zero`, and `unit` is the size of a pick's gain."""
        self._budget, self._color_count, self._columns = feasible.budget, colors, columns
        self._limits, self._steepness = feasible.rows(), STEEPNESS * self._budget * (unit or 1.0)
        self._lp = MaxMinLP(self._budget, cap=1)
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
        return Rows(self._colors, self._constants, slopes).only(self._colors < self._color_count)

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
        return Rows(colors, constants, slopes).only(colors < self._color_count)

    def weights_by_source(self) -> dict[int, np.ndarray]:
        """The last duals, for each number that rows were added with and each color."""
        sources = np.unique(self._sources[(self._weights > 0) & (self._sources >= 0)]).tolist()
        return {each: self._by_color(self._weights * (self._sources == each)) for each in sources}

    def add(self, rows: Rows, source: int | np.ndarray = 0) -> None:
        """`source` is a number by which `weights_by_source` tells these rows from others."""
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

    def solve(self, control: Control) -> Optimum:
        optimum = self._solve(control)
        while self._add_broken_limits(optimum):
            optimum = self._solve(control)
        self._idle = np.where(self._weights > 0, 0, self._idle + 1)
        return optimum

    def _add_broken_limits(self, optimum: Optimum) -> bool:
        """Adds the limits that the optimum breaks and that are not yet in. Says if any are."""
        matrix, least, most = self._limits
        counts = matrix @ optimum.mass
        signs = 1 * (counts < least - 1e-4) - 1 * (counts > most + 1e-4)
        # Each side of each limit has a negative number as its source.
        sources = -2 - 2 * np.arange(len(signs)) - (signs > 0)
        rows = np.flatnonzero((signs != 0) & ~np.isin(sources, self._sources))
        if len(rows):
            slope = self._steepness * signs[rows]
            constants = optimum.bound - slope * np.where(slope > 0, least[rows], most[rows])
            colors, slopes = np.full(len(rows), self._color_count), matrix[rows].toarray()
            self.add(Rows(colors, constants, slope[:, None] * slopes), sources[rows])
        return len(rows) > 0

    def _by_color(self, weights: np.ndarray) -> np.ndarray:
        return np.bincount(self._colors, weights, self._color_count + 1)[:-1]

    def _solve(self, control: Control) -> Optimum:
        budget = self._budget
        for turn in count():
            control.check()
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
