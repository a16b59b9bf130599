"""Elements drawn uniformly at random."""

import numpy as np

from msm_core.engine.run import Answer, Run


def solve(run: Run) -> Answer:
    allowed = np.flatnonzero(run.allowed)
    drawn = run.rng.choice(allowed, len(allowed) if run.quotas else run.budget, replace=False)
    return Answer(run.start.extended(run.first(drawn)))
