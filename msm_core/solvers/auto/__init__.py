"""The default: greedy picks improved by swaps, with a bound that holds for the true optimum."""

from collections.abc import Iterator

from msm_core.engine.incumbent import TOLERANCE, Incumbent
from msm_core.engine.run import Answer, Run
from msm_core.problems.offers import FacilityState
from msm_core.solvers import registry
from msm_core.solvers.sampling_rounds import certify, looks
from msm_core.solvers.stopping import follow

STARTS = ("lp-greedy", "saturate")


def solve(run: Run, effort: float, gap: float | None) -> Answer:
    return follow(run, _steps(run, effort, None), gap)


def _steps(run: Run, effort: float, gap: float | None) -> Iterator[Incumbent]:
    problem = run.problem
    if problem.sampled and problem.frugal:
        yield from looks(run, effort, gap)
        return
    yield (bracket := Incumbent(run))
    if not isinstance(run.start, FacilityState):
        # Swaps on a caller's own functions are few, so they need the best start there is.
        yield from bracket.begin(run.part(0, 0))
        for place, name in enumerate(STARTS):
            method, part = registry.find(name, problem.kind), run.part(place / 4, (place + 1) / 4)
            yield bracket.consider(method.load()(part, **method.settings({})).state)
        run = run.part(len(STARTS) / 4, 1)
    searching = 0.6 if problem.sampled else 1
    yield from bracket.narrow(run.part(0, searching), effort, TOLERANCE)
    yield from certify(run.part(searching, 1), effort, gap)
