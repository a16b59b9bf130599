"""What a solver is given, and what it hands back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from msm_core.constraints.feasibility import Feasibility
from msm_core.problems.base import Outcome, Problem
from msm_core.problems.confidence import MISS
from msm_core.problems.instance import BATCH, Instance, State
from msm_core.runtime.progress import Control
from msm_core.runtime.threads import slices


@dataclass
class Meter:
    """Counts evaluations: one is f_c(v | S) for one element and one color."""

    evaluations: int = 0


@dataclass(frozen=True)
class Run:
    """One solve: extend `start`, which holds the forced picks, by a `feasible` selection."""

    problem: Problem
    instance: Instance
    """The functions that are searched: the problem itself, or a sample of it."""
    forced: list[int]
    feasible: Feasibility
    rng: np.random.Generator
    control: Control
    _start: Callable[[], State]
    meter: Meter = field(default_factory=Meter)
    effort: float = 1.0
    """Multiplies the limits on work."""

    @classmethod
    def of(
        cls, problem: Problem, forced: list[int], feasible: Feasibility, seed: int, control: Control
    ) -> Run:
        rng = np.random.default_rng(seed)
        return cls(problem, problem, forced, feasible, rng, control, _lazy_start(problem, forced))

    @property
    def start(self) -> State:
        return self._start()

    @property
    def budget(self) -> int:
        """The picks to make beside the forced ones."""
        return self.feasible.budget

    @property
    def colors(self) -> int:
        return len(self.instance.colors)

    @property
    def elements(self) -> np.ndarray:
        """Those that are left to choose from."""
        return np.flatnonzero(self.feasible.allowed)

    def on(self, instance: Instance) -> Run:
        """The same run on other functions."""
        if instance is self.instance:
            return self
        return replace(self, instance=instance, _start=_lazy_start(instance, self.forced))

    def among(self, pool: np.ndarray) -> Run:
        """The same run, with a start that need only know the gains of the pool."""
        start = self.start.among(pool)
        return replace(self, _start=lambda: start)

    def part(self, begin: float, end: float) -> Run:
        """The same run, for a step that takes this share of the progress bar."""
        return replace(self, control=self.control.part(begin, end))

    def gains(self, state: State, batch: np.ndarray, charge: int | None = None) -> np.ndarray:
        """The batch's gains as tallies, counted as `charge` evaluations each, or one a color."""
        self.meter.evaluations += len(batch) * (charge or self.colors)
        if len(batch) <= BATCH or state.gains_at_hand:
            self.control.check()
            return state.gains(batch)
        pieces = []
        for piece in slices(len(batch), BATCH):
            self.control.check()
            pieces.append(state.gains(batch[piece]))
        return np.concatenate(pieces)

    def color_gains(self, state: State, batch: np.ndarray) -> np.ndarray:
        """f_c(v | S), with a row for each element of the batch."""
        return self.instance.by_color(self.gains(state, batch))

    def free_picks(self, state: State) -> list[int]:
        """The picks of a state that were not forced."""
        return state.picks[len(self.forced) :]

    def picks_left(self, state: State) -> int:
        return self.budget + len(self.forced) - len(state.picks)

    def adopted(self, state: State) -> State:
        """The same picks, as an extension of this run's start."""
        return self.start.extended(self.free_picks(state))


def _lazy_start(instance: Instance, forced: list[int]) -> Callable[[], State]:
    """It is made on first use, since for a sampled problem that draws a sample."""
    return cache(lambda: instance.start().extended(forced))


@dataclass(frozen=True)
class Answer:
    state: State
    upper_bound: float | None = None
    """On the functions of `state`."""
    stopped: str | None = None
    notes: tuple[str, ...] = ()
    certified_bound: float | None = None
    """On the true optimum."""
    outcome: Outcome | None = None
    """The picks' reported values, if the solver has them already."""
    miss: float = MISS
    """The chance that their lower end may fail with."""
