"""A selection of new edges, as the distances that it leaves."""

from __future__ import annotations

from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from msm_core.problems.centrality.metrics import Metric, People
from msm_core.problems.instance import Instance, State
from msm_core.problems.offers import ListingState


class Access(NamedTuple):
    """What all selections on one problem share."""

    metric: Metric
    people: People
    membership: csr_array
    """The same people as a matrix, nodes by tallies."""
    candidates: np.ndarray


class Distances(ListingState):
    """Each node's distance to a target, and its worth. The items are the nodes."""

    def __init__(
        self,
        instance: Instance,
        access: Access,
        distance: np.ndarray,
        worth: np.ndarray | None = None,
    ) -> None:
        self._access, self._metric, self._distance = access, access.metric, distance
        self._worth = self._metric.worth(distance) if worth is None else worth
        self.close_ceilings = self._metric.close_ceilings
        super().__init__(instance, access.membership.T @ self._worth)

    def gains(self, batch: np.ndarray) -> np.ndarray:
        return self._metric.gains(self._distance, self._worth, self._access.people, batch)

    def ceilings(self) -> np.ndarray | None:
        return self._metric.ceilings(
            self._distance, self._worth, self._access.people, self.pass_work
        )

    def _steps(self, distance: np.ndarray, element: int) -> tuple[np.ndarray, np.ndarray]:
        """Adds the edge to these distances. Returns the nodes that gain, and how much."""
        nodes = self._metric.shorten(distance, element, self._metric.link)
        steps = self._metric.worth(distance[nodes]) - self._worth[nodes]
        return nodes[steps > 0], steps[steps > 0]

    def _absorb(self, element: int) -> np.ndarray:
        nodes, steps = self._steps(self._distance, element)
        self._worth[nodes] = self._metric.worth(self._distance[nodes])
        slots, amounts, width = self._access.people
        people = steps[:, None] * amounts[nodes]
        return np.bincount(slots[nodes].ravel() + 1, people.ravel(), width + 1)[1:]

    def copy(self) -> Self:
        twin = super().copy()
        twin._distance, twin._worth = self._distance.copy(), self._worth.copy()
        return twin

    def relaxed(self, support: np.ndarray, mass: np.ndarray) -> State:
        distance = self._distance.copy()
        self._metric.relax(distance, support, mass)
        return Distances(self.instance, self._access, distance)

    def blended(self, states: list[Self], weights: np.ndarray) -> State:
        worth, total = np.zeros((2, len(self._worth)))
        for state, by_color in zip(states, weights * self.instance.scale, strict=True):
            share = self._access.membership @ np.append(by_color, 0) + 1e-9 * by_color.sum()
            worth, total = worth + share * state._worth, total + share
        distance = np.maximum.reduce([state._distance for state in states])
        least = self._metric.worth(distance)
        return Distances(
            self.instance,
            self._access,
            distance,
            np.maximum((worth / total).astype(least.dtype), least),
        )

    def pass_work(self) -> float:
        return self._metric.step_cost * self.table_size(self._access.candidates)

    def offers(self, element: int) -> tuple[np.ndarray, np.ndarray]:
        nodes, steps = self._steps(self._distance.copy(), element)
        return nodes, steps.astype(float)

    def item_weights(self, items: np.ndarray) -> csr_array:
        return self._access.membership[items]
