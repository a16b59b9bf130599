"""The bound of the LP relaxation, by cutting planes.

For any state R that `relaxed` gives, and each color c, every selection S has
f_c(S) ≤ f_c(R) + Σ_{v in S} f_c(v | R). One pass of gains yields these k cuts. The best fractional
selection under the cuts so far bounds the optimum, and shows where to cut next. Cutting at a
moving average of those selections needs far fewer rounds than cutting at the last one.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from msm_core.engine.cuts import Cuts, Optimum
from msm_core.engine.run import Run
from msm_core.problems.base import State

LEAST_STEP = 0.08
IDLE_ROUNDS = 10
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
    """Yields the best relaxation after each round, until little of the gap is left to close."""
    elements = np.flatnonzero(run.allowed)
    point = np.isin(elements, incumbent.picks).astype(float)
    whole = fractional = float(incumbent.values.min())
    unit = float((incumbent.values - run.start.values).max()) / run.budget
    cuts = Cuts(run, np.flatnonzero(point), unit)
    best = optimum = None
    for done in range(rounds):
        support = np.flatnonzero(point > 1e-3)
        state = run.start.relaxed(elements[support], point[support])
        slopes = run.problem.by_color(run.gains(state, elements)).T
        fractional = max(fractional, (state.values + np.einsum("cv,v->c", slopes, point)).min())
        violated = _violated(state.values, slopes, optimum)
        cuts.add(state.values[violated], slopes[violated])
        optimum = cuts.solve()
        cuts.forget(IDLE_ROUNDS if 8 * len(elements) * len(cuts.slopes) < MOST_CUT_BYTES else 1)
        if best is None or optimum.bound < best.bound:
            best = optimum
        yield Relaxation(best.bound, elements, best.scores, point)
        run.control.report((done + 1) / rounds, "Bounding the optimum")
        if best.bound - fractional <= 0.03 * (best.bound - whole):
            return
        step = max(LEAST_STEP, 1.5 / (done + 8)) if violated.any() else 0.5
        point = point + step * (optimum.mass - point)


def _violated(constants: np.ndarray, slopes: np.ndarray, optimum: Optimum | None) -> np.ndarray:
    """Which cuts the last optimum breaks."""
    if optimum is None:
        return np.ones(len(constants), bool)
    return constants + np.einsum("cv,v->c", slopes, optimum.mass) < optimum.bound * (1 - 1e-9)
