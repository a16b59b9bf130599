"""The nodes of highest degree: out-degree for influence, and summed over the layers for cover."""

import numpy as np

from msm_core.engine.run import Answer, Run


def solve(run: Run) -> Answer:
    allowed = np.flatnonzero(run.allowed)
    ranked = allowed[np.argsort(-run.problem.degrees[allowed], kind="stable")]
    return Answer(run.start.extended(ranked[: run.budget]))
