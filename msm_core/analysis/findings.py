"""What a selection's picks do one by one, and what the usual choice would have done."""

import numpy as np

from msm_core.analysis.record import AtProbability, Findings, RunRecord
from msm_core.analysis.wrong_probability import Sensitivity
from msm_core.constraints.limits import limits_of
from msm_core.problems.base import Problem
from msm_core.runtime.progress import Control
from msm_core.solving import solve


def findings(problem: Problem, run: RunRecord, control: Control) -> Findings:
    """Sampled values are the run's own, less the share that a pick adds on the solver's sample."""
    result, picks = run.result, run.picks.tolist()
    step = control.part(0, 0.8).saying("Measuring what each pick does")
    usual = solve(
        problem, result.budget, "degree", progress=step, cancel=control.cancel, **limits_of(result)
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
        distances=mean_distances(problem, run),
    )


def mean_distances(problem: Problem, run: RunRecord) -> dict[str, list[float | None]]:
    """With lengths or a reach: each group's mean distance before and after, over its people who
    have a path, or None if nobody has."""
    distance, measure = run.spec.declared.distance, run.spec.declared.node_measure
    if distance is None or measure is None or run.groups is None:
        return {}
    if (distance.column, distance.reach) == (None, None) or run.spec.declared.words.cutoff:
        return {}
    members, means = run.groups.membership().T.tocsr(), []
    for lengths in map(getattr(problem, measure.method), ([], run.result.selected)):
        finite = np.isfinite(lengths)
        sums, people = members @ np.where(finite, lengths, 0), members @ (1.0 * finite)
        means.append([float(s / n) if n else None for s, n in zip(sums, people, strict=True)])
    return {name: [means[0][at], means[1][at]] for at, name in enumerate(run.groups.names)}


def probabilities_near(probability: float) -> list[float]:
    """The probabilities to try beside this one: from half of it to twice it."""
    near = {float(f"{min(1, probability * factor):.3g}") for factor in (0.5, 0.7, 1.4, 2)}
    return sorted(near - {probability})


def at_probabilities(answers: list[Sensitivity]) -> list[AtProbability]:
    """The answers of `sensitivity` for numbers, as a run keeps them."""
    return [
        AtProbability(float(each.probability), each.kept.objective, each.remade.objective)
        for each in answers
    ]


def _share(parts: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.divide(parts, whole, out=np.ones(parts.shape), where=whole > 0)
