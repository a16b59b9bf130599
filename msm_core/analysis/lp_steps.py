"""What did LP Greedy's linear program say at each step?"""

from functools import partial
from typing import NamedTuple

from msm_core.constraints.limits import Limits, limits_of
from msm_core.engine.run import Run
from msm_core.problems.base import Problem
from msm_core.problems.instance import State
from msm_core.result import Result
from msm_core.runtime.progress import Control
from msm_core.solvers import registry
from msm_core.solvers.lp_greedy import ColumnGeneration, Mix, StepSolver, lp_greedy
from msm_core.solvers.lp_greedy_mwu import multiplicative_weights

ALGORITHMS = "lp-greedy", "lp-greedy-mwu"


class Step(NamedTuple):
    """The distribution that the next pick is drawn from, likeliest first, and group weights."""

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
        options = registry.find(result.algorithm, problem.kind).settings(result.options)
        solve_lp: StepSolver = ColumnGeneration()
        if own := {name: options.pop(name) for name in ("tolerance", "rounds") if name in options}:
            solve_lp = partial(multiplicative_weights, **own)
        lp_greedy(run, solve_lp, **options, watch=watch)
    return steps
