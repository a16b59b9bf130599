"""The two ways to measure the way to a target: in hops, and by the edges' lengths.

Both keep a distance for each node, and turn it into what the node counts: its *worth*. With a
limit `within`, a node beyond it is kept just beyond, so that searches end there.
"""

import math
import threading
from abc import ABC, abstractmethod

import numpy as np

from msm_core.problems.arcs import bucket
from msm_core.problems.centrality import paths, searches
from msm_core.threads import slices, spread

ONE = 720720 * 2**20
"""The fixed-point unit: 1/d is exact up to d = 16, and the sum over 5 million nodes fits int64."""
EXACT_START = 2e10
"""Up to this many nodes × arcs all first gains are computed; above, walks bound them."""
WALK_DEPTH = 8
SLACK = 1e-9
"""A sum of lengths that passes `within` by this share of it is a rounding error."""

People = tuple[np.ndarray, np.ndarray, int]
"""The nodes' slots, their amounts, and the number of tallies."""


class Metric(ABC):
    """`unit` is the worth of a node that counts 1, and `link` the distance that a pick comes to."""

    unit: float
    link: float
    arcs: tuple[np.ndarray, ...]
    step_cost: float
    """The work of a search for each node that it reaches."""
    _scratch: threading.local

    @abstractmethod
    def unreached(self, capped: bool) -> np.ndarray:
        """Distances with no target, or if `capped` just beyond `within`."""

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
        """Lowers each distance to the one within which the fractional picks add up to a whole."""

    def ceilings(self, distance: np.ndarray, people: People) -> np.ndarray | None:
        return None


class Hops(Metric):
    unit = ONE
    link: int

    def __init__(
        self, tails: np.ndarray, heads: np.ndarray, size: int, link: int, within: float | None
    ) -> None:
        starts, order = bucket(heads, size)
        self.arcs, self.link, self._size = (starts, tails[order]), link, size
        self.step_cost, self._scratch = 4 + len(tails) / size, threading.local()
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
        return searches.shorten(*self.arcs, distance, source, int(level))

    def gains(
        self, distance: np.ndarray, worth: np.ndarray, people: People, batch: np.ndarray
    ) -> np.ndarray:
        slots, amounts, width = people
        given = *self.arcs, distance, self._closeness, slots, amounts, self.link, worth

        def work(piece: slice) -> np.ndarray:
            if not hasattr(own := self._scratch, "arrays"):
                own.arrays = np.zeros((self._size, 2), "u8"), np.empty((3, self._size + 1), "i4")
            return searches.gains(*given, batch[piece], width, *own.arrays)

        pieces = slices(max(1, len(batch)), 64 if len(batch) < 512 else 256)
        return np.concatenate(spread(work, pieces), dtype=float)

    def relax(self, distance: np.ndarray, support: np.ndarray, mass: np.ndarray) -> None:
        searches.relax(*self.arcs, distance, self.link, support, mass)

    def ceilings(self, distance: np.ndarray, people: People) -> np.ndarray | None:
        if self._size * len(self.arcs[1]) <= EXACT_START or self.link != 1:
            return None
        depth = min(WALK_DEPTH, int(distance.max()))
        return searches.walk_ceilings(*self.arcs, distance, self._closeness, *people, depth)


class Lengths(Metric):
    unit = 1.0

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
        self.arcs, self.link, self._size = (starts, tails[order], lengths[order]), link, size
        self.step_cost, self._scratch = 4 * (4 + len(tails) / size), threading.local()
        self._covering = within is not None
        self._beyond = (
            math.inf if within is None else math.nextafter(within * (1 + SLACK), math.inf)
        )

    def unreached(self, capped: bool) -> np.ndarray:
        return np.full(self._size, self._beyond if capped else math.inf)

    def worth(self, distance: np.ndarray) -> np.ndarray:
        if self._covering:
            return 1.0 * (distance < self._beyond)
        return np.divide(1, distance, out=np.zeros_like(distance), where=distance > 0)

    def shorten(self, distance: np.ndarray, source: int, level: float) -> np.ndarray:
        *_, nodes = scratch = self._own_scratch()
        return nodes[: paths.shorten(*self.arcs, distance, source, float(level), *scratch)].copy()

    def gains(
        self, distance: np.ndarray, worth: np.ndarray, people: People, batch: np.ndarray
    ) -> np.ndarray:
        given = *self.arcs, distance, *people[:2], self.link, self._covering, worth
        result = np.zeros((len(batch), people[2]))

        def work(piece: slice) -> None:
            paths.gains(*given, batch[piece], result[piece], distance.copy(), *self._own_scratch())

        spread(work, slices(len(batch), max(4, len(batch) // 8)))
        return result

    def relax(self, distance: np.ndarray, support: np.ndarray, mass: np.ndarray) -> None:
        paths.relax(*self.arcs, distance, self.link, support, mass)

    def _own_scratch(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """This thread's heap, and its list of nodes."""
        if not hasattr(own := self._scratch, "arrays"):
            room = len(self.arcs[1]) + 8
            own.arrays = np.empty(room), np.empty(room, np.int32), np.empty(self._size, np.int32)
        return own.arrays
