"""Fair harmonic centrality: new edges that bring a target close to every group."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from msm_core.network.network import Network
from msm_core.problems.arcs import arc_ends, bucket
from msm_core.problems.base import FacilityState, Problem, State
from msm_core.problems.centrality import searches as kernels
from msm_core.problems.groups import Color, check_network, groups_of
from msm_core.progress import Control
from msm_core.threads import slices, spread

ONE = 720720 * 2**20
"""The fixed-point unit: 1/d is exact up to d = 16, and the sum over 5 million nodes fits int64."""
EXACT_START = 2e10
"""Up to this many nodes × arcs all first gains are computed; above, walks bound them."""
WALK_DEPTH = 8


class FairCentrality(Problem):
    """Which nodes should get an edge to the target?

    A color's value is the mean of 1/d(u, target) over its nodes u other than the target, where
    d counts hops and an unreachable node counts 0 (Spaeh and Miyauchi 2025, section 5).

    `color` is a node column, a list of them for overlapping groups, or None for one group.
    `target` is a node id, by default one of median degree.
    """

    kind = "centrality"

    def __init__(
        self, network: Network, color: Color = None, target: Hashable | None = None
    ) -> None:
        super().__init__()
        check_network(network)
        self.ids, self.degrees = network.ids, network.degrees
        size = len(self.ids)
        wanted = network.median_degree_node() if target is None else target
        [self._target] = self.locate([wanted], "target")
        self.target = self.ids[self._target]
        self._groups = groups = groups_of(network, color, without=self._target)
        self.colors, self.notes = groups.names, groups.notes
        self.scale, self.total_weights = 1 / groups.sizes / ONE, groups.total_weights / ONE
        if network.has_weights:
            self.notes += ("Centrality counts hops; the edge weights are not used.",)

        tails, heads = arc_ends(network)
        starts, order = bucket(heads, size)
        self._arcs = (starts, tails[order])
        self.pass_cost = 50.0 * (size + len(tails))
        self._closeness = np.concatenate([[0], ONE // np.arange(1, size + 1), [0]])
        self._distance = np.full(size, size + 1, np.int32)
        kernels.shorten(*self._arcs, self._distance, self._target, 0)
        self._scratch = threading.local()

    @cached_property
    def candidates(self) -> np.ndarray:
        return np.flatnonzero(self._distance > 1)

    @property
    def nbytes(self) -> int:
        return super().nbytes + self._arcs[1].nbytes + 100 * len(self.ids)

    def distances(self, selected: Iterable[Hashable] = ()) -> np.ndarray:
        """Hops from each node to the target with these new edges; infinite where no path leads."""
        distance = self._distance.copy()
        for node in self.locate(selected):
            kernels.shorten(*self._arcs, distance, node, 1)
        return np.where(distance > len(self.ids), np.inf, distance)

    def _why_no_candidate(self, element: int) -> str:
        cause = "is the target" if element == self._target else "already links to the target"
        return f"{self.ids[element]!r} {cause}"

    def _empty_state(self, control: Control) -> State:
        return _Distances(self, self._distance.copy())

    @cached_property
    def _membership(self) -> csr_array:
        return self._groups.membership()

    def _workspace(self) -> tuple[np.ndarray, np.ndarray]:
        """This thread's scratch space for the gains kernel."""
        if not hasattr(self._scratch, "arrays"):
            size = len(self.ids)
            self._scratch.arrays = np.zeros((size, 2), np.uint64), np.empty((3, size + 1), np.int32)
        return self._scratch.arrays


class _Distances(FacilityState):
    """Each node's distance to the target. The items are the nodes."""

    problem: FairCentrality

    def __init__(self, problem: FairCentrality, distance: np.ndarray) -> None:
        super().__init__(problem, problem._membership.T @ problem._closeness[distance])
        self._distance = distance

    def _graph(self) -> tuple[np.ndarray, ...]:
        problem = self.problem
        return *problem._arcs, self._distance, problem._closeness, problem._groups.slots

    def gains(self, batch: np.ndarray) -> np.ndarray:
        graph, width = self._graph(), len(self.tallies)

        def work(piece: slice) -> np.ndarray:
            return kernels.gains(*graph, batch[piece], width, *self.problem._workspace())

        pieces = slices(max(1, len(batch)), 64 if len(batch) < 512 else 256)
        return np.concatenate(spread(work, pieces), dtype=float)

    def ceilings(self) -> np.ndarray | None:
        if len(self._distance) * len(self.problem._arcs[1]) <= EXACT_START:
            return None
        depth = min(WALK_DEPTH, int(self._distance.max()))
        return kernels.walk_ceilings(*self._graph(), len(self.tallies), depth)

    def _bring_closer(self, element: int) -> tuple[np.ndarray, np.ndarray]:
        """Adds the edge. Returns the nodes that came closer, and their gains."""
        nodes, before = kernels.shorten(*self.problem._arcs, self._distance, element, 1)
        closeness = self.problem._closeness
        return nodes, closeness[self._distance[nodes]] - closeness[before]

    def _absorb(self, element: int) -> np.ndarray:
        nodes, steps = self._bring_closer(element)
        slots = self.problem._groups.slots[nodes]
        weights = np.repeat(steps, slots.shape[1])
        return np.bincount(slots.ravel() + 1, weights, len(self.tallies) + 1)[1:]

    def copy(self) -> Self:
        twin = super().copy()
        twin._distance = self._distance.copy()
        return twin

    def relaxed(self, support: np.ndarray, mass: np.ndarray) -> State:
        distance = self._distance.copy()
        kernels.relax(*self.problem._arcs, distance, support, mass)
        return _Distances(self.problem, distance)

    def offers(self, element: int) -> tuple[np.ndarray, np.ndarray]:
        nodes, steps = self.copy()._bring_closer(element)
        return nodes, steps.astype(float)

    def item_weights(self, items: np.ndarray) -> csr_array:
        return self.problem._membership[items]
