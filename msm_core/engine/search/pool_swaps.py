"""The `Improver`s that swap picks for other elements of a pool."""

from collections.abc import Iterator

import numpy as np

from msm_core.engine.greedy.shortlist import greedy, pool_size
from msm_core.engine.incumbent import WIDE_GAP, Incumbent
from msm_core.engine.leximin import fairest
from msm_core.engine.run import Run
from msm_core.engine.search.pool import swap_pool
from msm_core.engine.search.swaps import Swaps
from msm_core.problems.instance import State

FULL_GAP, LEAST_SHARE = 0.02, 0.1
"""Below this gap there is little left to find, so the swaps get less work in proportion, but at
least this share."""
WARM_SHARE, MANY_COLORS = 0.35, 50
"""Picks carried over from an earlier sample are already good, so they get 35% of the usual swap
work. The share rises to 100% at 50 colors, where a new sample reorders the colors more."""
LARGE_SAMPLE = 3e6
"""On a sample with more set members, such picks also get a small pool and no second start. Building
the table would otherwise take longer than the swaps."""
MORE_POOLS = 3
"""The further pools that are tried while the gap is wide. Each costs as much as the first."""


def pool_swaps(run: Run, best: Incumbent) -> Iterator[State]:
    """Tabu search on one pool, from the incumbent and from a second start. For functions with no
    table of offers, `Swaps` tries plain swaps with all elements instead."""
    brief = best.warm_started and run.instance.pass_cost > LARGE_SAMPLE
    pool = swap_pool(run, best, pool_size(run, small=brief))
    run = run.among(pool)
    known = run.adopted(best.state)
    starts = [known, known if brief else greedy(run, run.start, pool, best.bound)]
    if run.feasible.has_quotas and best.fractional and not brief:
        # Greedy picks ignore what they use up of a quota, and the LP does not.
        mass = best.fractional.mass[np.searchsorted(best.fractional.elements, pool)]
        starts = [
            fairest(*starts),
            run.start.extended(pool[run.feasible.among(pool).nearest(mass)]),
        ]
    yield (first := fairest(*starts))
    starts.sort(key=lambda state: state is not first)

    share = np.clip(best.gap / FULL_GAP, LEAST_SHARE, 1)
    if best.warm_started:
        share *= np.clip(run.colors / MANY_COLORS, WARM_SHARE, 1)
    yield from Swaps(run, starts, pool).improve(run, starts, best.bound, run.effort * share)


def swaps_in_new_pools(run: Run, best: Incumbent) -> Iterator[State]:
    """Better picks lead to a better pool, so this goes on as long as it finds some."""
    for done in range(MORE_POOLS):
        before = best.value
        if best.bound and best.gap > WIDE_GAP:
            yield from pool_swaps(run.part(done / MORE_POOLS, (done + 1) / MORE_POOLS), best)
        if best.value == before:
            return
