"""The best fractional selection under a changing set of linear bounds ("cuts")."""

from typing import NamedTuple

import numpy as np

from msm_core.engine.maxmin import MaxMinLP
from msm_core.engine.run import Run


class Optimum(NamedTuple):
    """Arrays have an entry for each allowed element."""

    mass: np.ndarray
    bound: float
    """Computed from the duals, so it holds whatever the LP solver's tolerances."""
    scores: np.ndarray
    """The duals' mix of the slopes; `bound` is a constant plus the `budget` largest."""


class Cuts:
    """Maximizes min_j (constants[j] + slopes[j] · x) over 0 ≤ x ≤ 1 with Σ x = budget."""

    def __init__(self, run: Run, columns: np.ndarray, unit: float) -> None:
        """`columns` are at least `budget` likely places; `unit` is the size of a pick's gain."""
        self._run, self._columns = run, columns
        self._lp = MaxMinLP(run.budget, cap=1)
        self._lp.reset(float(run.start.values.min()), unit)
        self._lp.add_columns(np.empty((len(columns), 0)))
        self.constants = np.empty(0)
        self.slopes: list[np.ndarray] = []
        self._idle = np.empty(0, int)

    def add(self, constants: np.ndarray, slopes: np.ndarray) -> None:
        self._lp.add_rows(constants, slopes[:, self._columns])
        self.constants = np.concatenate([self.constants, constants])
        self.slopes += [row.copy() for row in slopes]
        self._idle = np.concatenate([self._idle, np.zeros(len(constants), int)])

    def forget(self, idle: int) -> None:
        """Drops the cuts that had no weight in this many solves in a row."""
        keep = self._idle < idle
        self._lp.drop_rows(np.flatnonzero(~keep))
        self.constants, self._idle = self.constants[keep], self._idle[keep]
        self.slopes = [row for row, kept in zip(self.slopes, keep, strict=True) if kept]

    def solve(self) -> Optimum:
        budget = self._run.budget
        while True:
            self._run.control.check()
            solution = self._lp.solve()
            weights = solution.row_weights
            scores = np.zeros(len(self.slopes[0]))
            for row in np.flatnonzero(weights):
                scores += weights[row] * self.slopes[row]
            wanted = scores > solution.price + 1e-7 * abs(solution.price)
            wanted[self._columns] = False
            new = np.flatnonzero(wanted)
            if not len(new):
                break
            new = new[np.argsort(-scores[new], kind="stable")[: max(10, budget // 2)]]
            self._lp.add_columns(np.array([row[new] for row in self.slopes]).T)
            self._columns = np.concatenate([self._columns, new])
        self._idle = np.where(weights > 0, 0, self._idle + 1)
        mass = np.zeros(len(scores))
        mass[self._columns] = np.minimum(solution.mass, 1)
        bound = weights @ self.constants + np.partition(scores, -budget)[-budget:].sum()
        return Optimum(mass, float(bound), scores)
