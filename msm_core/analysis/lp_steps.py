"""What did LP Greedy's linear program say at each step?"""

from typing import NamedTuple

from msm_core.constraints.limits import Limits, limits_of
from msm_core.engine.run import Run
from msm_core.problems.base import Problem
from msm_core.problems.instance import State
from msm_core.result import Result
from msm_core.runtime.progress import Control
from msm_core.solvers import registry
from msm_core.solvers.lp_greedy import ColumnGeneration, Mix, lp_greedy

ALGORITHM = "lp-greedy"


class Step(NamedTuple):
    """The distribution that the next pick is drawn from, likeliest first, and the LP's duals."""

    chances: dict[str, float]
    weights: dict[str, float]


def lp_steps(problem: Problem, result: Result, control: Control) -> dict[int, Step]:
    """The steps that led to this result of LP Greedy, by the number of picks before each.

    The run is made again with its seed. Forced and pre-processed picks have no step.
    """
    limits, picks = Limits(problem, **limits_of(result)), problem.locate(result.selected)
    feasible, steps = limits.feasibility(result.budget), dict[int, Step]()

    def watch(state: State, mix: Mix) -> None:
        if state.picks == picks[: len(state.picks)]:
            order = [at for at in (-mix.chances).argsort(kind="stable") if mix.chances[at] > 0]
            chances = {problem.ids[mix.elements[at]]: float(mix.chances[at]) for at in order}
            weights = dict(zip(problem.colors, abs(mix.weights).tolist(), strict=True))
            steps[len(state.picks)] = Step(chances, weights)

    if 0 < feasible.budget < feasible.allowed.sum():
        problem.prepare(cancel=control.cancel)
        run = Run.of(problem, limits.forced, feasible, result.seed, control)
        options = registry.find(ALGORITHM, problem.kind).settings(result.options)
        lp_greedy(run, ColumnGeneration(), **options, watch=watch)
    return steps
