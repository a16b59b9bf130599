"""Fair siting: new sites that bring every group near one."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from msm_core.data.distances import filtered
from msm_core.data.region import Region
from msm_core.problems.base import Problem
from msm_core.problems.groups import Color, groups_of
from msm_core.problems.instance import State
from msm_core.problems.numbers import SLACK, distance_setting, yes_or_no
from msm_core.problems.siting.nearest import Nearest, SiteOffers
from msm_core.runtime import limits, memory
from msm_core.runtime.errors import InputError
from msm_core.runtime.progress import Control

PROBES = 50
"""The sites whose pairs are counted to estimate those of all, before the memory is spent."""
MOST_PASS_COST = 3e6
"""Work limits count a pass over more pairs as this many, so that the bound gets all its rounds.
With the usual limit, the mean distance on 5,784 grid cells had a gap of 17% in place of 1%."""
BYTES_A_PAIR = 30
"""A place and a worth, twice while their blocks are joined, and some room."""


class FairSiting(Problem):
    """Which sites should open, so that the worst-off group is near one?

    With d(u) the distance from place u to its nearest open site, f_c(S) is the share of color c's
    people with d(u) ≤ `within`: fair maximal covering location. Without `within` it is
    1 − mean(min(d(u), cutoff)) / cutoff over those people: a fair p-median.

    Args:
        region: From `read_region`.
        color: A column of the places, a list of them for overlapping groups, or None for one group.
        weight: A column of the places with their people.
        populations: In place of `color` and `weight`: count columns, each of them a group.
        within: The reach, in the region's unit. Without it, the aim is a low mean distance.
        cutoff: The most that a distance counts in that mean, also where there is no route. By
            default it is the largest finite distance.
        existing: A column of the sites. A site is open already if it is above 0, or says yes.

    >>> import pandas as pd
    >>> places = pd.DataFrame({"id": ["a", "b"], "young": [9, 1], "old": [1, 9]})
    >>> minutes = pd.DataFrame({"place": ["a", "b"], "hall": [2, 20], "park": [9, 11]})
    >>> region = msm.read_region(places, travel=minutes)
    >>> result = msm.solve(msm.FairSiting(region, populations=["young", "old"]), 1)
    >>> result.selected, round(result.mean_distances["old"], 6), result.certified_gap
    (['park'], 10.8, 0.0)
    """

    kind, noun = "siting", "site"
    ceiling = 1.0

    def __init__(
        self,
        region: Region,
        color: Color = None,
        *,
        weight: str | None = None,
        populations: Sequence[str] | None = None,
        within: float | None = None,
        cutoff: float | None = None,
        existing: str | None = None,
    ) -> None:
        super().__init__()
        if not isinstance(region, Region):
            kind = type(region).__name__
            raise InputError(f"Siting needs a region, not a {kind}. Make one with read_region.")
        self._region, self.ids, self.network = region, region.ids, region.sites
        groups = groups_of(region.places, color, None, weight, populations)
        self.colors, self._people = groups.names, groups.membership()
        self.scale, self.total_weights = 1 / groups.sizes, groups.total_weights
        self._everyone = self._people @ (1.0 * (self.total_weights > 0))
        self._open, notes = open_sites(region, existing), [*region.report.warnings, *groups.notes]
        self.open_sites = tuple(self.ids[site] for site in self._open)
        if cutoff is not None and not distance_setting(cutoff, "cutoff"):
            raise InputError("cutoff must be above 0.")
        self.cutoff: float | None = None
        if within is None:
            self._check_pairs(np.inf if cutoff is None else cutoff)
            self.cutoff = float(cutoff or region.distances.largest or 1)
        else:
            self._check_pairs(distance_setting(within, "within") * (1 + SLACK))
            notes += ["With a reach, the cutoff is not used."] * (cutoff is not None)
        distance, self._nearest = region.distances.nearest(np.arange(len(self.ids)))
        self.notes = (*notes, *self._beyond_help(distance))

    def _check_pairs(self, reach: float) -> None:
        probes = np.unique(np.linspace(0, len(self.ids) - 1, PROBES).astype(int))
        found = sum(block.nnz for block in self._region.distances.blocks(probes, reach))
        self._reach, self._pairs = reach, found / len(probes) * len(self.ids)
        self.pass_cost = min(self._pairs, MOST_PASS_COST)
        _check_room(self._pairs)

    def _beyond_help(self, distance: np.ndarray) -> list[str]:
        lost, far = (self._everyone @ e for e in (distance == np.inf, distance > self._reach))
        notes = [f"No route to any site: {self._people_of(lost)}."] if lost else []
        limit = "cutoff" if self.cutoff else "reach"
        return notes + [f"Beyond the {limit} of every site: {self._people_of(far)}."] * int(
            far > lost
        )

    @cached_property
    def candidates(self) -> np.ndarray:
        return np.setdiff1d(np.arange(len(self.ids)), self._open)

    @cached_property
    def degrees(self) -> np.ndarray:  # type: ignore[override]
        """The people for whom each site is the nearest of all."""
        return np.bincount(self._nearest + 1, self._everyone, len(self.ids) + 1)[1:]

    @property
    def nbytes(self) -> int:
        return super().nbytes + int(12 * self._pairs)

    def distances(self, selected: Iterable[Hashable] = ()) -> np.ndarray:
        """From each place to the nearest of these sites and the open ones; infinite with no route.

        Args:
            selected: The ids of the new sites.
        """
        return nearest_open(self._region, [*self._open, *self.locate(selected)])[0]

    def gap(self, value: float, bound: float) -> float | None:
        if self.cutoff is None:
            return super().gap(value, bound)
        return 0.0 if bound <= value else (bound - value) / (1 - bound) if bound < 1 else None

    def stake(self, value: float) -> float:
        return value if self.cutoff is None else 1 - value

    def described(self, picks: list[int], bound: float | None) -> tuple[dict[str, Any], list[str]]:
        distance = self.distances(self.ids[pick] for pick in picks)
        capped = np.minimum(distance, self.cutoff or np.inf)
        counted = capped < np.inf
        sums, people = (self._people.T @ e for e in (np.where(counted, capped, 0), 1.0 * counted))
        means = {c: float(s / n) for c, s, n in zip(self.colors, sums, people, strict=False) if n}
        fields: dict[str, Any] = {"mean_distances": means}
        if self.cutoff is not None and bound is not None:
            fields["distance_bound"] = min(max(0.0, 1 - bound) * self.cutoff, max(means.values()))
        return fields, self._left_out(distance) if picks else []

    def _left_out(self, distance: np.ndarray) -> list[str]:
        """Whom the mean distances do not count at their true distance."""
        if self.cutoff is None:
            who, rest = distance == np.inf, " to an open one. The mean distances leave them out."
        else:
            who = distance > self.cutoff
            rest = f" within the cutoff, and count as only {self.cutoff:,g} away."
        if not (number := self._everyone @ who):
            return []
        return [f"With these sites, {self._people_of(number)} have no route{rest}"]

    def _people_of(self, number: float) -> str:
        return f"{number:,.0f} of {self._everyone.sum():,.0f} people"

    def prospects(self) -> np.ndarray:
        """The best sites by themselves are all neighbors, so a random factor spreads them."""
        self.prepare()
        return super().prospects() * np.random.default_rng(0).random((len(self.ids), 1))

    def can_serve(self, colors: np.ndarray) -> np.ndarray:
        self.prepare()
        return super().can_serve(colors)

    def _why_no_candidate(self, element: int) -> str:
        return f"{self.ids[element]!r} is open already"

    def _worth(self, distance: np.ndarray) -> np.ndarray:
        if self.cutoff is None:
            return 1.0 * (distance <= self._reach)
        return np.maximum(1 - distance / self.cutoff, 0)

    def _empty_state(self, control: Control) -> State:
        """Keeps the offers that would improve on the open sites, for places with people."""
        worth, counts, places, worths = self._worth(self.distances()), [np.zeros(1, int)], [], []
        least = np.where(np.diff(self._people.indptr) > 0, worth, np.inf)
        for block in self._region.distances.blocks(np.arange(len(self.ids)), self._reach):
            offered = csr_array((self._worth(block.data), block.indices, block.indptr), block.shape)
            offered = filtered(offered, offered.data > least[offered.indices])
            counts.append(np.diff(offered.indptr))
            places.append(offered.indices.astype(np.int32))
            worths.append(offered.data)
            _check_room(sum(map(len, places)))
            control.report(sum(map(len, counts[1:])) / len(self.ids), "Measuring distances")
        starts = np.cumsum(np.concatenate(counts)).astype(np.int32)
        offers = SiteOffers(starts, np.concatenate(places), np.concatenate(worths))
        return Nearest(self, offers, self._people, worth)


def open_sites(region: Region, existing: str | None) -> np.ndarray:
    """The positions of the sites that this column marks as open."""
    return np.flatnonzero([] if existing is None else yes_or_no(region.sites, existing))


def nearest_open(region: Region, sites: Sequence[int]) -> tuple[np.ndarray, np.ndarray]:
    """Each place's distance to the nearest of these sites, and that site; or inf and -1."""
    if not sites:
        return np.full(len(region.place_ids), np.inf), np.full(len(region.place_ids), -1)
    return region.distances.nearest(np.array(sites))


def _check_room(pairs: float) -> None:
    what = f"About {pairs:,.0f} pairs of a place and a site"
    advice = "Set a shorter reach or cutoff, or give fewer sites."
    if pairs > limits.MAX_PAIRS:
        raise InputError(f"{what} are in range; the limit is {limits.MAX_PAIRS:,}. {advice}")
    memory.require(pairs * BYTES_A_PAIR, what, advice)
