"""Weighted set cover, the form that both max-k-cover and sampled influence take."""

from __future__ import annotations

from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from msm_core.problems.instance import Instance, State
from msm_core.problems.offers import ListingState
from msm_core.runtime.threads import bare, kernel, slices, spread, thread_count

STRETCH = 512
"""The items of an element that a kernel gathers at a time. Their scratch rows fit the L1 cache."""


class Coverage(NamedTuple):
    """Element v covers `items[starts[v]:starts[v + 1]]`.

    Item i adds `weights[j]` to the tally `slots[j]` for j from `shares[i]` to `shares[i + 1]`.

    The first items may be *hubs*. Whoever covers hub h also covers the items from `children[h]`
    to `children[h + 1]` without listing them, which keeps large directed cascades linear in size.
    The children follow the hubs, and no element lists both a hub and its child.
    """

    starts: np.ndarray
    items: np.ndarray
    shares: np.ndarray
    slots: np.ndarray
    weights: np.ndarray
    children: np.ndarray

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in self)


def coverage_of(sets: csr_array, weights: csr_array, pool: np.ndarray, size: int) -> Coverage:
    """From a row for each item: the places in the sorted pool that cover it, and its weights."""
    by_place, starts = sets.tocsc(), np.zeros(size + 1, np.int64)
    starts[pool + 1] = np.diff(by_place.indptr)
    items, shares, slots = (
        each.astype(np.int32, copy=False)
        for each in (by_place.indices, weights.indptr, weights.indices)
    )
    return Coverage(starts.cumsum(), items, shares, slots, weights.data, np.zeros(1, np.int64))


