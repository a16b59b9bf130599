"""The best selection and the best bound on one problem, which close in on its optimum.

Every stage stops on a count of work and not on the clock, so a seed reproduces the answer.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from msm_core.engine.background import BackgroundBound
from msm_core.engine.bounds.relaxation import Relaxation
from msm_core.engine.bounds.sharpening import sharpen
from msm_core.engine.exact.proof import next_value, prove, prove_if_small
from msm_core.engine.greedy.group_cover import GroupCover, reach
from msm_core.engine.greedy.shortlist import greedy, shortlist
from msm_core.engine.greedy.steps import simple_bound
from msm_core.engine.run import Run, fairest
from msm_core.engine.search.pool import swap_pool
from msm_core.engine.search.swaps import improve
from msm_core.problems.base import State

BOUND_WORK = 3e8
BOUND_ROUNDS = (20, 100)
COSTLY_PASS, POOLED_WORK, POOLED_PASSES = 5e5, 2e9, (2, 8)
POOL = 400
FIRST_POOL_WORK = 1e11
"""The limit on the first picks' pool × the cost of a pass."""
LARGE_SAMPLE = 3e6
"""On a sample with more members, picks from a smaller one are only polished, from a small pool."""
MORE_POOLS, FAR = 3, 1.08
POLISH, MANY_COLORS = 0.35, 50
"""Picks from an earlier sample get this share of the swap search, and all with many colors."""
LEAD, HEAD_START = 6, 6
"""Steps of the bound before the swaps begin, and of the swaps before the bound goes on."""
TOLERANCE = 0.001
WIDE = 0.02
"""With a gap below this, the swap search gets less work in proportion."""


