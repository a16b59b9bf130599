"""The default solver: greedy picks improved by swaps, with a bound on the true optimum.

docs/algorithms.md explains the steps. A new move is an `Improver` and a new bound is a `Bounder`,
each with one line in `search`.
"""

from dataclasses import replace
from functools import partial

from msm_core.engine.bounds.relaxation import Relaxation
from msm_core.engine.bounds.sharpening import sharpening, sharpening_if_wide
from msm_core.engine.driver import Driver
from msm_core.engine.exact.proof import prove_if_small
from msm_core.engine.greedy.group_cover import cover_groups
from msm_core.engine.greedy.start import greedy_start
from msm_core.engine.run import Answer, Run
from msm_core.engine.search.all_swaps import AllSwaps
from msm_core.engine.search.pool_swaps import pool_swaps, swaps_in_new_pools
from msm_core.solvers.auto.capped import with_the_rest_searched
from msm_core.solvers.auto.other_solvers import other_solvers
from msm_core.solvers.auto.params import AutoParams


def solve(run: Run, effort: float, gap: float | None) -> Answer:
    params = AutoParams.of(effort, gap)
    run = replace(run, effort=params.effort)
    first = _all_rounds(run, params)
    if not first.finished:
        return first.answer
    again = AutoParams.of(effort, gap=None)
    return with_the_rest_searched(run, first.answer, lambda rest: _all_rounds(rest, again).answer)


def _all_rounds(run: Run, params: AutoParams) -> Driver:
    with Driver(run, params.stop) as driver:
        for round in driver.rounds(run.problem.sampler(params.sample_limits)):
            search(driver, round.thorough, params.sample_limits.gap)
    return driver


def search(driver: Driver, thorough: bool, gap: float | None = None) -> None:
    """Narrows the gap on one instance: the problem itself, or one sample of it."""
    relaxation, all_swaps = Relaxation(early_bound=gap is not None), AllSwaps()
    driver.improve(greedy_start)
    driver.close(cover_groups)
    driver.improve(other_solvers)
    driver.tighten(relaxation.first_rounds)
    if not thorough:
        driver.improve(pool_swaps, beside=[relaxation.other_rounds])
        return
    driver.improve(pool_swaps, beside=[relaxation.other_rounds, partial(sharpening, relaxation)])
    driver.improve(swaps_in_new_pools)
    driver.improve(all_swaps.anneal)
    driver.tighten(partial(sharpening_if_wide, relaxation))
    driver.close(prove_if_small)
    driver.improve(all_swaps.polish)
