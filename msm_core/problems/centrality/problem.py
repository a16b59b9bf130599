"""Fair harmonic centrality: new edges that bring a target close to every group."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from msm_core.network.network import Network
from msm_core.problems.arcs import arc_ends, bucket, reached
from msm_core.problems.base import Problem, State
from msm_core.problems.centrality import searches as kernels
from msm_core.problems.groups import Color, check_network, groups_of
from msm_core.problems.offers import ListingState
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
    frugal = True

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

    def prospects(self) -> np.ndarray:
        """A color's own members, by degree. Ties fall at random, which spreads them on a map."""
        merit = np.diff(self._arcs[0]) + np.random.default_rng(0).random(len(self.ids))
        return self._membership[:, :-1].toarray() * merit[:, None]

    def helpers(self, colors: np.ndarray) -> np.ndarray:
        """For colors that no path joins to the target: the nodes that their members can reach."""
        starts, tails = self._arcs
        heads = np.repeat(np.arange(len(self.ids)), np.diff(starts))
        return reached(tails, heads, self._membership[:, colors])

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


class _Distances(ListingState):
    """Each node's distance to the target. The items are the nodes."""

    problem: FairCentrality

    def __init__(
        self, problem: FairCentrality, distance: np.ndarray, worth: np.ndarray | None = None
    ) -> None:
        self._distance = distance
        self._worth = problem._closeness[distance] if worth is None else worth
        super().__init__(problem, problem._membership.T @ self._worth)

    def _graph(self) -> tuple[np.ndarray, ...]:
        problem = self.problem
        return *problem._arcs, self._distance, problem._closeness, problem._groups.slots

    def gains(self, batch: np.ndarray) -> np.ndarray:
        graph, width = self._graph(), len(self.tallies)

        def work(piece: slice) -> np.ndarray:
            return kernels.gains(
                *graph, self._worth, batch[piece], width, *self.problem._workspace()
            )

        pieces = slices(max(1, len(batch)), 64 if len(batch) < 512 else 256)
        return np.concatenate(spread(work, pieces), dtype=float)

    def ceilings(self) -> np.ndarray | None:
        if len(self._distance) * len(self.problem._arcs[1]) <= EXACT_START:
            return None
        depth = min(WALK_DEPTH, int(self._distance.max()))
        return kernels.walk_ceilings(*self._graph(), len(self.tallies), depth)

    def _bring_closer(self, element: int) -> tuple[np.ndarray, np.ndarray]:
        """Adds the edge. Returns the nodes that came closer, and their gains."""
        nodes = kernels.shorten(*self.problem._arcs, self._distance, element, 1)
        before, self._worth[nodes] = (
            self._worth[nodes],
            self.problem._closeness[self._distance[nodes]],
        )
        return nodes, self._worth[nodes] - before

    def _absorb(self, element: int) -> np.ndarray:
        nodes, steps = self._bring_closer(element)
        slots = self.problem._groups.slots[nodes]
        weights = np.repeat(steps, slots.shape[1])
        return np.bincount(slots.ravel() + 1, weights, len(self.tallies) + 1)[1:]

    def copy(self) -> Self:
        twin = super().copy()
        twin._distance, twin._worth = self._distance.copy(), self._worth.copy()
        return twin

    def relaxed(self, support: np.ndarray, mass: np.ndarray) -> State:
        distance = self._distance.copy()
        kernels.relax(*self.problem._arcs, distance, support, mass)
        return _Distances(self.problem, distance)

    def blended(self, states: list[Self], weights: np.ndarray) -> State:
        worth, total = np.zeros((2, len(self._worth)))
        for state, by_color in zip(states, weights * self.problem.scale, strict=True):
            share = self.problem._membership @ np.append(by_color, 0) + 1e-9 * by_color.sum()
            worth, total = worth + share * state._worth, total + share
        distance = np.maximum.reduce([state._distance for state in states])
        least = self.problem._closeness[distance]
        return _Distances(
            self.problem, distance, np.maximum((worth / total).astype(np.int64), least)
        )

    def pass_work(self) -> float:
        degree = len(self.problem._arcs[1]) / len(self._distance)
        return (4 + degree) * self.table_size(self.problem.candidates)

    def offers(self, element: int) -> tuple[np.ndarray, np.ndarray]:
        distance = self._distance.copy()
        nodes = kernels.shorten(*self.problem._arcs, distance, element, 1)
        return nodes, 1.0 * (self.problem._closeness[distance[nodes]] - self._worth[nodes])

    def item_weights(self, items: np.ndarray) -> csr_array:
        return self.problem._membership[items]
