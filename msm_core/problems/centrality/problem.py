"""Fair access: new edges or sites that bring a target close to every group."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from msm_core.data.network import Network
from msm_core.problems.arcs import arc_ends, reached
from msm_core.problems.base import Problem
from msm_core.problems.centrality.distances import Access, Distances
from msm_core.problems.centrality.metrics import Hops, Lengths, Metric
from msm_core.problems.groups import Color, check_network, groups_of
from msm_core.problems.instance import State
from msm_core.problems.numbers import SLACK, distance_setting, edge_lengths
from msm_core.runtime.errors import Hint, InputError
from msm_core.runtime.progress import Control

SHORTEST = 1e-100
"""A node that is nearer to a target than this would count without limit."""


class FairCentrality(Problem):
    """Which nodes should get an edge to a target, or become a site?

    f_c(S) is the mean of 1 / d(u) over color c's people, where d(u) is the distance from their node
    to the nearest target once each pick has an edge to one (Spaeh and Miyauchi 2025, section 5).
    A node with no path counts 0, and the targets are left out of their groups.

    Args:
        network: Paths follow its edges toward the targets.
        color: A node column, a list of them for overlapping groups, or None for one group.
        target: A node id or a list of them. By default new edges lead to a node of median degree,
            and new sites have no open site beside them.
        length: An edge column, such as minutes. By default distances count hops.
        link_length: The length of a pick's new edge. With 0, which needs `within`, a pick is a new
            site: this is fair maximal covering location.
        within: With it a node counts 1 if d(u) is at most this and else 0, and targets count too.
        weight: A node column with the people that each node stands for.
        populations: In place of `color` and `weight`: count columns, each of them a group.

    >>> import networkx as nx
    >>> road = nx.Graph([("a", "b", {"km": 9}), ("b", "c", {"km": 2}), ("c", "d", {"km": 3})])
    >>> network = msm.Network.from_networkx(road)
    >>> clinics = msm.FairCentrality(network, target="a", length="km", link_length=0, within=3)
    >>> result = msm.solve(clinics, 1)
    >>> result.selected, result.before, result.values
    (['c'], {'all': 0.25}, {'all': 1.0})
    """

    kind = "centrality"

    def __init__(
        self,
        network: Network,
        color: Color = None,
        target: Hashable | Iterable[Hashable] | None = None,
        *,
        length: str | None = None,
        link_length: float = 1,
        within: float | None = None,
        weight: str | None = None,
        populations: Sequence[str] | None = None,
    ) -> None:
        super().__init__()
        check_network(network)
        self.ids, self.degrees = network.ids, network.degrees
        self._within = within = None if within is None else distance_setting(within, "within")
        link = distance_setting(link_length, "link_length")
        if within is None and link < SHORTEST:
            raise InputError(
                "Each pick is a new site",
                Hint("--link-length 0", "link_length=0"),
                ", where 1 / distance has no value. Set a reach",
                Hint("--within", "within="),
                ", to count the people within it.",
            )
        notes = []
        if target is None and link:
            target = network.median_degree_node()
            notes.append(f"No target was given, so it is {target!r}, a node of median degree.")
        self._targets = self._locate_targets(target)
        if link and not self._targets:
            raise InputError("The list of targets is empty. Name at least one node.")
        self.targets = tuple(self.ids[node] for node in self._targets)
        self.target = next(iter(self.targets), None)
        left_out = self._targets if within is None else None
        self._groups = groups = groups_of(network, color, left_out, weight, populations)
        self.colors, self.network = groups.names, groups.network
        notes += groups.notes
        if network.has_weights and length is None:
            notes.append("Centrality counts hops; the edge weights are not used.")
        if within is not None and link > within:
            notes.append(f"No pick can help: a new edge is longer than {within:g}.")

        self._metric = metric = _metric(network, length, link, within, notes)
        self.notes = tuple(notes)
        self._distance = self._from_targets(capped=True)
        # In fixed point, people count as a share of the most at a node, which rules out overflow.
        most = np.ones(len(groups.total_weights))
        if weight is not None or populations is not None:
            most = np.maximum(groups.membership().max(axis=0).toarray().ravel(), SHORTEST)
        self._people = groups.slots, groups.amounts / most[groups.slots], len(most)
        self.scale = most[:-1] / groups.sizes / metric.unit
        self.total_weights = most * groups.total_weights / metric.unit
        self.pass_cost = 50.0 * (len(self.ids) + len(metric.arcs[1]))
        self.ceiling = 1.0
        if within is None:
            nearest = self._distance[(groups.slots >= 0).any(axis=1)]
            self._refuse_zero_distance(nearest)
            self.ceiling = 1 / min(link, nearest.min())

    def _locate_targets(self, target: Hashable | Iterable[Hashable] | None) -> list[int]:
        # A tuple can be one node of NetworkX, as in a grid.
        one = isinstance(target, tuple) and str(target) in self.ids
        return self.locate(str(target) if one else target, "target")

    def _refuse_zero_distance(self, counted: np.ndarray) -> None:
        if counted.min() < SHORTEST:
            node = np.argmax((self._distance < SHORTEST) & (self._groups.slots >= 0).any(axis=1))
            raise InputError(
                f"Node {self.ids[node]!r} is at distance 0 from a target, where 1 / distance has "
                "no value. Give its edge a length above 0, make it a target, or set within."
            )

    def _from_targets(self, capped: bool) -> np.ndarray:
        distance = self._metric.unreached(capped)
        for node in self._targets:
            self._metric.shorten(distance, node, 0)
        return distance

    @cached_property
    def candidates(self) -> np.ndarray:
        distance = self._distance if self._within is None else self._from_targets(capped=False)
        return np.flatnonzero(distance > self._metric.link)

    @cached_property
    def spare(self) -> np.ndarray:
        idle = np.ones(len(self.ids), bool)
        idle[self.candidates] = idle[self._targets] = False
        return np.flatnonzero(idle)

    @property
    def nbytes(self) -> int:
        return super().nbytes + sum(a.nbytes for a in self._metric.arcs) + 100 * len(self.ids)

    def distances(self, selected: Iterable[Hashable] = ()) -> np.ndarray:
        """From each node to the nearest target with these new edges; infinite with no path.

        Args:
            selected: The ids of the picks.

        >>> import networkx as nx
        >>> path = msm.Network.from_networkx(nx.path_graph("abcd"))
        >>> msm.FairCentrality(path, target="a").distances(["d"]).tolist()
        [0.0, 1.0, 2.0, 1.0]
        """
        distance = self._from_targets(capped=False)
        for node in self.locate(selected):
            self._metric.shorten(distance, node, self._metric.link)
        return np.where(distance < self._metric.unreached(capped=False), distance, np.inf)

    def prospects(self) -> np.ndarray:
        """A color's own members, by degree. Ties fall at random, which spreads them on a map."""
        merit = np.diff(self._metric.arcs[0]) + np.random.default_rng(0).random(len(self.ids))
        return self._membership[:, :-1].toarray() * merit[:, None]

    def can_serve(self, colors: np.ndarray) -> np.ndarray:
        """For colors that count nothing yet: the nodes that their members can reach in time."""
        starts, tails, *lengths = self._metric.arcs
        heads = np.repeat(np.arange(len(self.ids)), np.diff(starts))
        most = math.inf if self._within is None else self._within * (1 + SLACK) - self._metric.link
        if most < 0:
            return np.zeros((len(self.ids), len(colors)), bool)
        return reached(tails, heads, self._membership[:, colors], most, *lengths)

    def _why_no_candidate(self, element: int) -> str:
        the = "the" if len(self._targets) == 1 else "a"
        if element in self._targets:
            return f"{self.ids[element]!r} is {the} target"
        if isinstance(self._metric, Hops) and self._metric.link == 1:
            return f"{self.ids[element]!r} already links to {the} target"
        return (
            f"{self.ids[element]!r} is already as near to {the} target as a new edge would bring it"
        )

    def _empty_state(self, control: Control) -> State:
        access = Access(self._metric, self._people, self._membership, self.candidates)
        return Distances(self, access, self._distance.copy())

    @cached_property
    def _membership(self) -> csr_array:
        return replace(self._groups, amounts=self._people[1]).membership()


def _metric(
    network: Network, length: str | None, link: float, within: float | None, notes: list[str]
) -> Metric:
    if length is None and link.is_integer() and link <= len(network.ids):
        return Hops(network, int(link), within)
    (tails, heads), size = arc_ends(network), len(network.ids)
    lengths = (
        np.ones(len(network.sources)) if length is None else edge_lengths(network, length, notes)
    )
    routes = np.isfinite(lengths := np.tile(lengths, 1 if network.directed else 2))
    return Lengths(tails[routes], heads[routes], lengths[routes], size, link, within)
