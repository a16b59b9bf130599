"""Keeps the effect of every swap up to date as the picks change.

Swapping the pick in slot r for the element v changes the values by
gain[v] - loss[r] + extra[r, v] (Resende and Werneck 2007). A swap alters those terms only through
the items whose best or second-best offer it changes.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, Protocol, Self

import numpy as np
from numba import uint32

from msm_core.runtime.threads import inlined, kernel_method

if TYPE_CHECKING:
    from scipy.sparse import csr_array

ONE_PICK = 2**12
"""Above any slot's number, which the limit on the terms keeps to 2,000."""


class CurrentPicks(NamedTuple):
    """`picks[r]` is the element in slot r, and `slot` the inverse, both with -1 for none."""

    picks: np.ndarray
    slot: np.ndarray
    values: np.ndarray
    gain: np.ndarray
    loss: np.ndarray
    extra: np.ndarray


class Lists(NamedTuple):
    """A table's elements and weights by item, and its items by element."""

    item_starts: np.ndarray
    elements: np.ndarray
    share_starts: np.ndarray
    colors: np.ndarray
    weights: np.ndarray
    element_starts: np.ndarray
    items: np.ndarray


class SwapDeltas(Protocol):
    def blank(self) -> Self:
        """One for another chain, with no picks."""

    @kernel_method
    def swap(self, current: CurrentPicks, place: int, coming: int) -> int:
        """Gives the slot, which may be empty, to another element. Returns the work done."""


class GradedDeltas(NamedTuple):
    """For offers of any worth. An item's offers are listed best first."""

    lists: Lists
    worths: np.ndarray
    item_worths: np.ndarray
    second: np.ndarray
    """Each item's second-best offer among the picks."""
    touched: np.ndarray

    def blank(self) -> GradedDeltas:
        return self._replace(second=np.zeros_like(self.second), touched=self.touched.copy())

    def swap(self, current: CurrentPicks, place: int, coming: int) -> int:
        starts, items, second = self.lists.element_starts, self.lists.items, self.second
        leaving, count, work = current.picks[place], 0, 0
        for turn in range(leaving < 0, 2):
            element = coming if turn else leaving
            for entry in range(starts[element], starts[element + 1]):
                item, worth = items[entry], self.item_worths[entry]
                if worth > second[item] or (not turn and worth == second[item]):
                    self.touched[count], second[item] = item, np.inf
                    count += 1
            work += starts[element + 1] - starts[element]
        for sign in range(-1, 2, 2):
            for done in range(count):
                work += _add_item(self, current, self.touched[done], sign)
            current.slot[coming if leaving < 0 else leaving] = -1
            current.picks[place], current.slot[coming] = coming, place
        return work


@inlined
def _add_item(deltas: GradedDeltas, current: CurrentPicks, item: int, sign: int) -> int:
    """Adds the item's part to all terms, or with a negative sign takes it out."""
    item_starts, elements, share_starts, colors, weights, _, _ = deltas.lists
    _, slot, values, gain, loss, extra = current
    begin, end, worths = item_starts[item], item_starts[item + 1], deltas.worths
    first, second, holder, work = 0.0, 0.0, -1, 12
    for place in range(begin, end):
        if slot[elements[place]] >= 0:
            if holder >= 0:
                second, end = worths[place], uint32(place)
                break
            first, holder = worths[place], slot[elements[place]]
    deltas.second[item], row = second, uint32(max(holder, 0))
    for share in range(share_starts[item], share_starts[item + 1]):
        color, weight = colors[share], sign * weights[share]
        values[color] += weight * first
        loss[row, color] += weight * (first - second)
        for place in range(begin, end):
            worth, element = worths[place], elements[place]
            if worth <= second:
                break
            if worth > first:
                gain[color, element] += weight * (worth - first)
            if holder >= 0:
                extra[row, color, element] += weight * (min(worth, first) - second)
            work += 1
    return work + int(np.int64(end - begin))


class CoverDeltas(NamedTuple):
    """For offers that are all worth 1, which takes a fraction of the work.

    An item is in `extra` while just one pick covers it. So a slot's `extra` is also what moves
    into `gain` when its pick leaves, and out of it when one comes.
    """

    lists: Lists
    holders: np.ndarray
    """`ONE_PICK` for each pick that covers the item, plus the exclusive or of their slots."""
    touched: np.ndarray

    def blank(self) -> CoverDeltas:
        return self._replace(holders=np.zeros_like(self.holders), touched=self.touched.copy())

    def swap(self, current: CurrentPicks, place: int, coming: int) -> int:
        item_starts, elements, share_starts, colors, weights, starts, items = self.lists
        picks, slot, values, gain, loss, extra = current
        work = 0
        for sign in range(1 if picks[place] < 0 else -1, 2, 2):
            element, count = coming if sign > 0 else picks[place], uint32(0)
            for entry in range(starts[element], starts[element + 1]):
                before = self.holders[items[entry]]
                self.holders[items[entry]] = (before ^ place) + sign * ONE_PICK
                self.touched[count] = items[entry]
                count += uint32(before < 2 * ONE_PICK if sign > 0 else before // ONE_PICK == 2)
            for done in range(count):
                item = self.touched[done]
                holder = self.holders[item]
                shared = holder >= 2 * ONE_PICK
                row = uint32((holder ^ place * shared) % ONE_PICK)
                begin, end = item_starts[item], item_starts[item + 1]
                for share in range(share_starts[item], share_starts[item + 1]):
                    color, weight = colors[share], (1 - 2 * shared) * weights[share]
                    loss[row, color] += weight
                    for entry in range(begin, end):
                        extra[row, color, elements[entry]] += weight
                    work += 12 + int(np.int64(end - begin))
            for color in range(len(values)):
                values[color] += sign * loss[place, color]
                loss[place, color] *= sign > 0
                for other in range(len(slot)):
                    gain[color, other] -= sign * extra[place, color, other]
                    extra[place, color, other] *= sign > 0
            picks[place], slot[element] = element, place if sign > 0 else -1
            work += starts[element + 1] - starts[element] + gain.size // 4
        return work


def deltas_of(offers: csr_array, weights: csr_array) -> SwapDeltas:
    """For the arrays of a table of `Offers`."""
    by_element, size = offers.tocsc(), offers.shape[0]
    order: np.ndarray | slice = slice(None)
    if graded := offers.data.min(initial=1) < 1:
        items = np.repeat(np.arange(size), np.diff(offers.indptr))
        order = np.argsort(items - offers.data / 2, kind="stable")
    lists = Lists(
        _unsigned(offers.indptr),
        _unsigned(offers.indices[order]),
        _unsigned(weights.indptr),
        _unsigned(weights.indices),
        weights.data,
        _unsigned(by_element.indptr),
        _unsigned(by_element.indices),
    )
    touched = np.empty(size + 1, np.uint32)
    if graded:
        return GradedDeltas(lists, offers.data[order], by_element.data, np.zeros(size), touched)
    return CoverDeltas(lists, np.zeros(size, np.int32), touched)


def _unsigned(numbers: np.ndarray) -> np.ndarray:
    """Kernels need not test such an index for being negative."""
    return numbers.astype(np.int32, copy=False).view(np.uint32)
