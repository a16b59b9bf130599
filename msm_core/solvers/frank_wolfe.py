"""Continuous Frank–Wolfe for fair influence, after Tsang et al. (2019).

F_c is the multilinear extension on the samples. Each step moves x toward the direction v that
maximizes min_c (F_c(x) + v · ∇F_c(x)). That LP is solved exactly, which makes their search for
a threshold unnecessary. Of several roundings the best is kept, as LP Greedy keeps its best run.
"""

import numpy as np

from msm_core.engine.leximin import fairest
from msm_core.engine.lp.cuts import Cuts, Rows
from msm_core.engine.lp.rounding import pipage_round
from msm_core.engine.run import Answer, Run
from msm_core.problems.coverage import CoverageState
from msm_core.problems.instance import State


def solve(run: Run, steps: int, repetitions: int) -> Answer:
    assert isinstance(run.start, CoverageState)
    allowed = run.elements
    mass, likely = np.zeros(len(allowed)), np.arange(run.budget)
    for step in range(steps):
        run.control.report(step / steps, f"Step {step + 1} of {steps}")
        mean = run.start.in_expectation(allowed[mass > 0], mass[mass > 0])
        gradients = run.color_gains(mean, allowed).T / (1 - mass)
        scale = run.start.values.min(), gradients.max(axis=1).min()
        lp = Cuts(run.feasible.among(allowed), run.colors, likely, *scale)
        lp.add(Rows(np.arange(run.colors), mean.values, gradients))
        direction = lp.solve(run.control).mass
        mass += direction / steps
        likely = np.flatnonzero(direction)
    best: list[State] = []
    for _ in range(repetitions):
        run.control.check()
        best = [fairest(*best, run.start.extended(allowed[pipage_round(mass, run.rng)]))]
    return Answer(best[0])
