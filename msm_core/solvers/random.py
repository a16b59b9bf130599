"""Elements drawn uniformly at random."""

import numpy as np

from msm_core.engine.run import Answer, Run


def solve(run: Run) -> Answer:
    picks = run.rng.choice(np.flatnonzero(run.allowed), run.budget, replace=False)
    return Answer(run.start.extended(picks))
