"""Better starts for a caller's own functions."""

from collections.abc import Iterator

from msm_core.engine.incumbent import Incumbent
from msm_core.engine.run import Run
from msm_core.problems.instance import State
from msm_core.problems.offers import FacilityState
from msm_core.solvers import registry


def other_solvers(run: Run, best: Incumbent) -> Iterator[State]:
    """An `Improver`. Without a table of offers only few swaps can be tried, so the picks of the
    paper's two best algorithms are worth having first."""
    if not isinstance(run.start, FacilityState):
        for half, name in enumerate(("lp-greedy", "saturate")):
            method = registry.find(name, run.problem.kind)
            yield method.load()(run.part(half / 2, (half + 1) / 2), **method.settings({})).state
