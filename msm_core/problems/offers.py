"""Weighted facility location, the form that all network problems take: each item is worth the
best that a pick offers it."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from msm_core.problems.instance import State
from msm_core.runtime.progress import Control

PROBES = 32
"""The elements whose offers are counted to estimate the size of a table. Only its order of
magnitude matters."""
MOST_LISTED = 1e7
"""The most entries of a table that is turned into sets, which then takes about 400 MB. An item is
listed for each of its colors, so the sets may have four times as many."""


@dataclass(frozen=True)
class Offers:
    """f_c(S) = base[c] + Σ_i weights[i, c] · max over v in S of offers[i, v].

    Column v of `offers` is the element `pool[v]`.
    """

    pool: np.ndarray
    base: np.ndarray
    offers: csr_array
    weights: csr_array

    @property
    def is_covering(self) -> bool:
        """Whether a pick serves an item fully or not at all."""
        return bool(self.offers.data.min(initial=1) == 1)


class Covering(NamedTuple):
    """f_c(S) = base[c] + scale[c] · the weight of the color's sets that have a member in S.

    `sets[c]` has pieces of the form (starts, members, weights). Members are places in a pool.
    """

    base: np.ndarray
    scale: np.ndarray
    sets: Sequence[Sequence[tuple[np.ndarray, np.ndarray, np.ndarray]]]

    @property
    def members(self) -> int:
        return sum(len(members) for own in self.sets for _, members, _ in own)


class FacilityState(State):
    """A state that can write out what a pool of elements would add to it."""

    @abstractmethod
    def table(self, pool: np.ndarray, control: Control) -> Offers: ...

    @abstractmethod
    def table_size(self, pool: np.ndarray) -> float:
        """An estimate of the entries that `table` would read."""

    def covering(self, pool: np.ndarray, control: Control) -> Covering | None:
        """What the pool would add, if that is a covering function and small enough to list."""
        if (
            self.table_size(pool) > MOST_LISTED
            or not (table := self.table(pool, control)).is_covering
        ):
            return None
        by_color, sets = table.weights.T.tocsr(), []
        if np.diff(table.offers.indptr)[by_color.indices].sum() > 4 * MOST_LISTED:
            return None
        for begin, end in pairwise(by_color.indptr):
            own = table.offers[by_color.indices[begin:end]]
            starts, members = own.indptr.astype(np.uint32), own.indices.astype(np.uint32)
            sets.append([(starts, members, by_color.data[begin:end].astype(float))])
        return Covering(table.base, np.ones(len(sets)), sets)


class ListingState(FacilityState):
    """One that lists the offers element by element."""

    @abstractmethod
    def offers(self, element: int) -> tuple[np.ndarray, np.ndarray]:
        """The items that the element would improve, and by how much."""

    @abstractmethod
    def item_weights(self, items: np.ndarray) -> csr_array:
        """The weight of each item in each tally."""

    def table_size(self, pool: np.ndarray) -> float:
        if not len(pool):
            return 0.0
        probed = pool[np.unique(np.linspace(0, len(pool) - 1, PROBES).astype(int))]
        return float(np.mean([len(self.offers(element)[0]) for element in probed])) * len(pool)

    def table(self, pool: np.ndarray, control: Control) -> Offers:
        rows = []
        for element in pool:
            control.check()
            rows.append(self.offers(element))
        items, worths = (np.concatenate(arrays) for arrays in zip(*rows, strict=True))
        starts = np.cumsum([0, *(len(row[0]) for row in rows)])
        del rows
        used = np.flatnonzero(np.bincount(items))
        numbers = np.zeros(items.max(initial=0) + 1, np.int32)
        numbers[used] = np.arange(len(used))
        unit, instance = worths.max(initial=0) or 1, self.instance
        offers = csr_array((worths / unit, numbers[items], starts), shape=(len(pool), len(used)))
        weights = self.item_weights(used)[:, : len(instance.colors)]
        weights.data = weights.data * unit * instance.scale[weights.indices]
        control.check()
        return Offers(pool, self.values, *merged(offers.T.tocsr(), weights))


def merged(offers: csr_array, weights: csr_array) -> tuple[csr_array, csr_array]:
    """The same table with one item for all that get the same offers, and none without weight."""
    # Equal rows have equal products with a random vector. Whole numbers make the sums exact in
    # any order, and two of 52 bits less a row's length rule out a chance match.
    most = 2**52 // max(1, int(np.diff(offers.indptr).max(initial=0)))
    prints = offers @ np.random.default_rng(0).integers(most, size=(offers.shape[1], 2)).astype(
        float
    )
    order = np.argsort(prints[:, 0])
    prints, new = prints[order], np.ones(len(order), bool)
    new[1:] = (prints[1:, 0] != prints[:-1, 0]) | (prints[1:, 1] != prints[:-1, 1])
    # Back in the order they came, the items of one element lie close together in memory.
    firsts = np.minimum.reduceat(order, np.flatnonzero(new)) if len(order) else order
    leader = np.empty(len(order), np.int64)
    leader[order] = firsts[np.cumsum(new) - 1]
    shares = weights.tocoo()
    weights = csr_array((shares.data, (leader[shares.row], shares.col)), shape=weights.shape)
    kept = np.flatnonzero(np.diff(weights.indptr))
    return offers[kept], weights[kept]
