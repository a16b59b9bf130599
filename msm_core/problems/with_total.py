"""A problem with its fairness-blind total as one more color."""

from __future__ import annotations

from typing import Self

import numpy as np
from scipy.sparse import csr_array

from msm_core.problems.instance import Instance, State
from msm_core.problems.offers import ListingState
from msm_core.runtime.progress import Control


class WithTotal(Instance):
    """The last color is the total times `factor`. The problem must be prepared."""

    def __init__(self, problem: Instance, factor: float) -> None:
        super().__init__()
        self.ids, self.colors = problem.ids, (*problem.colors, "total")
        self._problem, count = problem, len(problem.colors)
        self.scale, self.total_weights = np.ones(count + 1), np.zeros(count + 1)
        own = problem.by_color(np.eye(len(problem.total_weights)))
        self.mix = csr_array(np.column_stack([own, factor * problem.total_weights]))
        """Turns the problem's tallies into these values."""
        self.first_gains = problem.first_gains @ self.mix

    def _empty_state(self, control: Control) -> State:
        inner = self._problem.start()
        return (_Listing if isinstance(inner, ListingState) else _Mixed)(self, inner)


class _Mixed(State):
    instance: WithTotal

    def __init__(self, instance: WithTotal, inner: State) -> None:
        super().__init__(instance, inner.tallies @ instance.mix)
        self._inner = inner

    def gains(self, batch: np.ndarray) -> np.ndarray:
        return self._inner.gains(batch) @ self.instance.mix

    def _absorb(self, element: int) -> np.ndarray:
        self._inner.add(element)
        return self._inner.tallies @ self.instance.mix - self.tallies

    def copy(self) -> Self:
        twin = super().copy()
        twin._inner = self._inner.copy()
        return twin


class _Listing(_Mixed, ListingState):
    _inner: ListingState

    def offers(self, element: int) -> tuple[np.ndarray, np.ndarray]:
        return self._inner.offers(element)

    def item_weights(self, items: np.ndarray) -> csr_array:
        return self._inner.item_weights(items) @ self.instance.mix
