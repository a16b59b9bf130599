"""How do the picks fare if the probability is wrong?"""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real

from msm_core.constraints.limits import limits_of
from msm_core.problems.base import Problem
from msm_core.problems.influence.problem import FairInfluence
from msm_core.result import Result
from msm_core.runtime.errors import InputError
from msm_core.runtime.progress import Cancel, Control, Progress
from msm_core.solvers.registry import algorithms
from msm_core.solving import fully_scored, score, solve


@dataclass(frozen=True)
class Sensitivity:
    """At one probability: `kept` scores the given picks, and `remade` has picks made for it."""

    probability: float | str
    kept: Result
    remade: Result

    @property
    def regret(self) -> float:
        """How much higher the objective is with the picks made for this probability."""
        return self.remade.objective - self.kept.objective


def sensitivity(
    problem: Problem,
    result: Result,
    probabilities: Iterable[float | str],
    *,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> list[Sensitivity]:
    """For each probability: the result's picks scored at it, beside picks that are made for it.

    Those come from the result's algorithm, options, seed and limits, or from `auto` for a plan of
    your own. Both selections meet the same fresh cascades.

    Args:
        problem: The `FairInfluence` that `result` is for.
        result: From `solve` or `score`.
        probabilities: Each is what `FairInfluence` takes as its `probability`.
        progress: As for `solve`.
        cancel: An event. Once it is set, the work raises `Cancelled`.

    Example:
        >>> import networkx as nx
        >>> graph = nx.Graph([("a", "b"), ("b", "c"), ("d", "e")])
        >>> problem = msm.FairInfluence(msm.Network.from_networkx(graph), samples=10)
        >>> [certain] = msm.sensitivity(problem, msm.score(problem, ["d"]), [1])
        >>> certain.kept.objective, certain.remade.objective
        (0.4, 0.6)
    """
    if not isinstance(problem, FairInfluence):
        raise InputError("Only influence has a probability. Give a FairInfluence.")
    if not result.selected:
        raise InputError("The result has no picks to try at other probabilities.")
    chances = [probabilities] if isinstance(probabilities, str | Real) else list(probabilities)
    problems = [problem.with_probability(chance) for chance in chances]
    algorithm = result.algorithm if result.algorithm in algorithms() else "auto"
    options = algorithms()[algorithm].settings(result.options)
    control, answers = Control(progress, cancel), []
    for place, chance in enumerate(chances):
        other, part = (
            problems.pop(0),
            control.part(place / len(chances), (place + 1) / len(chances)),
        )
        remade = solve(
            other, result.budget, algorithm, result.seed, **limits_of(result), **options,
            progress=part.saying(f"Trying the probability {chance}"), cancel=cancel,
        )  # fmt: skip
        control.check()
        answers.append(
            Sensitivity(chance, score(other, result.selected), fully_scored(other, remade))
        )
    return answers
