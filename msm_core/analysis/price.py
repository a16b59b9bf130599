"""What does fairness cost?"""

from dataclasses import dataclass

from msm_core.constraints.limits import limits_of
from msm_core.problems.base import Problem
from msm_core.result import Result
from msm_core.runtime.progress import Cancel, Progress
from msm_core.solving import fully_scored, solve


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
    """Sets a result beside `greedy-total` with the same budget and limits.

    Args:
        problem: The problem that `result` is for.
        result: From `solve` or `score`.
        progress, cancel: As for `solve`.

    Returns:
        Both results, as `fair` and `blind`, with `worst_gain` = fair.objective − blind.objective
        and `total_loss` = blind.total − fair.total. For influence, both meet the same cascades.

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
    return PriceOfFairness(fully_scored(problem, result), blind)
