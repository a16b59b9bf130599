"""What a solver is given, and what it hands back."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from msm_core.constraints.limits import Limits
from msm_core.constraints.quotas import Quotas
from msm_core.problems.base import BATCH, Outcome, Problem, State
from msm_core.result import CONFIDENCE
from msm_core.runtime.progress import Control
from msm_core.runtime.threads import slices

MISS = (1 - CONFIDENCE) / 2
"""The chance that each end of a certified gap may fail with."""
EARLY_MISS = 0.15 * MISS
"""The part of the bound's chance that goes to the samples before the last. The checks of a `gap`
get as much, so that the last bound and the final scoring are the same with or without a `gap`."""


@dataclass
class Meter:
    """Counts evaluations: one is f_c(v | S) for one element and one color."""

    evaluations: int = 0


@dataclass
class Run:
    """One solve: extend `start`, which holds the forced picks, by `budget` allowed elements."""

    problem: Problem
    limits: Limits
    budget: int
    rng: np.random.Generator
    control: Control
    meter: Meter = field(default_factory=Meter)

    def __post_init__(self) -> None:
        problem, forced = self.problem, self.limits.forced
        self._start = cache(lambda: problem.start().extended(forced))

    @property
    def start(self) -> State:
        """The forced picks. It is made on first use, since for influence that draws a sample."""
        return self._start()

    def on(self, problem: Problem) -> Run:
        """The same run on a stand-in for the problem."""
        return self if problem is self.problem else replace(self, problem=problem)

    def among(self, pool: np.ndarray) -> Run:
        """The same run, with a start that need only know the gains of the pool."""
        narrow, start = copy(self), self.start.among(pool)
        narrow._start = cache(lambda: start)
        return narrow

    @property
    def allowed(self) -> np.ndarray:
        """A flag for each element that is left to choose from."""
        return self.limits.allowed

    @property
    def quotas(self) -> Quotas | None:
        """Those that are left for the picks after the forced ones."""
        return self.limits.quotas

    def first(self, ranked: np.ndarray) -> np.ndarray:
        """The leading elements that make a selection within the quotas."""
        if self.quotas is None:
            return ranked[: self.budget]
        return np.array(self.quotas.first(ranked, self.budget))

    def leading(self, ranked: np.ndarray, size: int) -> np.ndarray:
        """A pool of about this size from ranked elements, which can meet the quotas."""
        if self.quotas is None:
            return ranked[:size]
        return self.quotas.widened(ranked, size, self.budget)

    @property
    def colors(self) -> int:
        return len(self.problem.colors)

    def part(self, begin: float, end: float) -> Run:
        """The same run, for a step that takes this share of the progress bar."""
        return self.under(self.control.part(begin, end))

    def under(self, control: Control) -> Run:
        step = copy(self)
        step.control = control
        return step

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

    def free_picks(self, state: State) -> list[int]:
        """The picks of a state that were not forced."""
        return state.picks[len(self.limits.forced) :]

    def picks_left(self, state: State) -> int:
        return self.budget + len(self.limits.forced) - len(state.picks)


@dataclass(frozen=True)
class Answer:
    state: State
    upper_bound: float | None = None
    stopped: str | None = None
    notes: tuple[str, ...] = ()
    certified_bound: float | None = None
    """For a sampled problem, a bound on the true optimum."""
    miss: float = MISS
    """The chance that is left for the objective's lower end to fail with."""
    outcome: Outcome | None = None
    """The picks' reported values, if the solver has them already."""


def fairer(values: np.ndarray, than: np.ndarray) -> bool:
    """Leximin order: a higher least value wins, then a higher next one, and so on."""
    ours, theirs = np.sort(values), np.sort(than)
    differing = np.flatnonzero(np.abs(ours - theirs) > 1e-11 * theirs)
    return bool(len(differing) and ours[differing[0]] > theirs[differing[0]])


def fairest(*states: State) -> State:
    """The first of the states that none is fairer than."""
    best = states[0]
    for state in states[1:]:
        if fairer(state.values, best.values):
            best = state
    return best
