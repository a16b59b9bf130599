"""The nodes of highest degree: out-degree for influence, and summed over the layers for cover."""

import numpy as np

from msm_core.engine.run import Answer, Run


def solve(run: Run) -> Answer:
    allowed = run.elements
    ranked = allowed[
        np.lexsort((-run.problem.degrees[allowed], np.isin(allowed, run.problem.spare)))
    ]
    return Answer(run.start.extended(run.feasible.first(ranked)))
