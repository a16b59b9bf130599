"""The questions that come after a first result."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from msm_core.checks import positive_number
from msm_core.engine.constraints import Constraints, limits_of
from msm_core.problems.base import Problem
from msm_core.progress import Cancel, Control, Progress
from msm_core.result import Result
from msm_core.solvers import registry
from msm_core.solving import check_problem, score, solve


@dataclass(frozen=True)
class PriceOfFairness:
    """A selection beside the fairness-blind greedy's."""

    fair: Result
    blind: Result

    @property
    def worst_gain(self) -> float:
        """How much higher the worst-off color's value is in the fair selection."""
        return self.fair.objective - self.blind.objective

    @property
    def total_loss(self) -> float:
        """How much lower the total is."""
        return self.blind.total - self.fair.total


def price_of_fairness(
    problem: Problem,
    result: Result,
    *,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> PriceOfFairness:
    """Sets a result beside `greedy-total` with the same budget, forced and barred nodes.

    Args:
        problem: The problem that `result` is for.
        result: From `solve` or `score`.
        progress, cancel: As for `solve`.

    Returns:
        Both results, as `fair` and `blind`, with `worst_gain` = fair.objective − blind.objective
        and `total_loss` = blind.total − fair.total.

    Example:
        >>> from io import BytesIO
        >>> edges = b"from,to,layer\\na,b,rail\\na,c,rail\\na,d,rail\\nd,e,road"
        >>> problem = msm.FairCover(msm.read_layers(BytesIO(edges)))
        >>> price = msm.price_of_fairness(problem, msm.solve(problem, 1))
        >>> price.fair.selected, price.blind.selected, price.worst_gain, price.total_loss
        (['d'], ['a'], 1.0, 1.0)
    """
    if not result.budget:
        return PriceOfFairness(result, result)
    blind = solve(
        problem,
        result.budget,
        "greedy-total",
        progress=progress,
        cancel=cancel,
        **limits_of(result),
    )
    return PriceOfFairness(result, blind)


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
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> SmallestBudget:
    """Searches the budgets for the least with which the algorithm brings every color to `level`.

    The budget below the answer was tried and fell short. With a heuristic that is no proof.

    Args:
        problem: The problem to solve.
        level: The value that every color must have, above 0. For influence it is a share.
        algorithm, seed, forced, barred, progress, options: As for `solve`, in each try.
        cancel: An event. Once it is set, the search raises `Cancelled`.

    Returns:
        The `budget` and its `result`. Both are None if the level is above `ceiling`: the
        objective with every allowed node picked, which the color `bottleneck` has.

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
    limits = Constraints(problem, forced, barred)
    everything = [*limits.forced, *np.flatnonzero(limits.allowed)]
    problem.prepare(control.part(0, 0.1).report, cancel)
    most = problem.outcome(everything).growth[-1]
    ceiling, bottleneck = float(most.min()), problem.colors[int(most.argmin())]
    needed = level * (1 - 1e-9)
    if ceiling < needed:
        return SmallestBudget(level, None, None, ceiling, bottleneck)

    short, enough = None, score(problem, [problem.ids[v] for v in limits.forced])
    if enough.objective < needed:
        short, tries = enough, 0
        found: Result | None = None
        while found is None or found.budget > short.budget + 1:
            budget = min(_next_budget(short, found, level, tries), len(everything))
            part = control.part(1 - 0.9 * 0.8**tries, 1 - 0.9 * 0.8 ** (tries + 1))
            result = solve(
                problem, budget, algorithm, seed, **limits.keywords,
                progress=part.saying(f"Trying a budget of {budget}"), cancel=cancel, **options,
            )  # fmt: skip
            control.check()
            short, found = (short, result) if result.objective >= needed else (result, found)
            tries += 1
        enough = found
    return SmallestBudget(level, enough.budget, enough, ceiling, bottleneck)


def _next_budget(short: Result, enough: Result | None, level: float, tries: int) -> int:
    """Grows the budget until it is enough. Then interpolates, with a halving every third try."""
    if enough is None:
        return max(2 * short.budget, len(short.values))
    share = (level - short.objective) / (enough.objective - short.objective) if tries % 3 else 0.5
    guess = short.budget + round(share * (enough.budget - short.budget))
    return min(max(guess, short.budget + 1), enough.budget - 1)
