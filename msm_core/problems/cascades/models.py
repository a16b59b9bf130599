"""The cascade models, and how kernels call them.

A model is a module with three functions. `along` and `against` take the arcs' tails, heads and
probabilities and the number of nodes, and return `Arcs` for searching forward and backward.
`fitted` adjusts the probabilities to the model, and returns notes on what it changed. A world's
live arcs follow from its random key alone, so a world needs no storage.
"""

from functools import cached_property, partial
from types import ModuleType
from typing import Protocol

import numpy as np

from msm_core.data.network import Network
from msm_core.problems.arcs import arc_ends
from msm_core.problems.cascades import independent, threshold
from msm_core.runtime.threads import kernel_method, spread

MODELS: dict[str, ModuleType] = {"independent-cascade": independent, "linear-threshold": threshold}


class Arcs(Protocol):
    """A named tuple with each node's arcs in one direction."""

    @kernel_method
    def pass_on(
        self, node: int, world: np.uint64, mark: int, marks: np.ndarray, found: np.ndarray, end: int
    ) -> int:
        """Follows the node's live arcs, and raises the marks at their ends to `mark`.

        Appends each node whose mark rose to `found[:end]`, and returns the new end. `found` must
        have room for twice the number of nodes.
        """


class Cascade:
    """A model on a network, with a probability for each arc in the order of `arc_ends`.

    `steps` is the most rounds of passing on, 0 for no limit, and `attendance` each node's chance
    of becoming a seed when it is picked.
    """

    def __init__(
        self, network: Network, chance: np.ndarray, model: str, steps: int, attendance: np.ndarray
    ) -> None:
        self.network, self._name = network, model
        self.chance, self.notes = self._model.fitted(arc_ends(network)[1], chance)
        self.size = len(network.ids)
        self.steps, self.attendance = steps if steps < self.size - 1 else 0, attendance

    @property
    def _model(self) -> ModuleType:
        return MODELS[self._name]

    @property
    def plain(self) -> bool:
        """Whether it is the paper's model: independent arcs, unlimited rounds, all picks attend."""
        return self._model is independent and not self.steps and self.attendance.min() == 1

    @property
    def skips_arcs(self) -> bool:
        """Whether a cascade takes time only for its live arcs."""
        return getattr(self.along, "even", False)

    def prepare(self) -> None:
        """Builds both directions side by side, before many threads ask for them."""
        spread(partial(getattr, self), ["along"] if self._mirrored else ["along", "against"])

    @property
    def _mirrored(self) -> bool:
        return self._model is independent and self.symmetric

    @cached_property
    def along(self) -> Arcs:
        return self._model.along(*arc_ends(self.network), self.chance, self.size)

    @cached_property
    def against(self) -> Arcs:
        if self._mirrored:
            return self.along
        return self._model.against(*arc_ends(self.network), self.chance, self.size)

    @cached_property
    def symmetric(self) -> bool:
        """Whether each arc has a reverse with the same probability."""
        there, back = np.array_split(self.chance, 2)
        return not self.network.directed and np.array_equal(there, back)
