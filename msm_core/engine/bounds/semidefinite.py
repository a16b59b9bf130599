"""A bound for covering functions that knows that picks overlap.

The LP spreads fractions of picks so thinly that they never meet in a set. Here the picks x are
relaxed to a matrix [[1, xᵀ], [x, X]] that is positive semidefinite, with X ≥ 0 and diag X = x.
X_uv stands for x_u x_v in Hunter's inequality, and such a matrix cannot keep all picks apart.
ADMM solves this relaxation roughly. The bound does not depend on how well it does:

1. For color weights that sum to 1, the least value is at most the weighted mean of the values. The
   cuts of `hunter.py` bound that mean by a quadratic function, for every selection. Elements
   outside the pool have their full slopes in it and are in no pair, so this covers them too.
2. For any matrix V, the term ‖Vᵀ(1, x)‖² is at least 0, so adding it leaves a bound. ADMM only
   suggests a V that cancels most pairs. No eigenvalue has to be right.
3. A mean of such bounds is one too.
4. Picks are 0 or 1, so x_v² = x_v. A pick has B − 1 others beside it, so its pairs add at most its
   B − 1 largest coefficients. That leaves a linear cut which holds for every selection.
5. The duals of an LP bound that cut over the selections that keep to the limits. Forced picks are
   in the constant, and barred elements have no slope.

All coefficients are sums in double precision, and `ROUNDING` allows for their error. On a sample,
the result is a bound on that sample's optimum, as the LP's is. The sampler's certificate asks for
nothing else, so it holds with the same chance, however the cuts were chosen.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.linalg import LinAlgError, eigh
from scipy.linalg.blas import dgemm
from threadpoolctl import threadpool_limits

from msm_core.constraints.feasibility import Feasibility
from msm_core.engine.bounds.hunter import HunterCuts, Quadratic
from msm_core.engine.incumbent import Bound, Incumbent
from msm_core.engine.lp.cuts import Cuts, Rows
from msm_core.engine.run import Run
from msm_core.problems.offers import Covering, FacilityState
from msm_core.runtime.progress import Control
from msm_core.runtime.repeatable import dot, leading

POOL = (450, 800)
"""The fewest and the most elements in the matrix. With the most, a step takes a tenth of a
second."""
POOL_BY_SUPPORT, LEAST_ROOM = 3, 1.25
"""The usual and the least size of the pool, as multiples of the elements that the LP uses. Without
room to spare, the mass moves outside the pool and nothing is gained."""
MOST_PAIRS = 1e7
"""The limit on colors × pool², and on colors × elements. The cuts then take under 400 MB."""
LEAST_LEFT = 0.5
"""The share of the LP's gap that other bounds must have left. If they closed more, the gap came
from colors that need whole picks, and this relaxation does not know that."""
MOVING = 10
"""So many times the pool's size may get mass. The other elements only have their slopes counted."""
STEPS, BATCH = 20, 5e5
"""The steps of ADMM for each bound, and the fewest set members in a step. Between two bounds each
set is cut at least once. Smaller batches are too noisy."""
ROUNDS, WORK = 40, 3e9
"""The limits on the bounds, and on the set members that are read, at an effort of 1. The latter
takes about half a minute. A step's eigenvalues count as a fiftieth of the pool's size cubed."""
STALL, STALL_ROUNDS = 0.04, 3
"""It ends once so many bounds in a row have closed less than this share of the gap."""
PENALTY, DAMPING = 0.5, 5.0
"""ADMM's first penalty, and the first weight that holds the mass near its last value. Both are in
gains of the last pick. They rise if the steps overshoot."""
LASTING, PASSING = 0.3, 2.0
"""A color's weight grows by these multiples of its shortfall, for good and for the next step alone.
Without the second, the weights and the mass chase each other in ever wider circles."""
OVERSHOOT, NOISE = 0.1, 0.01
"""A step has overshot if its value is below the incumbent's by the first share of the picks' gain.
The mean of a round's steps has less noise, and must be below by the second share of the value."""
NEW_CUT = 0.4
"""The weight of a step's cut in the average that ADMM follows. It evens out the batches' noise."""
ROUNDING = 1e-6
"""The share of the terms' size that is added to the bound. A coefficient sums under 10⁹ numbers of
one sign, or the products of two rows of V. Either errs by under a fifth of this."""


