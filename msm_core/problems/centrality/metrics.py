"""Distances to the nearest target, measured in hops or by the edges' lengths.

A node's *worth* is what it adds to its group's value: 1 / distance, or with `within` 1 or 0.
Distances beyond `within` are stored as just beyond it, so that searches stop there.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from msm_core.data.network import Network
from msm_core.problems.arcs import adjacency, arc_ends, bucket
from msm_core.problems.centrality import paths, searches
from msm_core.problems.numbers import SLACK
from msm_core.runtime.threads import PerThread, slices, spread

ONE = 720720 * 2**20
"""The fixed-point unit: 1/d is exact up to d = 16, and the sum over 5 million nodes fits int64."""
EXACT_START = 2e10
"""The most nodes × arcs at which all first gains are computed. That takes a search from each node,
so its time is quadratic. Above it, counts of walks bound the gains in linear time."""
WALK_DEPTH = 8
"""The longest walks that are counted, in hops. Each hop takes a pass over the arcs, and in a
small-world network few nodes are farther apart than this."""
EXACT_PASS = 1.5e9
"""With lengths, the most work on all gains, in the unit of `step_cost`. It is lower, since these
searches do not run 64 at a time. Above it, one search from a cluster bounds its nodes' gains."""

People = tuple[np.ndarray, np.ndarray, int]
"""The nodes' slots, their amounts, and the number of tallies."""
Work = Callable[[], float]


