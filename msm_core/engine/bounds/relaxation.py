"""The bound of the LP relaxation, in which picks may be fractions."""

import math
from collections.abc import Iterator

import numpy as np

from msm_core.engine.bounds.cutting_planes import CuttingPlanes, PooledCuttingPlanes
from msm_core.engine.bounds.submodular_cuts import bound_at
from msm_core.engine.greedy.shortlist import pool_size, shortlist
from msm_core.engine.incumbent import Bound, Incumbent
from msm_core.engine.run import Run

WORK, ROUNDS = 3e8, (20, 100)
"""The steps for passes of gains at an effort of 1, which take about a second, and the fewest and
the most rounds. With fewer the bound is still loose, and with more it hardly moves."""
COSTLY_PASS = 5e5
"""The steps for each row of the LP above which a pass takes longer than solving the LP does. The
rounds then run on pools."""
POOLED_WORK, POOLED_ROUNDS = 2e9, (2, 8)
"""The steps and the rounds in that case. The first pool is a guess, so one round is too few."""
LP_WORK = 2e9
"""No round is begun after so many simplex steps × coefficients, which take about five seconds. Only
hundreds of picks need so many, and the rounds by then gain under 0.1%."""
WARM_LEAD = 6
"""The rounds that come before the swaps in a warm start. Its solution is nearly right already, so
the rest can go on beside them."""


class Relaxation:
    """Two `Bounder`s that share one LP. The first shows which elements are worth swapping in."""

    planes: CuttingPlanes | None = None
    passes = 0
    """The passes over all elements that the effort allows."""
    _rounds = _done = 0

    def __init__(self, early_bound: bool = False) -> None:
        """With `early_bound`, one cut comes before the costly rounds on pools. It may be enough to
        stop at a wide gap, and is otherwise wasted."""
        self._early_bound = early_bound

    def first_rounds(self, run: Run, best: Incumbent) -> Iterator[Bound]:
        elements, size = run.elements, pool_size(run)
        # A pool saves nothing unless it is a small part of all elements.
        work = best.state.pass_work() if len(elements) > 4 * size else 0
        if work > COSTLY_PASS * (run.colors + 2):
            if self._early_bound:
                yield Bound(bound_at(run, best.state))
            # On a map the best prospects are neighbors, so half of the pool is drawn at random.
            drawn = run.rng.choice(elements, size // 2, replace=False)
            pool = np.union1d(shortlist(run, size // 2), drawn)
            self.planes = PooledCuttingPlanes(run, best.state, elements, pool)
            self._rounds = math.ceil(np.clip(POOLED_WORK / work, *POOLED_ROUNDS) * run.effort)
            self.passes = int(WORK / work * run.effort)
        else:
            self.planes = CuttingPlanes(run, best.state, elements, best.fractional)
            rounds = np.clip(WORK / (run.instance.pass_cost + 1), *ROUNDS)
            self._rounds = self.passes = math.ceil(rounds * run.effort)
        yield from self._until(run, WARM_LEAD if best.warm_started else self._rounds)

    def other_rounds(self, run: Run, best: Incumbent) -> Iterator[Bound]:
        return self._until(run, self._rounds)

    def _until(self, run: Run, rounds: int) -> Iterator[Bound]:
        while self.planes and not self.planes.converged and self._done < min(rounds, self._rounds):
            if self.planes.cuts.work > LP_WORK * run.effort:
                return
            try:
                self.planes.round(run)
            except ArithmeticError:  # The LP was beyond HiGHS. The bound so far stands.
                self.planes = None
                return
            self._done += 1
            yield Bound(self.planes.solution.optimum.bound, self.planes.solution)
            run.control.report(self._done / self._rounds, "Bounding the optimum")
