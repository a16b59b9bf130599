"""What a solver is given, and what it hands back."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, field

import numpy as np

from msm_core.engine.constraints import Constraints
from msm_core.problems.base import BATCH, Problem, State
from msm_core.progress import Control
from msm_core.threads import slices


@dataclass
class Meter:
    """Counts evaluations: one is f_c(v | S) for one element and one color."""

    evaluations: int = 0


@dataclass
class Run:
    """One solve: extend `start`, which holds the forced picks, by `budget` allowed elements."""

    problem: Problem
    start: State
    limits: Constraints
    budget: int
    rng: np.random.Generator
    control: Control
    meter: Meter = field(default_factory=Meter)

    @property
    def allowed(self) -> np.ndarray:
        """A flag for each element that is left to choose from."""
        return self.limits.allowed

    @property
    def colors(self) -> int:
        return len(self.problem.colors)

    def part(self, begin: float, end: float) -> Run:
        """The same run, for a step that takes this share of the progress bar."""
        step = copy(self)
        step.control = self.control.part(begin, end)
        return step

    def gains(self, state: State, batch: np.ndarray, charge: int | None = None) -> np.ndarray:
        """The batch's gains as tallies, counted as `charge` evaluations each, or one a color."""
        self.meter.evaluations += len(batch) * (charge or self.colors)
        if len(batch) <= BATCH:
            self.control.check()
            return state.gains(batch)
        pieces = []
        for piece in slices(len(batch), BATCH):
            self.control.check()
            pieces.append(state.gains(batch[piece]))
        return np.concatenate(pieces)

    def free_picks(self, state: State) -> list[int]:
        """The picks of a state that were not forced."""
        return state.picks[len(self.start.picks) :]

    def picks_left(self, state: State) -> int:
        return self.budget + len(self.start.picks) - len(state.picks)


@dataclass(frozen=True)
class Answer:
    state: State
    upper_bound: float | None = None
    stopped: str | None = None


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
