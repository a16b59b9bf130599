"""The best selection and the best bound on one problem, which close in on its optimum.

Every stage stops on a count of work and not on the clock, so a seed reproduces the answer.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from msm_core.engine.greedy import simple_bound
from msm_core.engine.proof import next_value, prove, prove_if_small
from msm_core.engine.reach import Reach, reach
from msm_core.engine.relaxation import Relaxation
from msm_core.engine.run import Run, fairest
from msm_core.engine.sharpening import sharpen
from msm_core.engine.shortlist import greedy, shortlist
from msm_core.engine.swaps.pool import swap_pool
from msm_core.engine.swaps.search import improve
from msm_core.problems.base import State

BOUND_WORK = 3e8
BOUND_ROUNDS = (20, 100)
COSTLY_PASS, POOLED_WORK, POOLED_PASSES = 5e5, 2e9, (2, 8)
POOL = 400
LARGE_SAMPLE = 3e6
"""On a sample with more members, picks from a smaller one are only polished, from a small pool."""
MORE_POOLS, FAR = 3, 1.08
POLISH, MANY_COLORS = 0.35, 50
"""Picks from an earlier sample get this share of the swap search, and all with many colors."""
TOLERANCE = 0.001
WIDE = 0.02
"""With a gap below this, the swap search gets less work in proportion."""


class Bracket:
    """Each stage yields whenever `best` or `bound` may have changed; both hold at any moment.

    `bound` is for the problem's hopeful values. `earlier` is a bracket on another sample.
    """

    def __init__(self, run: Run, earlier: Bracket | None = None) -> None:
        self.run, self._earlier = run, earlier
        self._hopeful = run.problem.hopeful
        self._high = run.on(self._hopeful)
        self._bound = run.problem.most_value if run.problem.frugal else simple_bound(run)
        self._best: State | None = None
        self._pass_work = 0.0
        self._pool_size = max(POOL, 4 * run.budget)
        self._seasoned = earlier is not None
        self._polishing = self._seasoned and run.problem.pass_cost > LARGE_SAMPLE
        if self._polishing:
            self._pool_size = min(self._pool_size, 40 + 2 * run.budget + 4 * run.colors)
        self.relaxation: Relaxation | None = None
        self.reach: Reach | None = None
        """Set if it is proven that the optimum is 0."""
        if earlier is not None:
            self._best, self.reach = run.start.extended(run.free_picks(earlier.best)), earlier.reach

    @property
    def best(self) -> State:
        """Before any selection is complete, it has the elements with the best prospects."""
        return self._best or self.run.start.extended(
            self.run.first(shortlist(self.run, self.run.budget))
        )

    @property
    def value(self) -> float:
        return float(self.best.values.min())

    @property
    def bound(self) -> float:
        if self.reach is not None:
            return 0.0
        return math.floor(self._bound + 1e-6) if self.run.problem.whole_values else self._bound

    @property
    def settled(self) -> bool:
        """Whether the best selection is proven optimal."""
        return self.bound <= self.value or self.bound < next_value(self.run, self.value)

    def consider(self, state: State) -> Bracket:
        """Takes a selection that was found elsewhere, if it is fairer."""
        self._best = fairest(self.best, state)
        return self

    def narrow(self, run: Run, effort: float, tolerance: float = TOLERANCE) -> Iterator[Bracket]:
        """All stages. A gap of `tolerance` is not worth much work."""
        yield from self.search(run.part(0, 0.75), effort, tolerance)
        yield from self._sharpen(run.part(0.75, 0.9), effort, tolerance)
        for _ in range(0 if self.run.problem.sampled else MORE_POOLS):
            # Better picks lead to a better pool, which a gap as wide as this is worth.
            if (before := self.value) * FAR < self.bound:
                yield from self._swap(run.part(0.9, 0.9), effort)
            if self.value == before:
                break
        yield from self.prove(run.part(0.9, 1), effort)

    def search(self, run: Run, effort: float, tolerance: float = TOLERANCE) -> Iterator[Bracket]:
        yield from self.begin(run.part(0, 0.1))
        yield from self._relax(run.part(0.1, 0.5), effort, tolerance)
        yield from self._swap(run.part(0.5, 1), effort)

    def begin(self, run: Run) -> Iterator[Bracket]:
        """Makes greedy picks, unless there are picks."""
        if self._best is not None:
            return
        run.control.report(0, "Making first picks")
        pool = shortlist(run, self._pool_size)
        self._best = greedy(run, run.start.among(pool), pool)
        if not self.value:
            found = reach(run)
            self.reach = found if found.hopeless else None
            pool = np.union1d(pool, found.picks)
            picks = run.first(np.array([*dict.fromkeys([*found.picks, *pool])]))
            covering = run.start.among(pool).extended(picks[np.isin(picks, found.picks)])
            self._best = fairest(greedy(run, covering, pool), self._best)
        yield self

    def _relax(self, run: Run, effort: float, tolerance: float) -> Iterator[Bracket]:
        if self.reach is not None:
            return
        earlier = self._earlier.relaxation if self._earlier else None
        self._earlier = None
        self.relaxation = Relaxation(self._high, self.best, np.flatnonzero(run.allowed), earlier)
        work = self.best.pass_work() if run.allowed.sum() > 4 * self._pool_size else 0
        self._pass_work = work if work > COSTLY_PASS * (run.colors + 2) else 0
        if self._pass_work:
            passes = math.ceil(np.clip(POOLED_WORK / self._pass_work, *POOLED_PASSES) * effort)
            # On a map the best prospects are neighbors, so half of the pool is drawn at random.
            drawn = run.rng.choice(self.relaxation.elements, self._pool_size // 2, replace=False)
            pool = np.union1d(shortlist(run, self._pool_size // 2), drawn)
            bounds = self.relaxation.tighten_by_pools(run, self.best, pool, passes, tolerance)
        else:
            bounds = self.relaxation.tighten(run, self.value, self._rounds(effort), tolerance)
        for bound in bounds:
            self._bound = min(self._bound, bound)
            yield self
            if self.settled:
                return

    def _rounds(self, effort: float) -> int:
        if self._pass_work:
            return int(BOUND_WORK / self._pass_work * effort)
        return math.ceil(
            np.clip(BOUND_WORK / (self.run.problem.pass_cost + 1), *BOUND_ROUNDS) * effort
        )

    def _swap(self, run: Run, effort: float) -> Iterator[Bracket]:
        picks = run.free_picks(self.best)
        pool = np.array(
            list(
                dict.fromkeys(
                    [*picks, *swap_pool(self.run, self.best, self.relaxation, self._pool_size)]
                )
            )
        )
        run = run.among(pool)
        known = run.start.extended(picks)
        starts = [known, known if self._polishing else greedy(run, run.start, pool, self.bound)]
        if run.quotas is not None and self.relaxation is not None and not self._polishing:
            starts = [fairest(*starts), self._rounded(run, pool)]
        self._best = fairest(*starts)
        yield self
        starts.sort(key=lambda state: state is not self._best)
        gap = self.bound / self.value - 1 if self.value else math.inf
        share = np.clip(gap / WIDE, 0.1, 1)
        if self._seasoned:
            share *= np.clip(run.colors / MANY_COLORS, POLISH, 1)
        for better in improve(run, starts, pool, self.bound, effort * share):
            self._best = better
            yield self

    def _rounded(self, run: Run, pool: np.ndarray) -> State:
        """The selection nearest to the fractional one, which knows what each quota is worth."""
        assert run.quotas is not None and self.relaxation is not None
        mass = self.relaxation.point[np.searchsorted(self.relaxation.elements, pool)]
        taken = run.quotas.among(pool).best(mass, run.budget, run.budget)
        assert taken is not None
        return run.start.extended(pool[taken > 0])

    def _sharpen(self, run: Run, effort: float, tolerance: float) -> Iterator[Bracket]:
        if self.settled or self.relaxation is None or run.colors == 1:
            return
        for bound in sharpen(run, self.relaxation, self.value, tolerance, self._rounds(effort)):
            self._bound = min(self._bound, bound)
            yield self

    def prove(self, run: Run, effort: float | None) -> Iterator[Bracket]:
        """Runs the MILP on the elements that a better selection can have: to its end, or if it is
        small, within the work of this effort."""
        if self.settled or self.relaxation is None:
            return
        run.control.report(0, "Closing the gap")
        high = self._high.under(run.control)
        best = high.start.extended(run.free_picks(self.best))
        better = next_value(run, float(best.values.min()))
        pool = self.relaxation.elements[self.relaxation.contenders(better)]
        if len(pool) < run.budget or self.bound < better:
            self._bound = min(self._bound, float(best.values.min()))
            yield self
            return
        steps = (
            prove(high, best, self.bound, pool)
            if effort is None
            else prove_if_small(high, best, self.bound, pool, effort)
        )
        for found, self._bound in steps:
            if found is not best:
                self._best = fairest(self.best, run.start.extended(run.free_picks(found)))
            yield self
        if not self.settled:
            run.control.check()
