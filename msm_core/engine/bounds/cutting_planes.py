"""Solves the LP relaxation by cutting planes (Kelley 1960).

The best fractional selection under the cuts so far bounds the optimum, and shows where to cut next.
Cutting at a moving average of those selections needs far fewer rounds than cutting at the last one.
"""

import numpy as np

from msm_core.engine.bounds.submodular_cuts import LEAST_MASS, cuts_of, state_at
from msm_core.engine.incumbent import TOLERANCE
from msm_core.engine.lp.cuts import Cuts, Optimum, Rows
from msm_core.engine.lp.fractional import Fractional
from msm_core.engine.run import Run
from msm_core.problems.instance import State
from msm_core.runtime.repeatable import dot, leading

CLOSE = 0.03
"""The rounds end once they could close at most this share of the gap, which a user would not
see."""
STALL, STALL_ROUNDS = 0.005, 10
"""They also end once so many in a row have closed less than this share of it."""
LEAST_WEIGHT, WARM_ROUNDS = 0.08, 12
"""The newest optimum gets the weight 1.5 / (rounds + 8) in the average. It gets at least the first
of these, so that the average keeps moving, and that is reached after about the second."""
IDLE_ROUNDS, MOST_CUT_BYTES = 10, 300e6
"""A cut is dropped after so many rounds without weight, which keeps the LP small; or at once if the
cuts take more memory than this."""
POOL_ROUNDS = (12, 20)
"""The rounds on the first pool and on each later one. The first is only a guess, so it gets
fewer."""


class CuttingPlanes:
    """On the selections from `elements`. It starts at an `earlier` solution, or else at `picks`."""

    def __init__(
        self, run: Run, picks: State, elements: np.ndarray, earlier: Fractional | None = None
    ) -> None:
        self.elements, self.converged = elements, False
        self._mass, self._rounds = np.isin(elements, picks.picks).astype(float), 0
        if earlier is not None:
            everywhere = np.zeros(len(run.instance.ids))
            everywhere[earlier.elements] = earlier.mass
            self._mass, self._rounds = everywhere[elements], min(earlier.rounds, WARM_ROUNDS)
        likely = leading(self._mass, max(run.budget, int(np.count_nonzero(self._mass > 0.02))))
        zero, gain = run.start.values.min(), (picks.values - run.start.values).max() / run.budget
        self.cuts = Cuts(run.feasible.among(elements), run.colors, np.sort(likely), zero, gain)
        self._value = self._best_fractional = float(picks.values.min())
        self._stake = run.instance.stake(self._value)
        self._color_weights = 1.0 * (np.arange(run.colors) == picks.values.argmin())
        self._cut_at: list[np.ndarray] = []
        self._bounds: list[float] = []
        self._last: Optimum | None = None
        self._least: Optimum | None = None

    @property
    def solution(self) -> Fractional:
        assert self._least is not None, "There has been no round"
        return Fractional(self.elements, self._mass, self._rounds, self._least, None)

    def cut(self, run: Run, elements: np.ndarray, mass: np.ndarray) -> Rows:
        """Each color's cut at a fractional selection of these elements."""
        return cuts_of(run, state_at(run, elements, mass), elements, mass, self._color_weights)

    def round(self, run: Run, tolerance: float = TOLERANCE) -> None:
        """Cuts at the average, solves the LP, and moves the average toward its optimum."""
        self._cut_at.append(self._mass)
        rows = self.cut(run, self.elements, self._mass)
        # A cut is tight where it was made, so this is the relaxation's value there.
        self._best_fractional = max(self._best_fractional, rows.at(self._mass).min())
        if self._last is not None:
            rows = rows.only(rows.at(self._last.mass) < self._last.bound * (1 - 1e-9))
        last, bound = self._solve_with(run, rows)
        gap = bound - self._value
        before = self._bounds[-STALL_ROUNDS] if len(self._bounds) >= STALL_ROUNDS else np.inf
        self._bounds.append(bound)
        near = bound - self._best_fractional <= max(CLOSE * gap, tolerance * self._stake)
        self.converged = near or before - bound < STALL * gap
        if not self.converged:
            # If no cut was violated, the average is far from the optimum and moves half the way.
            step = max(LEAST_WEIGHT, 1.5 / (self._rounds + 8)) if len(rows.colors) else 0.5
            self._mass = self._mass + step * (last.mass - self._mass)
            self._rounds += 1

    def _solve_with(self, run: Run, rows: Rows) -> tuple[Optimum, float]:
        """The optimum with these rows added, and the least bound so far."""
        self.cuts.add(rows, len(self._cut_at) - 1)
        last = self._last = self.cuts.solve(run.control)
        self._color_weights = last.color_weights
        self.cuts.forget(IDLE_ROUNDS if self.cuts.nbytes < MOST_CUT_BYTES else 1)
        self._least = last if self._least is None or last.bound < self._least.bound else self._least
        return last, self._least.bound

    def blend(self, run: Run) -> State:
        """One R whose cuts are as close as all the cuts so far, mixed by the LP's duals."""
        weights = self.cuts.weights_by_source() or {0: np.ones(run.colors)}
        states = [state_at(run, self.elements, self._cut_at[source]) for source in weights]
        return run.start.blended(states, np.array(list(weights.values())))


class PooledCuttingPlanes(CuttingPlanes):
    """For instances on which a pass over all elements is costly.

    Each round solves the relaxation on a pool. One pass then extends the blend of its cuts to all
    elements. That gives a bound, and shows which elements the next pool should have.
    """

    def __init__(self, run: Run, picks: State, elements: np.ndarray, pool: np.ndarray) -> None:
        super().__init__(run, picks, elements)
        self._picks, self._pool, self._size = picks, pool, len(pool)
        self._on_pool: Fractional | None = None

    @property
    def solution(self) -> Fractional:
        return super().solution._replace(slopes=self._slopes)

    def round(self, run: Run, tolerance: float = TOLERANCE) -> None:
        pool = np.union1d(self._pool, self.elements[self._mass > LEAST_MASS])
        inner = CuttingPlanes(run, self._picks, pool, self._on_pool)
        for _ in range(POOL_ROUNDS[self._on_pool is not None]):
            if not inner.converged:
                inner.round(run, tolerance / 2)  # The other half is for the elements outside.
        self._on_pool, self._mass = inner.solution, np.zeros(len(self.elements))
        self._mass[np.searchsorted(self.elements, pool)] = self._on_pool.mass
        rows = cuts_of(run, inner.blend(run), self.elements, self._mass, inner._color_weights)
        last, bound = self._solve_with(run, rows)
        # These rounds are costly, so they end three times as far from their goal as the others.
        enough = max(3 * CLOSE * (bound - self._value), tolerance * self._stake)
        self.converged, self._slopes = bound - self._on_pool.optimum.bound <= enough, rows.slopes
        self._pool = self.elements[
            _spaced(dot(last.color_weights, rows.slopes), run.budget, self._size)
        ]


def _spaced(scores: np.ndarray, budget: int, size: int) -> np.ndarray:
    """The places of the best scores, and of ever fewer of the next, down to 80% of the `budget`-th.
    On a map the very best are all neighbors, and a pool of only those would be of little use."""
    order = np.argsort(-scores, kind="stable")
    depth = max(size, int(np.count_nonzero(scores > 0.8 * scores[order[budget - 1]])))
    steps = np.geomspace(size / 4, size / 4 + min(depth, len(order)) - 1, size) - size / 4
    return order[np.unique(steps.astype(int))]