class CoverageState(ListingState):
    """How open each item is: 1 or 0, or for a random selection the chance that it is missed."""

    def __init__(
        self, instance: Instance, sets: Coverage, opening: np.ndarray | None = None
    ) -> None:
        self._sets = sets
        self._open = np.ones(len(sets.shares) - 1, np.uint8) if opening is None else opening
        tallies = np.zeros(len(instance.total_weights))
        self._hub_gains = np.zeros((len(sets.children) - 1, len(tallies)))
        _totals(sets, self._open, tallies, self._hub_gains)
        super().__init__(instance, tallies)

    def gains(self, batch: np.ndarray) -> np.ndarray:
        sets, gains = self._sets, np.zeros((len(batch), len(self.tallies)))

        def work(piece: slice) -> None:
            scratch = np.empty((3, STRETCH), np.uint32)
            _gains(sets, self._open, self._hub_gains, batch[piece], gains[piece], scratch)

        if len(batch) * len(sets.items) < 50_000 * len(sets.starts):
            work(slice(None))
        else:
            spread(work, slices(len(batch), len(batch) // (4 * thread_count()) + 1))
        return gains

    def _absorb(self, element: int) -> np.ndarray:
        gain = self.gains(np.array([element]))[0]
        _close(self._sets, self._open, self._hub_gains, element)
        return gain

    def copy(self) -> Self:
        twin = super().copy()
        twin._open, twin._hub_gains = self._open.copy(), self._hub_gains.copy()
        return twin

    def relaxed(self, support: np.ndarray, mass: np.ndarray) -> State:
        short = _item_sums(self._sets, support, mass) < 1 - 1e-9
        return CoverageState(self.instance, self._sets, self._open & short)

    def in_expectation(self, support: np.ndarray, chance: np.ndarray) -> State:
        """The mean state when each element of `support` is added with its chance, below 1."""
        missed = np.exp(_item_sums(self._sets, support, np.log1p(-chance)))
        return CoverageState(self.instance, self._sets, self._open * missed)

    def offers(self, element: int) -> tuple[np.ndarray, np.ndarray]:
        items = _open_items(self._sets, self._open, element)
        return items, np.ones(len(items))

    def item_weights(self, items: np.ndarray) -> csr_array:
        sets = self._sets
        shape = (len(self._open), len(self.tallies))
        return csr_array((sets.weights, sets.slots, sets.shares), shape=shape)[items]


@bare
def _totals(
    sets: Coverage, opening: np.ndarray, tallies: np.ndarray, hub_gains: np.ndarray
) -> None:
    """Adds up what is covered, and the gain of each hub together with its children."""
    _, _, shares, slots, weights, children = sets
    for item in range(len(opening)):
        if opening[item] != 1:
            for share in range(shares[item], shares[item + 1]):
                tallies[slots[share]] += (1.0 - opening[item]) * weights[share]
    for hub in range(len(hub_gains)):
        if opening[hub]:
            for place in range(children[hub] - 1, children[hub + 1]):
                item = hub if place < children[hub] else place
                for share in range(shares[item], shares[item + 1]):
                    hub_gains[hub, slots[share]] += opening[item] * weights[share]


@bare
def _gains(
    sets: Coverage,
    opening: np.ndarray,
    hub_gains: np.ndarray,
    batch: np.ndarray,
    gains: np.ndarray,
    scratch: np.ndarray,
) -> None:
    starts, items, shares, slots, weights, _ = sets
    hubs, width = hub_gains.shape
    found, begins, ends = scratch[0], scratch[1], scratch[2]
    for row, element in enumerate(batch):
        for first in range(starts[element], starts[element + 1], STRETCH):
            # Loops without branches let the processor wait for many cache misses at once.
            count, last = np.uint64(0), min(first + STRETCH, starts[element + 1])
            for place in range(np.uint64(first), np.uint64(last)):
                found[count] = items[place]
                count += np.uint64(opening[np.uint32(items[place])] != 0)
            for place in range(count):
                begins[place], ends[place] = shares[found[place]], shares[found[place] + 1]
            for place in range(count):
                item = found[place]
                if item < hubs:
                    for slot in range(width):
                        gains[row, slot] += hub_gains[item, slot]
                else:
                    for share in range(np.uint64(begins[place]), np.uint64(ends[place])):
                        gains[row, np.uint32(slots[share])] += opening[item] * weights[share]


@bare
def _close(sets: Coverage, opening: np.ndarray, hub_gains: np.ndarray, element: int) -> None:
    starts, items, shares, slots, weights, children = sets
    for item in items[starts[element] : starts[element + 1]]:
        if not opening[item]:
            continue
        opening[item] = 0
        if item < len(hub_gains):
            for child in range(children[item], children[item + 1]):
                opening[child] = 0
        elif item < children[-1]:
            hub, beyond = 0, len(children) - 1
            while beyond - hub > 1:
                middle = (hub + beyond) // 2
                hub, beyond = (middle, beyond) if children[middle] <= item else (hub, middle)
            for share in range(shares[item], shares[item + 1]):
                hub_gains[hub, slots[share]] -= weights[share]


@kernel
def _item_sums(sets: Coverage, support: np.ndarray, amounts: np.ndarray) -> np.ndarray:
    """For each item, the sum of `amounts` over the elements of `support` that cover it."""
    starts, items, shares, _, _, children = sets
    sums = np.zeros(len(shares) - 1)
    for place, element in enumerate(support):
        for item in items[starts[element] : starts[element + 1]]:
            sums[item] += amounts[place]
    for hub in range(len(children) - 1):
        for child in range(children[hub], children[hub + 1]):
            sums[child] += sums[hub]
    return sums


@kernel
def _open_items(sets: Coverage, opening: np.ndarray, element: int) -> np.ndarray:
    """The open items that an element covers, its hubs' children included."""
    starts, items, _, _, _, children = sets
    found, count = np.empty(starts[element + 1] - starts[element] + children[-1], np.int32), 0
    for item in items[starts[element] : starts[element + 1]]:
        found[count] = item
        count += opening[item]
        if opening[item] and item < len(children) - 1:
            for child in range(children[item], children[item + 1]):
                found[count] = child
                count += opening[child]
    return found[:count].copy()
