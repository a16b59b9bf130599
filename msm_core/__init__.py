"""Multiobjective submodular maximization: with B picks, serve the worst-off group best.

The names in `__all__` are the public interface; submodules are internal. They load on first use,
so that importing the package does not wait for Numba or pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from msm_core.analysis.budget import smallest_budget as smallest_budget
    from msm_core.analysis.curve import tradeoff as tradeoff
    from msm_core.analysis.price import price_of_fairness as price_of_fairness
    from msm_core.analysis.stand_ins import substitutes as substitutes
    from msm_core.analysis.wrong_probability import sensitivity as sensitivity
    from msm_core.data.layers import Layers as Layers
    from msm_core.data.network import Network as Network
    from msm_core.problems.centrality.problem import FairCentrality as FairCentrality
    from msm_core.problems.cover.problem import FairCover as FairCover
    from msm_core.problems.functions.problem import FairFunctions as FairFunctions
    from msm_core.problems.influence.problem import FairInfluence as FairInfluence
    from msm_core.problems.siting.problem import FairSiting as FairSiting
    from msm_core.readers import read_layers as read_layers
    from msm_core.readers import read_network as read_network
    from msm_core.readers import read_region as read_region
    from msm_core.result import Result as Result
    from msm_core.runtime.errors import Cancelled as Cancelled
    from msm_core.runtime.errors import InputError as InputError
    from msm_core.solvers.registry import algorithms as algorithms
    from msm_core.solving import evaluate as evaluate
    from msm_core.solving import score as score
    from msm_core.solving import solve as solve
    from msm_core.solving import tighten as tighten

_HOMES = {
    "Cancelled": "runtime.errors",
    "FairCentrality": "problems.centrality.problem",
    "FairCover": "problems.cover.problem",
    "FairFunctions": "problems.functions.problem",
    "FairInfluence": "problems.influence.problem",
    "FairSiting": "problems.siting.problem",
    "InputError": "runtime.errors",
    "Layers": "data.layers",
    "Network": "data.network",
    "Result": "result",
    "algorithms": "solvers.registry",
    "evaluate": "solving",
    "price_of_fairness": "analysis.price",
    "read_layers": "readers",
    "read_network": "readers",
    "read_region": "readers",
    "score": "solving",
    "sensitivity": "analysis.wrong_probability",
    "smallest_budget": "analysis.budget",
    "solve": "solving",
    "substitutes": "analysis.stand_ins",
    "tighten": "solving",
    "tradeoff": "analysis.curve",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'msm_core' has no attribute {name!r}")
    return getattr(import_module(f"msm_core.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
