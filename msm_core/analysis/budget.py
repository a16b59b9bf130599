"""What budget reaches a level?"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from msm_core.constraints.columns import Eligible, QuotaRanges
from msm_core.constraints.limits import Limits
from msm_core.problems.base import Problem
from msm_core.result import Result
from msm_core.runtime.checks import positive_number
from msm_core.runtime.progress import Cancel, Control, Progress
from msm_core.solvers import registry
from msm_core.solving import check_problem, fully_scored, score, solve


@dataclass(frozen=True)
class SmallestBudget:
    """What `smallest_budget` finds."""

    level: float
    budget: int | None
    result: Result | None
    ceiling: float
    bottleneck: str


def smallest_budget(
    problem: Problem,
    level: float,
    algorithm: str = "auto",
    seed: int = 0,
    *,
    forced: Iterable[Hashable] = (),
    barred: Iterable[Hashable] = (),
    eligible: Eligible | None = None,
    quotas: QuotaRanges | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> SmallestBudget:
    """Searches the budgets for the least with which the algorithm brings every color to `level`.

    The budget below the answer was tried and fell short. With a heuristic that is no proof.

    Args:
        problem: The problem to solve.
        level: The value that every color must have, above 0. For influence it is a share.
            For a mean distance d in siting it is 1 − d / `problem.cutoff`.
        algorithm, seed, forced, barred, eligible, quotas, progress, options: As for each `solve`.
        cancel: An event. Once it is set, the search raises `Cancelled`.

    Returns:
        The `budget` and its `result`. Both are None if the level is above `ceiling`: the
        objective with every allowed node picked, which the color `bottleneck` has. If quotas
        limit the number of picks, it is the objective that was found with the most.

    Example:
        >>> from io import BytesIO
        >>> edges = b"from,to,layer\\na,b,rail\\na,c,rail\\nd,e,road\\nd,f,road"
        >>> problem = msm.FairCover(msm.read_layers(BytesIO(edges)))
        >>> found = msm.smallest_budget(problem, 2)
        >>> found.budget, sorted(found.result.selected)
        (2, ['a', 'd'])
        >>> too_high = msm.smallest_budget(problem, 3)
        >>> too_high.budget, too_high.ceiling
        (None, 2.0)
    """
    check_problem(problem)
    registry.find(algorithm, problem.kind).settings(options)
    level, control = positive_number(level, "level"), Control(progress, cancel)
    limits = Limits(problem, forced, barred, eligible, quotas)
    fewest, most = limits.budgets()
    values = problem.outcome([*limits.forced, *np.flatnonzero(limits.allowed)]).growth[-1]
    ceiling, bottleneck = float(values.min()), problem.colors[int(values.argmin())]
    needed, tries = level * (1 - 1e-9), count()
    if ceiling < needed:
        return SmallestBudget(level, None, None, ceiling, bottleneck)

    def attempt(budget: int) -> Result:
        done = next(tries)
        part = control.part(1 - 0.8**done, 1 - 0.8 ** (done + 1))
        result = solve(
            problem, budget, algorithm, seed, **limits.keywords,
            progress=part.saying(f"Trying a budget of {budget}"), cancel=cancel, **options,
        )  # fmt: skip
        control.check()
        return fully_scored(problem, result)

    only_forced = fewest == len(limits.forced)
    short = score(problem, limits.keywords["forced"]) if only_forced else attempt(fewest)
    enough, turn = short if short.objective >= needed else None, 0
    while enough is None or enough.budget > short.budget + 1:
        if short.budget == most:
            return SmallestBudget(level, None, None, short.objective, short.bottleneck)
        result = attempt(min(_next_budget(short, enough, level, turn), most))
        short, enough = (short, result) if result.objective >= needed else (result, enough)
        turn += 1
    return SmallestBudget(level, enough.budget, enough, ceiling, bottleneck)


def _next_budget(short: Result, enough: Result | None, level: float, tries: int) -> int:
    """Grows the budget until it is enough. Then interpolates, with a halving every third try."""
    if enough is None:
        return max(2 * short.budget, len(short.values))
    share = (level - short.objective) / (enough.objective - short.objective) if tries % 3 else 0.5
    guess = short.budget + round(share * (enough.budget - short.budget))
    return min(max(guess, short.budget + 1), enough.budget - 1)