def semidefinite(run: Run, best: Incumbent) -> Iterator[Bound]:
    """A `Bounder` for instances in which a pick serves an item fully or not at all."""
    if (relaxation := _relaxation_for(run, best)) is None:
        return
    rounds = math.ceil(min(ROUNDS * max(1, run.effort), WORK * run.effort / relaxation.work))
    bounds, mean = [math.inf] * STALL_ROUNDS, None
    for done in range(rounds):
        run.control.report(done / rounds, "Bounding the overlap of picks")
        try:
            # OpenBLAS's threads spin as they wait, which takes ten times as long on a busy machine.
            with threadpool_limits(1, "blas"):
                cut, reached = relaxation.round(run.control)
            mean = cut if mean is None else mean.toward(cut, 0.5)
            bound = min(bounds[-1], *(relaxation.bound(each, run.control) for each in (cut, mean)))
        except (ArithmeticError, LinAlgError):  # HiGHS or LAPACK failed. The bound so far stands.
            return
        yield Bound(bound)
        gap = bound - best.value
        stalled = bounds[-STALL_ROUNDS] - bound < STALL * gap
        if stalled or best.close_enough or (done and reached > best.bound):
            return
        if done and best.value - reached > max(gap, NOISE * best.value):
            relaxation.stiffen()
        bounds.append(bound)


def _relaxation_for(run: Run, best: Incumbent) -> "_Relaxation | None":
    start, solution = run.start, best.fractional
    if solution is None or best.close_enough or not isinstance(start, FacilityState):
        return None
    if best.bound - best.value < LEAST_LEFT * (solution.optimum.bound - best.value):
        return None
    support, count = np.count_nonzero(solution.mass > 0.01), len(run.elements)
    size = int(np.clip(POOL_BY_SUPPORT * support, *POOL))
    size = min(size, int(math.sqrt(MOST_PAIRS / run.colors)))
    if size < min(LEAST_ROOM * support, count) or run.colors * count > MOST_PAIRS:
        return None
    covering = start.covering(run.elements, run.control)
    return covering and _Relaxation(run, best, covering, size)


class _Relaxation:
    """ADMM on a pool of this `size`, while multiplicative weights balance the colors."""

    def __init__(self, run: Run, best: Incumbent, covering: Covering, size: int) -> None:
        assert best.fractional is not None
        elements, mass, _, optimum, _ = best.fractional
        self._feasible, self._gain = run.feasible.among(elements), best.bound - covering.base.min()
        self._floor = best.value - OVERSHOOT * self._gain
        weights = optimum.color_weights + 0.1 / run.colors
        self._weights = self._settled = weights / weights.sum()
        last_gain = optimum.scores[leading(optimum.scores, run.budget)[-1]]
        unit = max(last_gain, 0.1 * self._gain / run.budget)
        # Outside the pool an element counts with most of its first gain, so that matters too.
        merit = optimum.scores + dot(run.color_gains(run.start, elements), weights) + unit * mass
        moving = self._feasible.pool(np.arange(len(elements)), -merit, merit, MOVING * size)
        self._pool, members = moving[:size], covering.members
        batches = max(n for n in range(1, STEPS + 1) if STEPS % n == 0 and n <= 1 + members / BATCH)
        self._cuts = HunterCuts(covering, len(elements), self._pool, batches)
        self._admm = _Admm(self._feasible, moving, len(self._pool), mass, unit)
        self.stiffen = self._admm.stiffen
        self.work = STEPS * (members / batches + len(self._pool) ** 3 / 50)

    def round(self, control: Control) -> tuple[Quadratic, float]:
        """A true cut from `STEPS` steps, and the mean value at their points."""
        admm, weights, square, reached = self._admm, 0 * self._weights, 0.0, 0.0
        for _ in range(STEPS):
            control.check()
            cut, values = self._cuts.next_batch(self._weights, admm.mass, admm.together)
            if (value := dot(self._weights, values)) < self._floor:
                admm.stiffen()
            square += admm.step(cut) / STEPS
            weights, reached = weights + self._weights / STEPS, reached + value / STEPS
            shortfalls = (value - values) / self._gain
            self._settled = _shifted(self._settled, LASTING * shortfalls)
            self._weights = _shifted(self._settled, PASSING * shortfalls)
        constant, slopes, pairs = self._cuts.true_cut(weights)
        assert isinstance(square, np.ndarray)
        slopes[self._pool] += 2 * square[0, 1:]
        return Quadratic(constant + square[0, 0], slopes, pairs + square[1:, 1:]), reached

    def bound(self, cut: Quadratic, control: Control) -> float:
        """No feasible selection gives the quadratic function a higher value."""
        budget, slopes, pairs = self._feasible.budget, cut.slopes.copy(), np.maximum(cut.pairs, 0)
        np.fill_diagonal(pairs, 0)
        largest = np.sort(pairs)[:, ::-1][:, : budget - 1]
        slopes[self._pool] += cut.pairs.diagonal() + largest.sum(axis=1)
        steepest = abs(slopes).max()
        lp = Cuts(self._feasible, 1, np.sort(leading(slopes, budget)), cut.constant, steepest)
        lp.add(Rows(np.zeros(1, int), np.array([cut.constant]), slopes[None]))
        size = abs(cut.constant) + budget * steepest + budget**2 * abs(cut.pairs).max()
        return lp.solve(control).bound + ROUNDING * size


