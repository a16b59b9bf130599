"""Udwani's (1 - 1/e)² algorithm (2018), without its pre-processing, as the paper runs it."""

import math

import numpy as np

from msm_core.engine.greedy.lazy import LazyGains
from msm_core.engine.greedy.steps import capped_greedy, search_optimum
from msm_core.engine.lp.rounding import swap_round
from msm_core.engine.run import Answer, Run
from msm_core.problems.instance import State

STEP = 0.1
"""The step size, on values divided by the guess. It is about √(ln k / rounds), the usual choice."""


def solve(run: Run, rounds: int, guesses: int) -> Answer:
    first = LazyGains(run)

    def attempt(part: Run, guess: float) -> State:
        color_weights, selections = np.full(run.colors, 1 / run.colors), []
        for done in range(rounds):
            part.control.report(done / rounds, f"Round {done + 1} of {rounds} at {guess:.4g}")
            state = capped_greedy(first.copy(), color_weights, guess)
            selections.append(run.free_picks(state))
            reached = np.minimum(state.values / guess, 1) if guess else 1
            color_weights = color_weights * (1 - STEP * (reached - (1 - 1 / math.e)))
            color_weights /= color_weights.sum()
        return run.start.extended(swap_round(selections, run.rng))

    return Answer(search_optimum(run, guesses, attempt))
