"""The fairness-blind greedy (Nemhauser, Wolsey and Fisher 1978) on everyone's total."""

import numpy as np

from msm_core.engine.greedy.lazy import LazyGains
from msm_core.engine.greedy.steps import spend
from msm_core.engine.run import Answer, Run


def solve(run: Run) -> Answer:
    def largest_gain(lazy: LazyGains) -> int:
        element = lazy.best(np.ones(1))
        return lazy.first_open() if element is None else element

    return Answer(spend(LazyGains(run, total=True), largest_gain))
