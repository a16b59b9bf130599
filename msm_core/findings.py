"""What a selection's picks do one by one, and what the usual choice would have done."""

import numpy as np

from msm_core.engine.constraints import limits_of
from msm_core.problems.base import Problem
from msm_core.progress import Control
from msm_core.record import Findings, RunRecord
from msm_core.solving import solve


def findings(problem: Problem, run: RunRecord, control: Control) -> Findings:
    """Sampled values are the run's own, less the share that a pick adds on the solver's sample."""
    result, picks = run.result, run.picks.tolist()
    usual = solve(
        problem,
        result.budget,
        "degree",
        progress=control.part(0, 0.8).saying("Measuring what each pick does"),
        cancel=control.cancel,
        **limits_of(result),
    )
    start = problem.start()
    whole, rest = start.extended(picks).tallies, np.empty((len(picks), len(start.tallies)))
    for place, state in enumerate(start.each_left_out(picks)):
        control.check()
        rest[place] = state.tallies
    values = np.array(list(result.values.values()))
    kept = values * _share(problem.by_color(rest), problem.by_color(whole))
    kept_total = result.total * _share(problem.in_total(rest), problem.in_total(whole))[:, 0]
    losses = (values - kept) * [run.sizes.get(group, 1) for group in result.values]
    return Findings(
        usual=usual,
        reaches=[problem.colors[each.argmax()] if each.max() > 0 else "" for each in losses],
        total_without=kept_total.tolist(),
        objective_without=kept.min(axis=1).tolist(),
    )


def _share(parts: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.divide(parts, whole, out=np.ones(parts.shape), where=whole > 0)
