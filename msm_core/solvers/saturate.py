"""Saturate (Krause et al. 2008) at a fixed budget: greedy on Σ_c min(f_c, guess)."""

import numpy as np

from msm_core.engine.greedy.lazy import LazyGains
from msm_core.engine.greedy.steps import capped_greedy, search_optimum
from msm_core.engine.run import Answer, Run


def solve(run: Run, guesses: int) -> Answer:
    first, equal_weights = LazyGains(run), np.ones(run.colors)
    return Answer(
        search_optimum(run, guesses, lambda _, cap: capped_greedy(first.copy(), equal_weights, cap))
    )
