"""One line of swap search: short tabu runs from the best selection, each with its own aim."""

from __future__ import annotations

import numpy as np

from msm_core.constraints.quotas import Quotas
from msm_core.engine.run import fairer
from msm_core.engine.search import tabu as kernels
from msm_core.engine.search.deltas import CurrentPicks, SwapDeltas

STEPS = 150
MARGINS = (0.01, 0.7)
"""A run aims this share of one pick's worth above the best minimum, drawn log-uniformly."""
PULLS = (0.0, 0.1, 0.1, 0.3, 0.3)
HOLDING = 100.0
"""The weight of a shortfall in a color that is only to be kept where it is."""
KICKS = 4
"""After a run with no improvement, the next starts with up to this many random swaps."""
WORK_A_RUN = 4e7
OVERHEAD = 200_000
"""The work that a run counts for on top of its kernel's."""


class Chain:
    """`best` is the fairest selection so far, as places in the pool, and `values` its values."""

    def __init__(
        self,
        base: np.ndarray,
        first_gains: np.ndarray,
        deltas: SwapDeltas,
        quotas: Quotas,
        picks: np.ndarray,
        rng: np.random.Generator,
    ) -> None:
        """`base` has the values with no picks, and `first_gains` a row for each color."""
        (colors, size), slots = first_gains.shape, len(picks)
        self._deltas, self._quotas, self._rng = deltas.blank(), quotas, rng
        self._current = current = CurrentPicks(
            np.full(slots, -1),
            np.full(size, -1, np.int32),
            base.copy(),
            first_gains.copy(),
            np.zeros((slots, colors)),
            np.zeros((slots, colors, size)),
        )
        self.work = 0
        for place, element in enumerate(picks):
            self._swap(place, element)
        self.best, self.values = current.picks.copy(), current.values.copy()
        self._kept_at, self._stuck, self._capped = self.work, False, -np.inf

    @property
    def idle_work(self) -> int:
        """The work done since the last improvement."""
        return self.work - self._kept_at

    def follow(self, leader: Chain, capped: float) -> None:
        """Goes on from the leader's best. Colors up to `capped` are only kept where they are."""
        self.best, self.values = leader.best, leader.values
        self._kept_at, self._capped = self.work, capped

    def explore(self, work: float) -> None:
        """Tabu runs until this much more work is done."""
        rng, goal = self._rng, self.work + work
        while self.work < goal:
            self._move_to(self.best)
            for _ in range(rng.integers(KICKS + 1) if self._stuck else 0):
                outside = np.flatnonzero(self._current.slot < 0)
                self._swap(rng.integers(len(self.best)), rng.choice(outside))
            held = self.values <= self._capped
            worst = int(np.where(held, np.inf, self.values).argmin())
            floors = np.minimum(self.values, self.values[worst])
            margin = self._pick_worth(worst) * round(np.exp(rng.uniform(*np.log(MARGINS))), 6)
            quotas, counts = self._quotas, self._quotas.counts(self._current.picks)
            done, improved = kernels.tabu(
                self._deltas,
                self._current,
                kernels.QuotaRows(quotas.rows, quotas.least, quotas.most),
                counts,
                int(np.abs(counts - counts.clip(quotas.least, quotas.most)).sum()),
                np.sort(self.values),
                floors,
                floors + margin * ~held,
                np.where(held, HOLDING, 1.0),
                rng.choice(PULLS),
                rng.random((STEPS, 3)),
                WORK_A_RUN,
                np.zeros((2, len(self._current.slot))),
            )
            self.work += done + OVERHEAD
            self._stuck = not improved
            if improved:
                self._keep()

    def polish(self) -> bool:
        """Takes the swap that is best in the leximin order; says whether one was an improvement."""
        self._move_to(self.best)
        picks, slot, values, gain, loss, extra = self._current
        choice, best = None, self.values
        for place in range(len(self.best)):
            after = (values - loss[place])[:, None] + gain + extra[place]
            fitting = (slot < 0) & self._quotas.stand_ins(picks, picks[place])
            possible = np.flatnonzero(fitting & (after.min(axis=0) >= best.min() * (1 - 1e-10)))
            if len(possible):
                ranked = np.sort(after[:, possible], axis=0)
                top = np.lexsort((ranked / (best.max() or 1)).round(10)[::-1])[-1]
                if fairer(ranked[:, top], best):
                    choice, best = (place, possible[top]), ranked[:, top]
        if choice is not None:
            self._swap(*choice)
            self._keep()
        return choice is not None

    def _pick_worth(self, color: int) -> float:
        """What one pick means to the color: the scale of the margins."""
        worth = max(self._current.loss[:, color].mean(), self._current.gain[color].max())
        return worth or self._current.gain.max()

    def _keep(self) -> None:
        self.best, self.values = self._current.picks.copy(), self._current.values.copy()
        self._kept_at = self.work

    def _swap(self, place: int | np.integer, element: int | np.integer) -> None:
        self.work += kernels.swap(self._deltas, self._current, int(place), int(element))

    def _move_to(self, picks: np.ndarray) -> None:
        coming = picks[self._current.slot[picks] < 0]
        leaving = np.flatnonzero(~np.isin(self._current.picks, picks))
        for place, element in zip(leaving, coming, strict=True):
            self._swap(place, element)
