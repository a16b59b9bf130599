"""The reverse-reachable sets that a selection hits: on the whole sample, or from a pool."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Self

import numpy as np

from msm_core.problems.coverage import CoverageState, coverage_of
from msm_core.problems.influence.passes import WHOLE, Tally, WeightedSets
from msm_core.problems.instance import Instance, State
from msm_core.problems.offers import Covering, FacilityState, Offers, merged
from msm_core.runtime.progress import Control


class SetSample(Instance):
    """A color's tally is its `base` plus the weight of its sets that are hit."""

    sets: WeightedSets
    base: np.ndarray
    weights: np.ndarray
    """Of all the sets of each color."""
    work: np.ndarray
    """The nodes that were visited to draw them."""

    def _empty_state(self, control: Control) -> Hits:
        return Hits(self)

    def prospects(self) -> np.ndarray:
        return self.by_color(self.sets.unpicked.gains.T)


class Hits(FacilityState):
    """A selection on the whole sample. Each new one takes a pass, which gives all gains too."""

    instance: SetSample
    gains_at_hand = True

    def __init__(self, sample: SetSample, tally: Tally | None = None) -> None:
        hit = sample.weights - tally.missed.sum(axis=1) if tally else 0
        super().__init__(sample, sample.base + hit)
        self._tally = tally

    @property
    def tally(self) -> Tally:
        return self._tally or self.instance.sets.unpicked

    def gains(self, batch: np.ndarray) -> np.ndarray:
        return self.tally.gains.take(batch, axis=1).T

    def relaxed(self, support: np.ndarray, mass: np.ndarray) -> Self:
        sets = self.instance.sets
        together = self._tally.mass.copy() if self._tally else np.zeros(sets.size, np.uint16)
        together[support] = np.minimum(together[support] + np.ceil(WHOLE * mass), WHOLE)
        return type(self)(self.instance, sets.tally(together))

    def extended(self, elements: Iterable[int]) -> Self:
        if not (new := [int(element) for element in elements]):
            return self.copy()
        state = self.relaxed(np.array(new), np.ones(len(new)))
        state.picks = self.picks + new
        return state

    def _absorb(self, element: int) -> np.ndarray:
        after = self.extended([element])
        self._tally = after._tally
        return after.tallies - self.tallies

    def among(self, pool: np.ndarray) -> FacilityState:
        return _Pooled(self.instance, np.union1d(pool, self.picks).astype(int)).extended(self.picks)

    def table_size(self, pool: np.ndarray) -> float:
        """Counts copies of sets only as far as there are different ones."""
        copies = float(self.gains(pool).sum())
        return copies * min(1, self.instance.pass_cost / self.instance.work.sum())

    def table(self, pool: np.ndarray, control: Control) -> Offers:
        return self.among(pool).table(pool, control)

    def covering(self, pool: np.ndarray, control: Control) -> Covering:
        sets = self.instance.sets.among(pool, self._tally)
        return Covering(self.values, self.instance.scale, sets)


class _Pooled(CoverageState):
    """A selection from a pool, on the sets that the pool hits. Other elements have no gains."""

    def __init__(self, sample: SetSample, pool: np.ndarray) -> None:
        self._places = np.full(len(sample.ids), -1, np.int32)
        self._places[pool] = np.arange(len(pool))
        self._by_set, self._weights = merged(*sample.sets.restricted(pool))
        super().__init__(sample, coverage_of(self._by_set, self._weights, pool, len(sample.ids)))
        self._base, self.tallies = sample.base, self.tallies + sample.base

    def relaxed(self, support: np.ndarray, mass: np.ndarray) -> State:
        state = super().relaxed(support, mass)
        state.tallies = state.tallies + self._base
        return state

    def table_size(self, pool: np.ndarray) -> float:
        share = np.diff(self._sets.starts)[pool].sum() / max(1, self._by_set.nnz)
        return float(share * np.diff(self._by_set.indptr)[self._open > 0].sum())

    def table(self, pool: np.ndarray, control: Control) -> Offers:
        left = self._open > 0
        sets, weights = self._by_set[left][:, self._places[pool]], self._weights[left]
        weights.data *= self.instance.scale[weights.indices]
        return Offers(pool, self.values, sets, weights)
