"""The cascade models, and how kernels call them.

A model is a module with `backward` and `forward`, which take the arcs' tails, heads and
probabilities and the number of nodes, and return named tuples that fit the protocols here. Its
`INDEPENDENT` says whether arcs are live independently, so that an edge can be flipped once for
both directions. Live arcs are a pure function of a world's key, so a world needs no storage.
"""

from collections.abc import Callable
from functools import cached_property, wraps
from types import ModuleType
from typing import Any, Protocol

import numpy as np
from numba import types
from numba.extending import overload_method

from msm_core.network.network import Network
from msm_core.problems.arcs import arc_ends
from msm_core.problems.cascades import independent
from msm_core.threads import INLINED

MODELS: dict[str, ModuleType] = {"independent-cascade": independent}


class Backward(Protocol):
    """Arcs by their head, for searches against them."""

    starts: np.ndarray
    tails: np.ndarray

    def live_tails(self, node: int, world: np.uint64, found: np.ndarray, count: int) -> int:
        """Appends the tails of the node's live arcs to `found[:count]`; returns the new count."""


class Forward(Protocol):
    """Arcs by their tail, for cascades along them."""

    starts: np.ndarray
    heads: np.ndarray

    def live_worlds(self, arc: int, block: np.uint64) -> np.uint64:
        """A bit for each of the block's 64 worlds, set if the arc is live in it."""


def _compile_method(method: Callable[..., Any]) -> None:
    """Lets kernels call a protocol's method on a named tuple, which Numba does not by itself."""

    @wraps(method)  # Numba reads the parameters from here.
    def method_of(arcs: Any, *_: Any) -> Callable[..., Any] | None:
        return getattr(getattr(arcs, "instance_class", None), method.__name__, None)

    options: dict[str, Any] = {"strict": False, "jit_options": INLINED}
    overload_method(types.BaseNamedTuple, method.__name__, **options)(method_of)


_compile_method(Backward.live_tails)
_compile_method(Forward.live_worlds)


class Cascade:
    """A model on a network, with a probability for each arc in the order of `arc_ends`."""

    def __init__(self, network: Network, chance: np.ndarray, model: str) -> None:
        self.network, self.chance, self._model = network, chance, MODELS[model]
        self.size = len(network.ids)

    @cached_property
    def backward(self) -> Backward:
        return self._model.backward(*arc_ends(self.network), self.chance, self.size)

    @cached_property
    def forward(self) -> Forward:
        return self._model.forward(*arc_ends(self.network), self.chance, self.size)

    def edges(self) -> Backward | None:
        """If worlds are undirected, the edges' numbers as the tails of a single node."""
        count = len(self.network.sources)
        there, back = self.chance[:count], self.chance[count:]
        if self.network.directed or not self._model.INDEPENDENT or not np.array_equal(there, back):
            return None
        numbers = np.arange(count, dtype=np.int32)
        return self._model.backward(numbers, np.zeros_like(numbers), there, 1)
