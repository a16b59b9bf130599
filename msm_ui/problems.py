"""Problems with their set-up done, shared by all runs and visitors that have the same data."""

import numpy as np

from msm_core.network.layers import Layers
from msm_core.network.network import Network
from msm_core.problems.base import Problem
from msm_core.problems.centrality.problem import FairCentrality
from msm_core.problems.influence.problem import FairInfluence
from msm_core.problems.spec import ProblemSpec
from msm_ui.caching import Cache, data_key

PROBLEMS: Cache[Problem] = Cache(16, 2 * 10**9, lambda problem: problem.nbytes)
_node_values: Cache[np.ndarray] = Cache(128, 2 * 10**8, lambda values: values.nbytes)


def problem(data: Network | Layers, spec: ProblemSpec) -> Problem:
    return PROBLEMS.get((data_key(data, spec.color), spec), lambda: spec.build(data))


def node_values(data: Network | Layers, spec: ProblemSpec, selected: list[str]) -> np.ndarray:
    """With these picks, each node's hops to the target or its chance of being reached."""

    def measure() -> np.ndarray:
        built = problem(data, spec)
        if isinstance(built, FairCentrality):
            return built.distances(selected)
        if isinstance(built, FairInfluence) and selected:
            return built.activation(selected)
        return np.zeros(len(data.ids))

    return _node_values.get((data_key(data, spec.color), spec, tuple(selected)), measure)
