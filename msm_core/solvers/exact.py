"""The optimum by a MILP, after `auto`'s search and without the elements its bound rules out."""

import math
from dataclasses import replace

import numpy as np

from msm_core.engine.offers import table_size
from msm_core.engine.run import Answer, Run
from msm_core.errors import InputError
from msm_core.problems.base import FacilityState
from msm_core.solvers.auto import Record

SECONDS = 60
MOST_ENTRIES = 2_000_000
MOST_ELEMENTS = 2_000
"""For objectives that are only known through their evaluations."""


def solve(run: Run) -> Answer:
    _check_size(run)
    if run.control.deadline == math.inf:
        run = replace(run, control=run.control.within(SECONDS))

    def stages(record: Record) -> None:
        record.search(run.part(0, 0.3), effort=1)
        record.prove(run.part(0.3, 1), effort=None)

    return Record(run).after(stages)


def _check_size(run: Run) -> None:
    allowed = np.flatnonzero(run.allowed)
    if isinstance(run.start, FacilityState):
        size, most, unit = table_size(run.start, allowed), MOST_ENTRIES, "coefficients"
    else:
        size, most, unit = len(allowed), MOST_ELEMENTS, "elements"
    if size > most:
        fewer = ", or set fewer samples" if run.problem.sampled else ""
        raise InputError(
            f"This is too large for exact: its MILP would have about {size:,.0f} {unit}, and the "
            f"limit is {most:,}. Use auto, which also gives a bound{fewer}."
        )
