"""The linear program behind LP Greedy, Frank–Wolfe and the bound.

    maximize t  such that  constants[j] + Σ_v slopes[j, v] · x_v ≥ t  for every row j,
                           Σ_v x_v = budget  and  0 ≤ x_v ≤ cap.

It has few rows and many columns, so callers add only the columns that the duals ask for.
"""

from typing import NamedTuple

import highspy
import numpy as np

from msm_core.runtime.highs import INFINITY, quiet_highs, run_highs
from msm_core.runtime.repeatable import dot

STEEPEST = 1e7
"""Slopes are cut to this many units. Such a row needs next to no mass, and would upset HiGHS."""
STEPS_A_LINE = 10
"""The simplex steps for each row and column after which HiGHS counts as stalled. A solve that goes
well takes about one."""


class Solution(NamedTuple):
    value: float
    mass: np.ndarray
    """x, in the order that the columns were added."""
    row_weights: np.ndarray
    """The duals: a distribution over the rows."""
    price: float
    """A further column helps only if its slopes, so weighted, sum to more than this."""


class MaxMinLP:
    """A HiGHS model that starts each solve from the last basis."""

    def __init__(self, budget: float, cap: float = INFINITY) -> None:
        self._highs, self._budget, self._cap = quiet_highs(), budget, cap
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("dual_feasibility_tolerance", 1e-9)
        self._zero, self._unit = 0.0, 1.0
        self.work = 0
        """Simplex steps times the coefficients at that time."""

    def reset(self, zero: float, unit: float) -> None:
        """Empties the model. Values should lie within some `unit`s of `zero`, for precision."""
        self._zero, self._unit = zero, unit or 1.0
        self._highs.clearModel()
        nothing = np.empty(0, np.int32), np.empty(0)
        self._highs.addCol(-1, -INFINITY, INFINITY, 0, *nothing)
        self._highs.addRow(self._budget, self._budget, 0, *nothing)

    def add_rows(self, constants: np.ndarray, slopes: np.ndarray) -> None:
        """`slopes` has a row for each constant and a column for each column so far."""
        count = len(constants)
        entries = _dense(np.column_stack([-np.ones(count), self._in_units(slopes)]))
        lower = (self._zero - constants) / self._unit
        self._highs.addRows(count, lower, np.full(count, INFINITY), *entries)

    def drop_rows(self, rows: np.ndarray) -> None:
        self._highs.deleteRows(len(rows), (rows + 1).astype(np.int32))

    def add_columns(self, slopes: np.ndarray) -> None:
        """`slopes` has a row for each new column and a column for each row so far."""
        count = len(slopes)
        entries = _dense(np.column_stack([np.ones(count), self._in_units(slopes)]))
        zeros = np.zeros(count)
        self._highs.addCols(count, zeros, zeros, np.full(count, self._cap), *entries)

    def _in_units(self, slopes: np.ndarray) -> np.ndarray:
        return np.minimum(slopes / self._unit, STEEPEST)

    def solve(self) -> Solution:
        """If HiGHS stalls, as it can on nearly equal rows, this is as far as a new start gets."""
        highs = self._highs
        steps = STEPS_A_LINE * (100 + highs.getNumRow() + highs.getNumCol())
        highs.setOptionValue("simplex_iteration_limit", steps)
        run_highs(highs)
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            highs.clearSolver()
            highs.setOptionValue("dual_feasibility_tolerance", 1e-7)
            run_highs(highs)
        self.work += highs.getInfo().simplex_iteration_count * highs.getNumNz()
        found = highs.getSolution()
        primal, duals = np.array(found.col_value), np.array(found.row_dual)
        weights = np.maximum(duals[1:], 0)
        if not found.value_valid or not weights.sum() > 0:
            raise ArithmeticError(f"HiGHS could not solve the LP: {highs.getModelStatus()}")
        return Solution(
            self._zero + primal[0] * self._unit,
            np.maximum(primal[1:], 0),
            weights / weights.sum(),
            -duals[0] * self._unit,
        )


def _dense(matrix: np.ndarray) -> tuple[int, np.ndarray, np.ndarray, np.ndarray]:
    """A matrix in the compressed form that HiGHS takes."""
    lines, places = np.nonzero(matrix)
    starts = np.searchsorted(lines, np.arange(len(matrix))).astype(np.int32)
    return len(places), starts, places.astype(np.int32), matrix[lines, places]


def solve_two_rows(constants: np.ndarray, slopes: np.ndarray, budget: float) -> Solution:
    """The closed form for two rows and no cap; `slopes` has a row for each column.

    The optimum is one column, or the mix of two that serves both rows equally.
    """
    payoffs = constants + budget * slopes
    lead = payoffs[:, 0] - payoffs[:, 1]
    mass, best = np.zeros(len(slopes)), int(np.argmax(payoffs.min(axis=1)))
    value, first_weight = payoffs[best].min(), float(lead[best] < 0)
    mass[best] = budget
    ahead, behind = np.flatnonzero(lead >= 0), np.flatnonzero(lead < 0)
    if len(ahead) and len(behind):
        spans = lead[ahead, None] - lead[behind]
        shares = -lead[behind] / spans
        values = shares * payoffs[ahead, :1] + (1 - shares) * payoffs[behind, 0]
        i, j = np.unravel_index(np.argmax(values), values.shape)
        if values[i, j] > value:
            value, mass[best] = values[i, j], 0
            mass[ahead[i]], mass[behind[j]] = budget * shares[i, j], budget * (1 - shares[i, j])
        # The dual is the lowest point of the columns' upper envelope: at an end or a crossing.
        crossings = ((payoffs[behind, 1] - payoffs[ahead, 1:]) / spans).ravel()
        points = np.clip(np.append(crossings, [0, 1]), 0, 1)
        first_weight = points[np.argmin((payoffs[:, 1] + points[:, None] * lead).max(axis=1))]
    weights = np.array([first_weight, 1 - first_weight])
    return Solution(value, mass, weights, dot(slopes, weights).max())
