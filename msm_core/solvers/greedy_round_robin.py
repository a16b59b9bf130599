"""Greedy Round Robin (Udwani 2018): pick i is the best one for color i mod k."""

import numpy as np

from msm_core.engine.greedy.lazy import LazyGains
from msm_core.engine.greedy.steps import pick_for_first, spend
from msm_core.engine.run import Answer, Run


def solve(run: Run) -> Answer:
    def next_turn(lazy: LazyGains) -> int:
        turn = run.budget - lazy.picks_left
        return pick_for_first(lazy, np.roll(np.arange(run.colors), -turn))

    return Answer(spend(LazyGains(run), next_turn))
