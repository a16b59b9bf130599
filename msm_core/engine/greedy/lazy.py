"""Lazy evaluation (Minoux 1978) for several colors: old gains bound the present ones."""

from __future__ import annotations

from copy import copy
from functools import partial

import numpy as np

from msm_core.engine.greedy.gain_blocks import CLOSED, FRESH, STALE, GainBlocks
from msm_core.engine.run import Run

TIGHTEN_PAST = 1024
"""With more contenders than this, a problem's cheap ceilings are worth computing first.
They cost about as much as so many gains."""


class LazyGains:
    """A growing selection, with `bounds[v, c]` ≥ f_c(v | S), exact where `status[v]` is fresh.

    With `total`, the one column is the fairness-blind total.
    """

    def __init__(self, run: Run, total: bool = False) -> None:
        instance = run.instance
        self.run, self.state = run, run.start.copy()
        self._view = instance.in_total if total else instance.by_color
        self.bounds = np.ascontiguousarray(self._view(instance.first_gains))
        exact = instance.first_gains_exact and not self.state.picks
        self.status = np.where(run.feasible.allowed, FRESH if exact else STALE, CLOSED).astype(
            np.int8
        )
        self._blocks = GainBlocks(self.bounds)
        self._tightened = instance.first_gains_exact or not self.state.picks
        self._uncapped = np.full(self.bounds.shape[1], np.inf)
        self._completion = run.feasible.completion(run.elements)
        if instance.first_gains_exact:
            run.meter.evaluations += int(run.feasible.allowed.sum()) * run.colors

    @property
    def picks_left(self) -> int:
        return self.run.picks_left(self.state)

    def copy(self) -> LazyGains:
        twin = copy(self)
        twin.state, twin.bounds = self.state.copy(), self.bounds.copy()
        twin.status, twin._blocks = self.status.copy(), self._blocks.copy()
        twin._completion = self._completion.copy()
        return twin

    def add(self, element: int) -> None:
        self.run.control.check()
        self.state.add(element)
        self._completion.add(element)
        self.status[self._completion.closed()] = CLOSED
        np.minimum(self.status, STALE, out=self.status)
        self.status[element] = CLOSED
        self._tightened = self.run.instance.first_gains_exact

    def best(
        self, weights: np.ndarray, caps: np.ndarray | None = None, floor: float = 0.0
    ) -> int | None:
        """The element with the largest Σ_c weights[c] · min(gain_c, caps[c]), if above `floor`."""
        return self._best(weights, self._uncapped if caps is None else caps, floor, None)

    def best_for(self, color: int) -> int | None:
        """The element that one color gains most from, if any. Evaluates no other color."""
        weights = (np.arange(len(self._uncapped)) == color).astype(float)
        status = self.status.copy()
        element = self._best(weights, self._uncapped, 0.0, color)
        self.status = status
        return element

    def first_open(self) -> int:
        """A pick for when nothing gains."""
        while not self._allows(element := int(np.argmax(self.status != CLOSED))):
            pass
        return element

    def _allows(self, element: int) -> bool:
        """Whether the limits do. If not, the element and its like are closed."""
        if self._completion.allows(element):
            return True
        self.status[self._completion.closed()] = CLOSED
        return False

    def _best(
        self, weights: np.ndarray, caps: np.ndarray, floor: float, only: int | None
    ) -> int | None:
        leaders = partial(self._blocks.leaders, self.bounds, self.status, weights, caps)
        best, least, size = -1, floor, 1
        while True:
            struggling = size > 16 and not self._tightened
            if struggling and len(leaders((best, floor), TIGHTEN_PAST).stale) == TIGHTEN_PAST:
                self._tighten()
            best, floor, stale = leaders((best, floor), size)
            if not len(stale):
                if best < 0 or self._allows(best):
                    return best if best >= 0 else None
                best, floor, size = -1, least, 1
                continue
            self.refresh(np.sort(stale), only)
            size *= 2

    def refresh(self, batch: np.ndarray, only: int | None = None) -> None:
        """Evaluates the stale elements of the batch, for all colors or only one."""
        batch = batch[self.status[batch] == STALE]
        gains = self._view(self.run.gains(self.state, batch, None if only is None else 1))
        if only is None:
            self.bounds[batch] = gains
        else:
            self.bounds[batch, only] = gains[:, only]
        self.status[batch] = FRESH

    def _tighten(self) -> None:
        self._tightened = True
        if (ceilings := self.state.ceilings()) is not None:
            np.minimum(self.bounds, self._view(ceilings), out=self.bounds)
