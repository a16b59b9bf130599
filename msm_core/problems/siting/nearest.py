"""A selection of sites, as what each place gets from its nearest one.

A place's *worth* is 1 or 0 with a reach, and else 1 − distance / cutoff.
"""

from __future__ import annotations

from typing import NamedTuple, Self

import numpy as np
from numba import uint32
from scipy.sparse import csr_array

from msm_core.problems.instance import Instance, State
from msm_core.problems.offers import ListingState
from msm_core.runtime.threads import bare, slices, spread

JOB = 500_000
"""The offers in one thread's share of a batch. Fewer take less time than handing them over."""


class SiteOffers(NamedTuple):
    """Site j offers `worths[k]` to `places[k]`, for k from `starts[j]` up to `starts[j + 1]`."""

    starts: np.ndarray
    places: np.ndarray
    worths: np.ndarray


class Nearest(ListingState):
    """The items are the places. `people` has their people in each tally."""

    def __init__(
        self, instance: Instance, offers: SiteOffers, people: csr_array, worth: np.ndarray
    ) -> None:
        super().__init__(instance, people.T @ worth)
        self._offers, self._people, self._worth = offers, people, worth

    def gains(self, batch: np.ndarray) -> np.ndarray:
        found, batch = np.zeros((len(batch), len(self.tallies))), np.asarray(batch, np.int64)
        people = self._people.indptr, self._people.indices, self._people.data
        step = 1 + JOB * len(self._offers.starts) // (len(self._offers.places) + 1)
        spread(
            lambda piece: _gains(self._offers, *people, self._worth, batch[piece], found[piece]),
            slices(len(batch), step),
        )
        return found

    def _own(self, site: int) -> tuple[np.ndarray, np.ndarray]:
        own = slice(*self._offers.starts[site : site + 2])
        return self._offers.places[own], self._offers.worths[own]

    def _absorb(self, element: int) -> np.ndarray:
        gain, (places, worths) = self.gains(np.array([element]))[0], self._own(element)
        self._worth[places] = np.maximum(self._worth[places], worths)
        return gain

    def copy(self) -> Self:
        twin = super().copy()
        twin._worth = self._worth.copy()
        return twin

    def offers(self, element: int) -> tuple[np.ndarray, np.ndarray]:
        places, worths = self._own(element)
        steps = worths - self._worth[places]
        return places[steps > 0], steps[steps > 0]

    def item_weights(self, items: np.ndarray) -> csr_array:
        return self._people[items]

    def relaxed(self, support: np.ndarray, mass: np.ndarray) -> State:
        """Each place gets the worth at which the fractions of its best sites add up to 1.

        Its cuts are then Lagrangian bounds, with those worths as the multipliers."""
        starts, places, worths = self._offers
        shape = len(starts) - 1, len(self._worth)
        own = csr_array((worths, places, starts), shape, copy=False)[support].tocsc()
        worth = self._worth.copy()
        _raise(own.indptr.astype(np.int64), own.data, mass[own.indices], worth)
        return Nearest(self.instance, self._offers, self._people, worth)


@bare
def _gains(
    offers: SiteOffers,
    share_starts: np.ndarray,
    tallies: np.ndarray,
    amounts: np.ndarray,
    worth: np.ndarray,
    batch: np.ndarray,
    found: np.ndarray,
) -> None:
    starts, places, worths = offers
    for row in range(len(batch)):
        for entry in range(starts[batch[row]], starts[batch[row] + 1]):
            place = uint32(places[uint32(entry)])
            step = worths[uint32(entry)] - worth[place]
            if step > 0:
                for share in range(share_starts[place], share_starts[place + 1]):
                    found[row, tallies[share]] += step * amounts[share]


@bare
def _raise(starts: np.ndarray, worths: np.ndarray, mass: np.ndarray, worth: np.ndarray) -> None:
    """A weighted quickselect for each place. It reorders `worths` and `mass`."""
    for place in range(len(worth)):
        begin, end, needed = starts[place], starts[place + 1], 1 - 1e-9
        while begin < end:
            pivot, above, equal = worths[(begin + end) // 2], 0.0, 0.0
            for entry in range(begin, end):
                above += mass[entry] * (worths[entry] > pivot)
                equal += mass[entry] * (worths[entry] == pivot)
            higher, kept = above >= needed, begin
            if not higher:
                needed -= above + equal
                if needed <= 0:
                    worth[place] = max(worth[place], pivot)
                    break
            for entry in range(begin, end):
                if worths[entry] > pivot if higher else worths[entry] < pivot:
                    worths[kept], mass[kept] = worths[entry], mass[entry]
                    kept += 1
            end = kept
