"""The sampling rounds of influence: independent samples, each sized by what the last one showed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from msm_core.problems.confidence import CLOSER_MISS, EARLY_SAMPLES, LAST_MISS, early_miss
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
        if limits.tightening:  # It makes do with the memory that there is, since it has an answer.
            room = memory.room_for(2 * BYTES_A_NODE * limits.most_work)
            limits = limits._replace(most_work=room * limits.most_work)
        if self.samples is None and not limits.own_sample:
            yield from self._fresh_rounds(limits, control, found)
            return
        if limits.tightening:
            yield Round(problem, problem, problem, lambda _: 1.0, control.part(0, 0.1), 0, False)
            for each in self._fresh_rounds(limits, control.part(0.1, 1), found):
                yield replace(each, chooses_picks=False)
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
        # Samples that tighten a certificate are numbered after those that made it.
        first, last_miss = (EARLY_SAMPLES + 1, CLOSER_MISS) if limits.tightening else (0, LAST_MISS)
        costs = np.full(colors, LEAST_LIMIT / 2)
        request = SampleRequest(first, counts, costs, LEAST_LIMIT, early_miss(0), 0)
        # The first sample cannot be cancelled, so that an early stop has something to return.
        sample = self.draw(request, control.part(0, 0.01).unstoppable(), [])
        yield _early_round(sample, control.part(0.01, 0.05), FIRST_EFFORT, limits)
        control = control.part(0.05, 1)

        for number in range(1, EARLY_SAMPLES + 1):
            plan = best_plan(sample, found(), limits)
            work = min(plan.work, max(GROWTH * sample.work.sum(), SMALL_WORK))
            if work > plan.work / 2 or number == EARLY_SAMPLES:
                break
            end = min(0.5, 0.05 + work / limits.most_work)
            request = plan.request(first + number, work, early_miss(number))
            sample = self._drawn(request, control.part(0, 0.3 * end), found())
            yield _early_round(sample, control.part(0.3 * end, end), EARLY_EFFORT, limits)
            control = control.part(end, 1)

        request = plan.request(first + number, plan.work, last_miss)
        sample = self._drawn(request, control.part(0, 0.3), found())
        yield _round(sample, control.part(0.3, 1))

    def _drawn(self, request: SampleRequest, control: Control, so_far: Found) -> Estimate:
        size = BYTES_A_NODE * dot(request.counts, request.costs)
        memory.require(size, "The sample", "Lower the effort.")
        return self.draw(request, control, so_far.picks)


def _round(sample: Estimate, control: Control) -> Round:
    return Round(sample, sample.optimistic, sample.as_drawn, sample.certified, control)


def _early_round(sample: Estimate, control: Control, effort: float, limits: SampleLimits) -> Round:
    early = replace(_round(sample, control), effort=effort, thorough=False)
    # The first run's early samples have used up their chance to fail.
    return replace(early, certify=lambda _: 1.0) if limits.tightening else early
