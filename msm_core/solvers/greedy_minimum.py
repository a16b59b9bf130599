"""Greedy Minimum: each pick is the best one for the color with the least value."""

from msm_core.engine.greedy.lazy import LazyGains
from msm_core.engine.greedy.steps import pick_for_worst, spend
from msm_core.engine.run import Answer, Run


def solve(run: Run) -> Answer:
    return Answer(spend(LazyGains(run), pick_for_worst))
