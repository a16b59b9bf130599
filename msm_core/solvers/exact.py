"""The optimum by a MILP, after `auto`'s search and without the elements its bound rules out."""

import math
from collections.abc import Iterator

import numpy as np

from msm_core.engine.incumbent import Incumbent
from msm_core.engine.run import Answer, Run
from msm_core.problems.offers import FacilityState
from msm_core.runtime.errors import InputError
from msm_core.solvers.sampling_rounds import certify
from msm_core.solvers.stopping import follow

SECONDS = 60
MOST_ENTRIES = 2_000_000
MOST_UNMERGED = 30_000_000
"""A table up to this size is written out, to see how small it is once equal items are one."""
MOST_ELEMENTS = 2_000
"""For objectives that are only known through their evaluations."""


def solve(run: Run) -> Answer:
    _check_size(run)
    if run.control.deadline == math.inf:
        run = run.under(run.control.within(SECONDS))
    return follow(run, _steps(run))


def _steps(run: Run) -> Iterator[Incumbent]:
    yield (bracket := Incumbent(run))
    yield from bracket.search(run.part(0, 0.3), effort=1, tolerance=0)
    yield from certify(run.part(0.3, 0.4), effort=1, gap=None)
    yield from bracket.prove(run.part(0.4, 1), effort=None)


def _check_size(run: Run) -> None:
    allowed = np.flatnonzero(run.allowed)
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