def _shifted(weights: np.ndarray, exponents: np.ndarray) -> np.ndarray:
    weights = weights * np.exp(np.clip(exponents, -1, 1))
    return weights / weights.sum()


class _Admm:
    """Takes turns between the linear constraints and the semidefinite one.

    Only the `moving` elements get mass, and the first `size` of them are the pool.
    """

    def __init__(
        self, feasible: Feasibility, moving: np.ndarray, size: int, mass: np.ndarray, unit: float
    ) -> None:
        self._moving, self._pool, self._unit = moving, moving[:size], unit
        self._penalty, self._damping = PENALTY, DAMPING
        self.mass = np.zeros(len(mass))
        self.mass[moving] = mass[moving]
        self.together = np.outer(mass[self._pool], mass[self._pool])
        self._semidefinite, self._dual = self._matrix(), np.zeros((size + 1, size + 1))
        quotas, budget = feasible.quotas, np.array([feasible.budget])
        self._limits = [(rows, quotas.least, quotas.most) for rows in quotas.rows[moving].T]
        self._limits.append((np.zeros(len(moving), int), budget, budget))
        self._prices = np.zeros((len(self._limits), len(moving)))
        self._followed: Quadratic | None = None

    def stiffen(self) -> None:
        self._penalty, self._damping = 1.2 * self._penalty, 1.5 * self._damping

    def step(self, cut: Quadratic) -> np.ndarray:
        """Moves up the cut. Returns the dual matrix, which is V Vᵀ for some V."""
        self._followed = (self._followed or cut).toward(cut, NEW_CUT)
        self._move(self._followed)
        matrix = self._matrix() - self._dual / self._penalty
        values, vectors = eigh(matrix.astype(np.float32), driver="evd", check_finite=False)
        factor = vectors * np.sqrt(np.maximum(-self._penalty * values, 0), dtype=float)
        factor = factor[:, : max(1, np.count_nonzero(values < 0))]
        self._dual = dgemm(1.0, factor, factor, trans_b=True).T
        self._semidefinite = matrix + self._dual / self._penalty
        return self._unit * self._dual

    def _matrix(self) -> np.ndarray:
        matrix = np.pad(self.together, (1, 0))
        matrix[0] = matrix[:, 0] = np.append(1, self.mass[self._pool])
        np.fill_diagonal(matrix, matrix[0])
        return matrix

    def _move(self, cut: Quadratic) -> None:
        """To the best point under the linear constraints, less the penalty and the damping."""
        pull, size = self._penalty * self._semidefinite + self._dual, len(self._pool)
        self.together = np.maximum(pull[1:, 1:] + cut.pairs / self._unit, 0) / self._penalty
        stiffness = self._damping + 3 * self._penalty
        force = stiffness * self.mass[self._moving] + cut.slopes[self._moving] / self._unit
        force[:size] += 2 * pull[0, 1:] + pull.diagonal()[1:]
        force[:size] -= 3 * self._penalty * self.mass[self._pool]
        for prices, limit in zip(self._prices, self._limits, strict=True):
            others = self._prices.sum(axis=0) - prices
            prices[:] = stiffness * _shifts((force - others) / stiffness, *limit)
        self.mass[self._moving] = np.clip((force - self._prices.sum(axis=0)) / stiffness, 0, 1)


def _shifts(mass: np.ndarray, rows: np.ndarray, least: np.ndarray, most: np.ndarray) -> np.ndarray:
    """What to take from each mass, so that cut to [0, 1] they keep to the limits of their rows."""

    def counts(shifts: np.ndarray) -> np.ndarray:
        return np.bincount(rows, np.clip(mass - shifts[rows], 0, 1), len(least))

    shifts, step = np.zeros(len(least)), abs(mass).max() + 1
    free = counts(shifts)
    wanted = np.clip(free, least, most)
    for _ in range(25):  # Bisection, to the precision of the eigenvalues.
        step /= 2
        shifts += step * np.sign(counts(shifts) - wanted)
    return shifts[rows]