class Incumbent:
    """Each stage yields whenever `best` or `bound` may have changed; both hold at any moment.

    `bound` is for the problem's optimistic values. `earlier` is one on another sample. If it is
    `hasty`, a gap may be met by the picks as they are, so all the rounds of the bound come first.
    """

    def __init__(self, run: Run, earlier: Incumbent | None = None, hasty: bool = False) -> None:
        self.run, self._earlier = run, earlier
        self._lead = None if earlier is None or hasty else LEAD
        self._bound = run.problem.most_value if run.problem.frugal else simple_bound(run)
        self._best: State | None = None
        self._pass_work = 0.0
        self._pool_size = max(POOL, 4 * run.budget)
        self._warm_started = earlier is not None
        self._polishing = self._warm_started and run.problem.pass_cost > LARGE_SAMPLE
        self._small_pool = 40 + 2 * run.budget + 4 * run.colors
        if self._polishing:
            self._pool_size = min(self._pool_size, self._small_pool)
        self.relaxation: Relaxation | None = None
        self.reach: GroupCover | None = None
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
    def begun(self) -> bool:
        return self._best is not None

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

    def consider(self, state: State) -> Incumbent:
        """Takes a selection that was found elsewhere, if it is fairer."""
        self._best = fairest(self.best, state)
        return self

    def narrow(self, run: Run, effort: float, tolerance: float = TOLERANCE) -> Iterator[Incumbent]:
        """All stages. A gap of `tolerance` is not worth much work."""
        yield from self.search(run.part(0, 0.9), effort, tolerance, sharp=True)
        for _ in range(0 if self.run.problem.sampled else MORE_POOLS):
            # Better picks lead to a better pool, which a gap as wide as this is worth.
            if (before := self.value) * FAR < self.bound:
                yield from self._swap(run.part(0.9, 0.9), effort)
            if self.value == before:
                break
        yield from self.prove(run.part(0.9, 1), effort)

    def search(
        self, run: Run, effort: float, tolerance: float = TOLERANCE, sharp: bool = False
    ) -> Iterator[Incumbent]:
        """The bound leads until it can choose the pool, and then goes on beside the swaps.

        Picks from an earlier sample come with a relaxation that is nearly right. New ones are far
        from the best, so their swaps get a head start before the bound is sharpened down to them.
        """
        yield from self.begin(run.part(0, 0.1))
        aside = BackgroundBound(run)
        bounds = self._relax(aside.run.part(0, 0.7), effort, tolerance)
        leading = islice(bounds, self._lead)
        yield from self._lower(aside.now(run.part(0.1, 0.35), leading))
        swaps = self._swap(run.part(0.35, 0.8), effort)
        yield from islice(swaps, 1 if self._warm_started else HEAD_START)
        if self.settled:
            bounds = iter(())
        elif sharp and self.relaxation is not None and run.colors > 1:
            given = self.relaxation, self.value, tolerance, self._rounds(effort), effort
            bounds = chain(bounds, sharpen(aside.run.part(0.7, 1), *given))
        with aside.meanwhile(run.part(0.8, 1), bounds) as later:
            yield from swaps
            yield from self._lower(later, to_the_end=self._warm_started)

    def _lower(self, bounds: Iterator[float], to_the_end: bool = False) -> Iterator[Incumbent]:
        while (to_the_end or not self.settled) and (bound := next(bounds, None)) is not None:
            self._bound = min(self._bound, bound)
            yield self

    def begin(self, run: Run) -> Iterator[Incumbent]:
        """Makes greedy picks, unless there are picks."""
        if self._best is not None:
            return
        run.control.report(0, "Making first picks")
        affordable = max(FIRST_POOL_WORK / (run.problem.pass_cost + 1), self._small_pool)
        pool = shortlist(run, int(min(self._pool_size, affordable)))
        self._best = greedy(run, run.start.among(pool), pool)
        if not self.value:
            found = reach(run)
            self.reach = found if found.hopeless else None
            pool = np.union1d(pool, found.picks)
            picks = run.first(np.array([*dict.fromkeys([*found.picks, *pool])]))
            covering = run.start.among(pool).extended(picks[np.isin(picks, found.picks)])
            self._best = fairest(greedy(run, covering, pool), self._best)
        yield self

    def _relax(self, run: Run, effort: float, tolerance: float) -> Iterator[float]:
        """Sets up the relaxation, and gives its rounds."""
        if self.reach is not None:
            return iter(())
        earlier, self._earlier = self._earlier.relaxation if self._earlier else None, None
        high, elements = run.on(self.run.problem.optimistic), np.flatnonzero(run.allowed)
        self.relaxation = Relaxation(high, self.best, elements, earlier)
        work = self.best.pass_work() if len(elements) > 4 * self._pool_size else 0
        self._pass_work = work if work > COSTLY_PASS * (run.colors + 2) else 0
        if not self._pass_work:
            return self.relaxation.tighten(run, self.value, self._rounds(effort), tolerance)
        passes = math.ceil(np.clip(POOLED_WORK / self._pass_work, *POOLED_PASSES) * effort)
        # On a map the best prospects are neighbors, so half of the pool is drawn at random.
        drawn = run.rng.choice(elements, self._pool_size // 2, replace=False)
        pool = np.union1d(shortlist(run, self._pool_size // 2), drawn)
        return self.relaxation.tighten_by_pools(run, self.best, pool, passes, tolerance)

    def _rounds(self, effort: float) -> int:
        if self._pass_work:
            return int(BOUND_WORK / self._pass_work * effort)
        return math.ceil(
            np.clip(BOUND_WORK / (self.run.problem.pass_cost + 1), *BOUND_ROUNDS) * effort
        )

    def _swap(self, run: Run, effort: float) -> Iterator[Incumbent]:
        """Only its first step reads the relaxation."""
        picks = run.free_picks(self.best)
        pool = np.array(
            list(
                dict.fromkeys(
                    [*picks, *swap_pool(self.run, self.best, self.relaxation, self._pool_size)]
                )
            )
        )
        rounded = self._rounded(pool)
        yield self
        run = run.among(pool)
        known = run.start.extended(picks)
        starts = [known, known if self._polishing else greedy(run, run.start, pool, self.bound)]
        if rounded is not None:
            starts = [fairest(*starts), run.start.extended(rounded)]
        self._best = fairest(*starts)
        yield self
        starts.sort(key=lambda state: state is not self._best)
        gap = self.bound / self.value - 1 if self.value else math.inf
        share = np.clip(gap / WIDE, 0.1, 1)
        if self._warm_started:
            share *= np.clip(run.colors / MANY_COLORS, POLISH, 1)
        for better in improve(run, starts, pool, self.bound, effort * share):
            self._best = better
            yield self

    def _rounded(self, pool: np.ndarray) -> np.ndarray | None:
        """The selection nearest to the fractional one, which knows what each quota is worth."""
        quotas, budget = self.run.quotas, self.run.budget
        if quotas is None or self.relaxation is None or self._polishing:
            return None
        mass = self.relaxation.point[np.searchsorted(self.relaxation.elements, pool)]
        taken = quotas.among(pool).best(mass, budget, budget)
        assert taken is not None
        return pool[taken > 0]

    def prove(self, run: Run, effort: float | None) -> Iterator[Incumbent]:
        """Runs the MILP on the elements that a better selection can have: to its end, or if it is
        small, within the work of this effort."""
        if self.settled or self.relaxation is None:
            return
        run.control.report(0, "Closing the gap")
        high = run.on(self.run.problem.optimistic)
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
