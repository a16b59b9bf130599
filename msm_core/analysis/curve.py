"""What lies between the best total and the best worst-off value?"""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from msm_core.analysis.price import price_of_fairness
from msm_core.constraints.columns import Eligible, QuotaRanges
from msm_core.constraints.limits import Limits, limits_of
from msm_core.engine.greedy.shortlist import in_greedy_order, ranks
from msm_core.engine.run import Run
from msm_core.engine.search.swaps import Swaps
from msm_core.problems.base import Problem
from msm_core.problems.instance import State
from msm_core.problems.with_total import WithTotal
from msm_core.result import TRADE_OFF, Result
from msm_core.runtime.checks import whole_number
from msm_core.runtime.progress import Cancel, Control, Progress
from msm_core.solving import score, solve

EFFORT = 0.06
"""Of the swap search for each point, so that a whole curve takes no longer than a few solves."""
POOL = 60
"""Elements beside the picks of both ends and twice the budget."""


def tradeoff(
    problem: Problem,
    budget: int,
    points: int = 6,
    seed: int = 0,
    *,
    forced: Iterable[Hashable] = (),
    barred: Iterable[Hashable] = (),
    eligible: Eligible | None = None,
    quotas: QuotaRanges | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> list[Result]:
    """Results from the best total to the best worst-off value.

    The question follows Wang et al., "Balancing Utility and Fairness in Submodular Maximization".
    The ends are `greedy-total`, improved by swaps, and `auto`. Each point between them maximizes
    min(objective − w, α · (total − t)) by swaps, for a point (t, w) on the line between the ends.
    No result is dominated by another, so there are fewer than `points` where there is little to
    trade, and one if the fairest picks have the best total too.

    Args:
        problem, budget, seed, forced, barred, eligible, quotas, progress: As for `solve`.
        points: The most results, at least 2.
        cancel: An event. Once it is set, the work raises `Cancelled`.
        **options: Those of `auto`.

    Example:
        >>> worth = {"a": (9, 0), "b": (6, 1), "c": (2, 2), "d": (1, 1)}
        >>> sums = {c: lambda picks, c=c: sum(worth[v][c] for v in picks) for c in (0, 1)}
        >>> curve = msm.tradeoff(msm.FairFunctions(worth, sums), 1)
        >>> [(point.selected, point.total, point.objective) for point in curve]
        [(['a'], 9.0, 0.0), (['b'], 7.0, 1.0), (['c'], 4.0, 2.0)]
    """
    points, control = whole_number(points, "number of points", 2), Control(progress, cancel)
    fair = solve(
        problem, budget, "auto", seed, forced=forced, barred=barred, eligible=eligible,
        quotas=quotas, progress=control.part(0, 0.4).report, cancel=cancel, **options,
    )  # fmt: skip
    return curve_to(problem, fair, points, control.part(0.4, 1))


def curve_to(problem: Problem, fair: Result, points: int, control: Control) -> list[Result]:
    """The same for a result that is at hand, within its limits."""
    price = price_of_fairness(
        problem, fair, progress=control.part(0, 0.3).report, cancel=control.cancel
    )
    blind, fair = price.blind, price.fair
    known = {frozenset(each.selected): each for each in (blind, fair)}
    limits = Limits(problem, **limits_of(fair))
    if 0 < fair.budget - len(limits.forced) < limits.allowed.sum():
        for picks in _between(problem, limits, blind, fair, points, control.part(0.3, 0.9)):
            if frozenset(ids := [problem.ids[pick] for pick in picks]) not in known:
                control.check()
                known[frozenset(ids)] = replace(
                    score(problem, ids), algorithm=TRADE_OFF, seed=fair.seed, **limits_of(fair)
                )
    curve: list[Result] = []
    for result in sorted(
        known.values(), key=lambda each: (-round(each.total, 12), -each.objective)
    ):
        if not curve or result.objective > curve[-1].objective * (1 + 1e-12):
            curve.append(result)
    while len(curve) > points:
        objectives = np.array([each.objective for each in curve])
        del curve[1 + np.argmin(objectives[2:] - objectives[:-2])]
    return curve


def _between(
    problem: Problem,
    limits: Limits,
    blind: Result,
    fair: Result,
    points: int,
    control: Control,
) -> list[list[int]]:
    """Selections for all points but the fairest, on the problem's own sample."""
    ends = [problem.start().extended(problem.locate(each.selected)) for each in (blind, fair)]
    totals = np.array([problem.in_total(end.tallies).item() for end in ends])
    worst = np.array([end.values.min() for end in ends])
    rise, fall = worst[1] - worst[0], totals[0] - totals[1]
    factor = rise / fall if min(rise, fall) > 0 else 1.0
    plain = Run.of(problem, limits.forced, limits.unchecked(fair.budget), fair.seed, control)
    run = plain.on(WithTotal(problem, factor))
    found = [run.start.extended(run.free_picks(end)) for end in ends]
    swaps, lift = Swaps(run, found, _pool(run, found)), max(end.values.max() for end in found)

    def best_for(shift: np.ndarray, part: Run) -> State:
        shift = shift - shift.min()
        starts = sorted(found, key=lambda state: -(state.values + shift).min())[:2]
        return [starts[0], *swaps.improve(part, starts, np.inf, EFFORT, shift)][-1]

    colors = np.ones(len(problem.colors))
    for step in range(points - 1):
        share = step / (points - 1)
        level, total = worst[0] + share * rise, factor * (totals[0] - share * fall)
        # At the first point the colors are lifted out of the way, and only break ties.
        shift = np.append(colors * (2 * lift if not step else -level), 0 if not step else -total)
        found.append(best_for(shift, run.part(share, (step + 1) / (points - 1))))
    return [in_greedy_order(plain, problem.start().extended(state.picks)) for state in found[2:]]


def _pool(run: Run, ends: list[State]) -> np.ndarray:
    """The elements that add most to either end: to its total, or to its worst-off colors."""
    elements, size = run.elements, POOL + 2 * run.budget
    rank = np.full(len(elements), size)
    for state in (run.start, *ends):
        gains = run.gains(state, elements) if state.picks else run.instance.first_gains[elements]
        low = np.argsort(state.values[:-1], kind="stable")[: 1 + run.colors // 3]
        merits = np.column_stack([gains[:, -1], gains[:, low].sum(axis=1)])
        rank = np.minimum(
            rank, np.minimum(ranks(merits, size), len(low) * ranks(gains[:, low], size))
        )
    return run.feasible.pool(elements, rank, np.zeros(len(elements)), size)
