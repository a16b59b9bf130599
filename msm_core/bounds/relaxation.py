"""The bound of the LP relaxation, by cutting planes.

For any state R that `relaxed` gives, and each color c, every selection S has
f_c(S) ≤ f_c(R) + Σ_{v in S} f_c(v | R). One pass of gains yields these k cuts. The best fractional
selection under the cuts so far bounds the optimum, and shows where to cut next. Cutting between it
and the best fractional selection known ("in-out") needs far fewer rounds than cutting at it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from msm_core.problems.base import State
from msm_core.solvers.cuts import Cuts, Optimum
from msm_core.solvers.run import Run

STEP = 0.35
"""How far from the best known point toward the LP's optimum a cut is made."""
TOLERANCE = 2e-4
IDLE_ROUNDS = 5
MOST_CUT_BYTES = 300e6


class Relaxation(NamedTuple):
    """`scores` and `mass` have an entry for each of `elements`, the allowed ones."""

    bound: float
    elements: np.ndarray
    scores: np.ndarray
    mass: np.ndarray

    def contenders(self, value: float, budget: int) -> np.ndarray:
        """The elements that can be part of a selection that reaches `value`, likeliest first.

        Taking an element in place of the `budget`-th best lowers the bound by their difference.
        """
        order = np.lexsort((-self.mass, -self.scores))
        shortfall = self.scores[order[budget - 1]] - self.scores[order]
        return self.elements[order[self.bound - shortfall >= value * (1 - 1e-9)]]


def tighten(run: Run, incumbent: State, rounds: int) -> Iterator[Relaxation]:
    """Yields the best relaxation after each round, until it stops improving."""
    elements = np.flatnonzero(run.allowed)
    center = np.isin(elements, incumbent.picks).astype(float)
    reached = float(incumbent.values.min())
    unit = float((incumbent.values - run.start.values).max()) / run.budget
    cuts = Cuts(run, np.flatnonzero(center), unit)
    point, best, optimum, stalled = center, None, None, 0
    for done in range(rounds):
        support = np.flatnonzero(point > 1e-3)
        state = run.start.relaxed(elements[support], point[support])
        slopes = run.problem.by_color(run.gains(state, elements)).T
        values = state.values + np.einsum("cv,v->c", slopes, point)
        if values.min() > reached:
            center, reached = point, float(values.min())
        violated = _violated(state.values, slopes, optimum)
        cuts.add(state.values[violated], slopes[violated])
        optimum = cuts.solve()
        cuts.forget(IDLE_ROUNDS if 8 * len(elements) * len(cuts.slopes) < MOST_CUT_BYTES else 1)
        stalled = stalled + 1 if best and optimum.bound > best.bound * (1 - 1e-6) else 0
        if best is None or optimum.bound < best.bound:
            best = Relaxation(optimum.bound, elements, optimum.scores, center)
        run.control.report((done + 1) / rounds, "Bounding the optimum")
        yield best._replace(mass=center)
        if best.bound <= reached * (1 + TOLERANCE) or stalled > 12:
            return
        point = center + (STEP if violated.any() else 1) * (optimum.mass - center)


def _violated(constants: np.ndarray, slopes: np.ndarray, optimum: Optimum | None) -> np.ndarray:
    """Which cuts the last optimum breaks."""
    if optimum is None:
        return np.ones(len(constants), bool)
    return constants + np.einsum("cv,v->c", slopes, optimum.mass) < optimum.bound * (1 - 1e-9)