class Metric(ABC):
    """`unit` is the worth of a node that counts 1, and `link` the length of a pick's new edge."""

    unit: float
    close_ceilings = False
    link: float
    arcs: tuple[np.ndarray, ...]
    step_cost: float
    """The work of a search for each node that it reaches."""
    _scratch: PerThread

    @abstractmethod
    def unreached(self, capped: bool) -> np.ndarray:
        """The distances before there is any target: infinite, or if `capped` just past `within`."""

    @abstractmethod
    def worth(self, distance: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def shorten(self, distance: np.ndarray, source: int, level: float) -> np.ndarray:
        """Puts the source at this distance. Returns the nodes that came closer."""

    @abstractmethod
    def gains(
        self, distance: np.ndarray, worth: np.ndarray, people: People, batch: np.ndarray
    ) -> np.ndarray: ...

    @abstractmethod
    def relax(self, distance: np.ndarray, support: np.ndarray, mass: np.ndarray) -> None:
        """Lowers each node's distance to the radius in which fractional picks sum to 1."""

    @abstractmethod
    def ceilings(
        self, distance: np.ndarray, worth: np.ndarray, people: People, pass_work: Work
    ) -> np.ndarray | None:
        """Upper bounds on all gains, if the gains themselves are too costly."""


class Hops(Metric):
    unit = ONE
    link: int

    def __init__(self, network: Network, link: int, within: float | None) -> None:
        (tails, heads), size = arc_ends(network), len(network.ids)
        into = adjacency(heads, tails, size)
        self._both = searches.Arcs(
            *into, *(adjacency(tails, heads, size) if network.directed else into)
        )
        self.arcs, self.link, self._size = into, link, size
        self.step_cost, self._scratch = 4 + len(tails) / size, PerThread()
        hops = np.arange(size + link + 1)
        if within is None:
            self._closeness, self._beyond = ONE // np.maximum(hops, 1), hops[-1]
        else:
            self._closeness, self._beyond = ONE * (hops <= within), min(hops[-1], int(within) + 1)
        self._closeness[-1] = 0

    def unreached(self, capped: bool) -> np.ndarray:
        return np.full(self._size, self._beyond if capped else self._size + self.link, np.int32)

    def worth(self, distance: np.ndarray) -> np.ndarray:
        return self._closeness[distance]

    def shorten(self, distance: np.ndarray, source: int, level: float) -> np.ndarray:
        return searches.shorten(self._both, distance, source, int(level))

    def gains(
        self, distance: np.ndarray, worth: np.ndarray, people: People, batch: np.ndarray
    ) -> np.ndarray:
        slots, amounts, width = people
        given = self._both, distance, self._closeness, slots, amounts, self.link, worth

        def work(piece: slice) -> np.ndarray:
            if not hasattr(own := self._scratch, "arrays"):
                size = self._size
                words = np.zeros((size, 2), np.uint64), np.empty(size, np.uint64)
                own.arrays = *words, np.empty((3, size + 1), np.uint32), np.empty(size, bool)
            sums = np.zeros((width, len(batch[piece])), np.int64)
            searches.gains(*given, batch[piece], sums, *own.arrays)
            return sums.T

        # A job fills whole 64-bit words, and a large batch gets larger jobs to save calls.
        pieces = slices(max(1, len(batch)), 64 if len(batch) < 512 else 256)
        return np.ascontiguousarray(np.concatenate(spread(work, pieces)), float)

    def relax(self, distance: np.ndarray, support: np.ndarray, mass: np.ndarray) -> None:
        size = self._size
        words = np.zeros((3, size, -(-len(support) // 64)), np.uint64)
        scratch = words, np.zeros(size), np.zeros((3, size + 1), np.uint32), np.empty(size, bool)
        searches.relax(self._both, distance, self.link, support, mass, *scratch)

    def ceilings(
        self, distance: np.ndarray, worth: np.ndarray, people: People, pass_work: Work
    ) -> np.ndarray | None:
        if self._size * len(self.arcs[1]) <= EXACT_START or self.link != 1:
            return None
        slots, amounts, width = people
        depth, behind = min(WALK_DEPTH, int(distance.max())), np.zeros((self._size, width))
        given = self._both, distance, self._closeness, slots, amounts
        cells = (distance[:, None] * np.int64(width) + slots)[slots >= 0]
        people_at = np.bincount(cells, amounts[slots >= 0], (distance.max() + 1) * width)
        people_at, closeness = people_at.reshape(-1, width), self._closeness[: distance.max() + 1]
        parts = [(part.start, part.stop) for part in slices(self._size, 2**14)]
        for level in range(depth, 0, -1):
            # No pick gains more than if every node came to this level. That caps the walk counts.
            steps = (closeness[level] - closeness[level:]) * (1 + 1e-9)
            most = np.einsum("d,dc->c", steps, people_at[level:])
            if level == depth:
                behind[distance > level] = most
                continue
            ahead = np.zeros(behind.shape)
            spread(partial(searches.walk_step, *given, level, most, behind, ahead), parts)
            behind = ahead
        return behind


class Lengths(Metric):
    unit, close_ceilings = 1.0, True
    arcs: paths.Arcs

    def __init__(
        self,
        tails: np.ndarray,
        heads: np.ndarray,
        lengths: np.ndarray,
        size: int,
        link: float,
        within: float | None,
    ) -> None:
        starts, order = bucket(heads, size)
        self.arcs = paths.Arcs(starts, tails[order], lengths[order])
        self.link, self._size = link, size
        self.step_cost, self._scratch = 4 * (4 + len(tails) / size), PerThread()
        self._covering = within is not None
        reach = math.inf if within is None else within * (1 + SLACK)
        self._beyond = math.nextafter(reach, math.inf)

    def unreached(self, capped: bool) -> np.ndarray:
        return np.full(self._size, self._beyond if capped else math.inf)

    def worth(self, distance: np.ndarray) -> np.ndarray:
        if self._covering:
            return 1.0 * (distance < self._beyond)
        return np.divide(1, distance, out=np.zeros_like(distance), where=distance > 0)

    def shorten(self, distance: np.ndarray, source: int, level: float) -> np.ndarray:
        scratch, sources = self._own_scratch()[0], np.array([source], np.int64)
        count, _ = paths.search(self.arcs, distance, sources, float(level), self._size, scratch)
        return scratch.nodes[:count].copy()

    def gains(
        self, distance: np.ndarray, worth: np.ndarray, people: People, batch: np.ndarray
    ) -> np.ndarray:
        given = self.arcs, distance, paths.Counting(*people[:2], worth, self._covering), self.link
        result = np.zeros((len(batch), people[2]))

        def work(piece: slice) -> None:
            scratch = self._own_scratch()[0]
            paths.gains(*given, batch[piece], result[piece], distance.copy(), scratch)

        spread(work, slices(len(batch), max(4, len(batch) // 8)))
        return result

    def relax(self, distance: np.ndarray, support: np.ndarray, mass: np.ndarray) -> None:
        paths.relax(*self.arcs, distance, self.link, support, mass)

    def ceilings(
        self, distance: np.ndarray, worth: np.ndarray, people: People, pass_work: Work
    ) -> np.ndarray | None:
        if self._size**2 * self.step_cost <= EXACT_PASS or pass_work() <= EXACT_PASS:
            return None
        given = self.arcs, distance, paths.Counting(*people[:2], worth, self._covering), self.link
        (bounds, members, near), result = self._clusters, np.zeros((self._size, people[2]))

        def work(piece: slice) -> None:
            clusters, trials = bounds[piece.start : piece.stop + 1], np.tile(distance, (2, 1))
            paths.ceilings(*given, clusters, members, near, result, trials, *self._own_scratch())

        spread(work, slices(len(bounds) - 1, len(bounds) // 32 + 1))
        return np.maximum(result, 0) * (1 + 1e-9)

    @cached_property
    def _clusters(self) -> tuple[np.ndarray, np.ndarray, int]:
        """The clusters' offsets and members, and how many nodes a member's own search visits."""
        # A larger cluster saves searches but loosens the bound, which a larger map can afford.
        most, centers = 2 + math.isqrt(self._size) // 12, np.full(self._size, -1)
        paths.cluster(self.arcs, most, centers, self.unreached(False), self._own_scratch()[0])
        members = np.argsort(centers, kind="stable")
        return np.flatnonzero(np.diff(centers[members], prepend=-1, append=-1)), members, 10 * most

    def _own_scratch(self) -> list[paths.Scratch]:
        """This thread's two sets of scratch arrays, made on first use."""
        if not hasattr(own := self._scratch, "arrays"):
            room = len(self.arcs.tails) + self._size + 8
            own.arrays = [
                paths.Scratch(np.empty(room), np.empty(room, "u4"), np.empty(self._size, "u4"))
                for _ in range(2)
            ]
        return own.arrays
