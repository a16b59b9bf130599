"""The sampling rounds of influence: independent samples, each sized by what the last one showed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from msm_core.problems.confidence import LAST_MISS, early_miss
from msm_core.problems.influence.estimate import Estimate, SampleRequest
from msm_core.problems.influence.sample_sizes import LEAST_LIMIT, LEAST_SETS, best_plan
from msm_core.problems.instance import Instance
from msm_core.problems.sampler import Found, Round, SampleLimits
from msm_core.runtime import memory
from msm_core.runtime.progress import Control
from msm_core.runtime.repeatable import dot

FIRST_SETS = 30_000
"""The sets of the first sample. They take milliseconds, and are enough to plan the next one."""
GROWTH = 12
"""A sample has so many times the work of the one before, or up to twice that if it is then the
last. So the earlier ones cost little, and each is still planned from a sample not far from its
size."""
SMALL_WORK = 3e6
"""A sample of so many visited nodes takes about a tenth of a second, and is allowed in any case."""
FIRST_EFFORT, EARLY_EFFORT = 0.05, 0.2
"""The shares of the search effort for the first sample, and for the others before the last. Their
picks are only a start for the next search."""
CERTIFYING_SHARE, CERTIFYING_WORK = (0.004, 0.4), 1e7
"""Samples that only certify picks get the share observations / `CERTIFYING_WORK` of the usual work,
within these ends. So they cost about what the search on the picks' own sample did."""
BYTES_A_NODE = 12
"""The memory for each visited node: four bytes as drawn, and two copies while tables are built."""


@dataclass(frozen=True)
class GrowingSamples:
    """`draw` makes a sample, given the picks so far. `samples` is the problem's own setting."""

    problem: Instance
    draw: Callable[[SampleRequest, Control, list[int]], Estimate]
    limits: SampleLimits
    samples: int | None

    def rounds(self, control: Control, found: Callable[[], Found]) -> Iterator[Round]:
        problem, limits = self.problem, self.limits
        if self.samples is None and not limits.own_sample:
            yield from self._fresh_rounds(limits, control, found)
            return
        # A bound on the sample that chose the picks says nothing about the truth.
        yield Round(problem, problem, problem, lambda bound: 1.0, control.part(0, 0.6))
        observations = (self.samples or math.inf) * len(problem.ids)
        share = float(np.clip(observations / CERTIFYING_WORK, *CERTIFYING_SHARE))
        limits = SampleLimits(share * limits.most_work, limits.error / share**0.5, limits.gap)
        for each in self._fresh_rounds(limits, control.part(0.6, 1), found):
            yield replace(each, effort=share * each.effort, chooses_picks=False)

    def _fresh_rounds(
        self, limits: SampleLimits, control: Control, found: Callable[[], Found]
    ) -> Iterator[Round]:
        colors = len(self.problem.colors)
        counts = np.full(colors, max(FIRST_SETS // colors, LEAST_SETS))
        request = SampleRequest(
            0, counts, np.full(colors, LEAST_LIMIT / 2), LEAST_LIMIT, early_miss(0), 0
        )
        # The first sample cannot be cancelled, so that an early stop has something to return.
        sample = self.draw(request, control.part(0, 0.01).unstoppable(), [])
        yield _round(sample, control.part(0.01, 0.05), FIRST_EFFORT, thorough=False)
        control, number, last = control.part(0.05, 1), 0, False

        while not last:
            number, plan = number + 1, best_plan(sample, found(), limits)
            work = min(plan.work, max(GROWTH * sample.work.sum(), SMALL_WORK))
            last = work > plan.work / 2
            request = (
                plan.request(number, plan.work, LAST_MISS) if last else plan.request(number, work)
            )
            end = 0.95 if last else min(0.5, 0.05 + work / limits.most_work)
            sample = self._drawn(request, control.part(0, 0.3 * end), found())
            yield _round(sample, control.part(0.3 * end, end), 1 if last else EARLY_EFFORT, last)
            control = control.part(end, 1)

        # A gap that is still open may yield to one more sample. That leaves the picks alone, so it
        # can only narrow the gap. It has a smaller chance to fail, and under three times the work
        # would not make up for that.
        if limits.gap is not None:
            plan = best_plan(sample, found(), limits)
            work = max(plan.work_for(limits.gap, found().bound), 3 * sample.work.sum())
            if work <= limits.most_work and memory.room_for(2 * BYTES_A_NODE * work) == 1:
                sample = self._drawn(plan.request(number + 1, work), control.part(0, 0.5), found())
                larger = _round(sample, control.part(0.5, 1), EARLY_EFFORT, thorough=True)
                yield replace(larger, chooses_picks=False)

    def _drawn(self, request: SampleRequest, control: Control, so_far: Found) -> Estimate:
        size = BYTES_A_NODE * dot(request.counts, request.costs)
        memory.require(size, "The sample", "Lower the effort.")
        return self.draw(request, control, so_far.picks)


def _round(sample: Estimate, control: Control, effort: float, thorough: bool) -> Round:
    views = sample, sample.optimistic, sample.as_drawn
    return Round(*views, sample.certified, control, effort, thorough)
