"""How far each place of a region is from each site: by a table, on foot, or in a straight line.

SciPy's graphs and trees are slow to import, so they load only once a region needs them.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from msm_core.runtime.threads import slices

EARTH_RADIUS = 6_371_009
"""In metres: the mean radius."""
DIGITS = 6
"""Metres are rounded to so many decimals, since processors differ in the last bits of a sine."""
BLOCK = 4_000_000
"""The most distances that are worked out at a time. They take about 100 MB meanwhile."""


@dataclass(frozen=True, eq=False)
class Distances(ABC):
    """A table of pairs has a row for each site. A stored 0 is a distance, and no entry no route."""

    def blocks(self, sites: np.ndarray, reach: float) -> Iterator[csr_array]:
        """The pairs of these sites that are at most `reach` apart, some sites at a time."""
        for piece in slices(len(sites), max(1, BLOCK // self._width)):
            pairs = self._pairs(sites[piece], reach)
            yield filtered(pairs, pairs.data <= reach)

    @cached_property
    def largest(self) -> float:
        """The largest finite distance."""
        blocks = self.blocks(np.arange(self.shape[0]), np.inf)
        return float(max(block.data.max(initial=0) for block in blocks))

    @property
    @abstractmethod
    def shape(self) -> tuple[int, int]:
        """The number of sites, and of places."""

    @property
    def _width(self) -> int:
        """The most distances that one site takes."""
        return self.shape[1]

    @abstractmethod
    def _pairs(self, sites: np.ndarray, reach: float) -> csr_array:
        """At least the pairs within reach."""

    @abstractmethod
    def nearest(self, sites: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each place, the distance to the nearest of these sites, of which there are some,
        and that site. With no route they are infinite and -1."""


@dataclass(frozen=True, eq=False)
class Trips(Distances):
    """A travel table: site j has the trips from `starts[j]` up to `starts[j + 1]`."""

    starts: np.ndarray
    places: np.ndarray
    lengths: np.ndarray
    place_count: int

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.starts) - 1, self.place_count

    def _pairs(self, sites: np.ndarray, reach: float) -> csr_array:
        return csr_array((self.lengths, self.places, self.starts), self.shape)[sites]

    def nearest(self, sites: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        distance, nearest = np.full(self.place_count, np.inf), np.full(self.place_count, -1)
        for site in sites:
            own = slice(self.starts[site], self.starts[site + 1])
            nearer = self.lengths[own] < distance[self.places[own]]
            places = self.places[own][nearer]
            distance[places], nearest[places] = self.lengths[own][nearer], site
        return distance, nearest


@dataclass(frozen=True, eq=False)
class StraightLines(Distances):
    """Metres along a great circle, between rows of longitude and latitude."""

    sites: np.ndarray
    places: np.ndarray

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.sites), len(self.places)

    @cached_property
    def _tree(self) -> Any:
        return _tree(self.places)

    @cached_property
    def largest(self) -> float:
        """The farthest place is the one nearest to the site's antipode."""
        farthest = self._tree.query(-_on_sphere(self.sites))[1]
        return float(between(self.sites, self.places[farthest]).max())

    def _pairs(self, sites: np.ndarray, reach: float) -> csr_array:
        from scipy.spatial.distance import cdist

        if reach == np.inf:
            return _stored(_metres(cdist(_on_sphere(self.sites[sites]), self._tree.data)))
        chord = 2 * np.sin(min((reach + 1) / EARTH_RADIUS, np.pi) / 2) * (1 + 1e-9)
        own = _tree(self.sites[sites])
        pairs = own.sparse_distance_matrix(self._tree, chord, output_type="ndarray")
        shape = len(sites), len(self.places)
        return csr_array((_metres(pairs["v"]), (pairs["i"], pairs["j"])), shape)

    def nearest(self, sites: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        chords, found = _tree(self.sites[sites]).query(_on_sphere(self.places))
        return _metres(chords), sites[found]


@dataclass(frozen=True, eq=False)
class Walks(Distances):
    """Metres along connected streets, with the walk to the nearest vertex at both ends."""

    tails: np.ndarray
    heads: np.ndarray
    lengths: np.ndarray
    site_vertices: np.ndarray
    site_walks: np.ndarray
    place_vertices: np.ndarray
    place_walks: np.ndarray
    same: bool
    """Whether place i is site i. It is then at distance 0 from it."""

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.site_walks), len(self.place_walks)

    @property
    def _width(self) -> int:
        return max(self._graph.shape[0], len(self.place_walks))

    @cached_property
    def _graph(self) -> csr_array:
        """Site j is vertex j, with one arc to the streets, whose vertices follow the sites."""
        first = len(self.site_walks)
        tails = np.concatenate([np.arange(first), self.tails + first, self.heads + first])
        heads = np.concatenate([self.site_vertices, self.heads, self.tails]) + first
        lengths = np.concatenate([self.site_walks, self.lengths, self.lengths])
        size = max(heads.max(), self.place_vertices.max() + first) + 1
        return csr_array((lengths, (tails.astype("i4"), heads.astype("i4"))), (size, size))

    def _at_places(self, by_vertex: np.ndarray) -> np.ndarray:
        return by_vertex[..., self.place_vertices + len(self.site_walks)]

    def _pairs(self, sites: np.ndarray, reach: float) -> csr_array:
        from scipy.sparse.csgraph import dijkstra

        found = self._at_places(dijkstra(self._graph, indices=sites, limit=reach + 1))
        found = (found + self.place_walks).round(DIGITS)
        if self.same:
            found[np.arange(len(sites)), sites] = 0
        return _stored(found)

    def nearest(self, sites: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        from scipy.sparse.csgraph import dijkstra

        found = dijkstra(self._graph, indices=sites, min_only=True, return_predecessors=True)
        distance = (self._at_places(found[0]) + self.place_walks).round(DIGITS)
        nearest = np.maximum(self._at_places(found[2]), -1)
        if self.same:
            distance[sites], nearest[sites] = 0, sites
        return distance, nearest


def filtered(pairs: csr_array, kept: np.ndarray) -> csr_array:
    """With only the marked entries."""
    if kept.all():
        return pairs
    at = np.flatnonzero(kept)
    starts = np.searchsorted(at, pairs.indptr).astype(pairs.indices.dtype)
    return csr_array((pairs.data[at], pairs.indices[at], starts), pairs.shape)


def _stored(table: np.ndarray) -> csr_array:
    """With an entry for each distance, 0 too."""
    rows, columns = table.shape
    places = np.tile(np.arange(columns, dtype=np.int32), rows)
    starts = np.arange(rows + 1, dtype=np.int32) * columns
    return filtered(csr_array((table.ravel(), places, starts), table.shape), table.ravel() < np.inf)


def between(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The metres from each row of longitude and latitude to its counterpart."""
    return _metres(np.linalg.norm(_on_sphere(starts) - _on_sphere(ends), axis=1))


def _on_sphere(degrees: np.ndarray) -> np.ndarray:
    lon, lat = np.radians(degrees).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def _tree(degrees: np.ndarray) -> Any:
    from scipy.spatial import KDTree

    return KDTree(_on_sphere(degrees))


def _metres(chords: np.ndarray) -> np.ndarray:
    return (2 * EARTH_RADIUS * np.arcsin(np.minimum(chords / 2, 1))).round(DIGITS)
