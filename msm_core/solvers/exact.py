"""The optimum by a MILP, after `auto`'s search and without the elements its bound rules out."""

import math
from dataclasses import replace

from msm_core.engine.driver import Driver
from msm_core.engine.exact.proof import prove
from msm_core.engine.run import Answer, Run
from msm_core.problems.offers import FacilityState
from msm_core.runtime.errors import InputError
from msm_core.solvers.auto import search
from msm_core.solvers.auto.params import AutoParams

SECONDS = 60
"""The time limit if none is given, since a MILP can run for days."""
MOST_ENTRIES = 2_000_000
"""The most coefficients of the MILP. With more, HiGHS does not get past its root in that time."""
MOST_UNMERGED = 30_000_000
"""A table up to this size, about 1 GB, is written out to see how small merging equal items makes
it."""
MOST_ELEMENTS = 2_000
"""For objectives that are only known through their evaluations. Each cut evaluates them all."""


def solve(run: Run) -> Answer:
    _check_size(run)
    if run.control.deadline == math.inf:
        run = replace(run, control=run.control.within(SECONDS))
    limits = AutoParams.of(effort=1, gap=None).sample_limits._replace(own_sample=True)
    with Driver(run) as driver:
        for round in driver.rounds(run.problem.sampler(limits)):
            search(driver, round.thorough)
        driver.close(prove)
    return driver.answer


def _check_size(run: Run) -> None:
    allowed = run.elements
    if isinstance(run.start, FacilityState):
        size, most, unit = run.start.table_size(allowed), MOST_ENTRIES, "coefficients"
        if most < size <= MOST_UNMERGED:
            size = run.start.table(allowed, run.control.unstoppable()).offers.nnz
    else:
        size, most, unit = len(allowed), MOST_ELEMENTS, "elements"
    if size > most:
        fewer = ", or set fewer samples" if run.problem.sampled else ""
        raise InputError(
            f"This is too large for exact: its MILP would have about {size:,.0f} {unit}, and the "
            f"limit is {most:,}. Use auto, which also gives a bound{fewer}."
        )
