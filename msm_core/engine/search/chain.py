"""Iterated tabu search: short runs from the best selection, each toward a target of its own.

The least value stays flat under most swaps. So a run lowers the colors' squared shortfall from a
target a little above the best least value, which every helpful swap changes.
"""

from __future__ import annotations

import numpy as np

from msm_core.constraints.feasibility import Feasibility
from msm_core.engine.search import scans
from msm_core.engine.search import tabu as kernels
from msm_core.engine.search.deltas import CurrentPicks, SwapDeltas
from msm_core.runtime.progress import Control

STEPS, WORK_A_RUN = 150, 4e7
"""The most swaps and kernel steps of a run. One that has found nothing by then has drifted too far
from the best selection to come back."""
MARGINS = (0.01, 0.7)
"""A run's target lies this share of one pick's worth above the best least value. Small margins
suit close races and large ones plateaus, so each run draws one, log-uniformly."""
PULLS = (0.0, 0.1, 0.1, 0.3, 0.3)
"""The share by which a color's weight grows with each swap that leaves it behind. Each run draws
one, since no single value suits both few and many colors."""
HOLDING = 100.0
"""The weight of a shortfall in a color that is only to be kept where it is. It must outweigh any
gain of the others."""
KICKS = 4
"""After a run with no improvement, the next starts with up to this many random swaps. That is
enough to leave a local optimum, and keeps most of a good selection."""
TARGET_MARGIN = 30
"""In annealing, the target lies so many times the temperature above the least value. That is well
above the values' own swings, and shrinks until only the worst-off colors count."""
DRAWS = 2000
"""The annealing steps that random numbers are drawn for at a time, so that Python's share is
small."""
OVERHEAD = 200_000
"""The kernel steps that take as long as the Python code around a run."""


class Chain:
    """`best` is the fairest selection so far, as places in the pool, and `values` its values."""

    def __init__(
        self,
        base: np.ndarray,
        first_gains: np.ndarray,
        deltas: SwapDeltas,
        feasible: Feasibility,
        picks: np.ndarray,
        rng: np.random.Generator,
    ) -> None:
        """`base` has the values with no picks, and `first_gains` a row for each color."""
        (colors, size), slots = first_gains.shape, len(picks)
        self._deltas, self._feasible, self.rng = deltas.blank(), feasible, rng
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
        rng, goal = self.rng, self.work + work
        while self.work < goal:
            self._move_to(self.best)
            for _ in range(rng.integers(KICKS + 1) if self._stuck else 0):
                outside = np.flatnonzero(self._current.slot < 0)
                self._swap(rng.integers(len(self.best)), rng.choice(outside))
            held = self.values <= self._capped
            worst = int(np.where(held, np.inf, self.values).argmin())
            floors = np.minimum(self.values, self.values[worst])
            margin = self._pick_worth(worst) * round(np.exp(rng.uniform(*np.log(MARGINS))), 6)
            *position, quotas, counts = self.position()
            done, improved = kernels.tabu(
                *position,
                quotas,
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

    def anneal(self, temperature: float, work: float) -> None:
        """Simulated annealing for this much more work. Where it ends counts as the best."""
        goal, costs = self.work + work, np.empty(len(self._current.slot))
        while self.work < goal:
            allowances = temperature * self.rng.standard_exponential(DRAWS).round(6)
            given = TARGET_MARGIN * temperature, allowances, self.rng.random((DRAWS, 2))
            self.work += scans.anneal(*self.position(), *given, float(goal - self.work), costs)
        self._keep()

    def polish(self, control: Control, most_work: float) -> None:
        """Takes fairer swaps from the best selection until there is none, or the work runs out."""
        self._move_to(self.best)
        goal, place, scratch = self.work + most_work, 0, np.empty((3, len(self._current.slot)))
        while place >= 0 and self.work < goal:
            control.check()
            done, place = scans.polish(*self.position(), place, WORK_A_RUN, scratch)
            self.work += done
        self._keep()

    @property
    def pick_worth(self) -> float:
        """What the colors lose without a pick: the mean length of that vector."""
        return float(np.sqrt((self._current.loss**2).sum(axis=1)).mean())

    def position(self) -> tuple[SwapDeltas, CurrentPicks, kernels.QuotaRows, np.ndarray]:
        """The picks as they stand, in the form that the kernels take."""
        quotas = self._feasible.quotas
        rows = kernels.QuotaRows(quotas.rows, quotas.least, quotas.most)
        return self._deltas, self._current, rows, quotas.counts(self._current.picks)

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
