"""The first selection of a search."""

from collections.abc import Iterator

import numpy as np

from msm_core.engine.greedy.shortlist import greedy, pool_size, shortlist
from msm_core.engine.incumbent import Incumbent
from msm_core.engine.run import Run
from msm_core.problems.instance import State

WORK = 1e11
"""The limit on the first pool × the cost of a pass. It shrinks the pool only on networks with
millions of edges, where one gain takes milliseconds."""


def greedy_start(run: Run, best: Incumbent) -> Iterator[State]:
    """An `Improver`: greedy picks from a shortlist, unless there are picks already."""
    if not best.complete:
        run.control.report(0, "Making first picks")
        pool = first_pool(run)
        yield greedy(run, run.start.among(pool), pool)


def first_pool(run: Run) -> np.ndarray:
    affordable = max(WORK / (run.instance.pass_cost + 1), pool_size(run, small=True))
    return shortlist(run, int(min(pool_size(run), affordable)))
