"""What the engine knows of a problem: its functions, and selections on them.

Elements are numbered by their place in `ids`. A state keeps raw sums, its *tallies*: one for each
color, then any more that the total needs. `scale` turns the first ones into the colors' values, and
`total_weights` turns all of them into the fairness-blind total.
"""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from copy import copy
from typing import Any, Self

import numpy as np

from msm_core.runtime.progress import Control
from msm_core.runtime.repeatable import dot

BATCH = 2048
"""The most gains that are computed between two checks for a cancel. Fewer would leave the threads
too little work to share."""


class Instance(ABC):
    """Monotone submodular functions, one for each color, on one set of elements.

    A problem is an instance, and so is each sample that is drawn from one.
    """

    ids: tuple[str, ...]
    colors: tuple[str, ...]
    scale: np.ndarray
    total_weights: np.ndarray
    whole_values = False
    """Whether all values are integers, so that a bound can be rounded down."""
    pass_cost = 0.0
    """A rough count of the steps that compute every gain once. Work limits are set against it."""
    ceiling: float | None = None
    """A bound on all values that is known without `first_gains`. With one, `auto` skips them."""

    lift: np.ndarray | float = 0.0
    """What is added to each color's value."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._start: State | None = None
        self.first_gains = np.empty((0, 0))
        """Each element's gains with no picks, once they are computed; or upper bounds on them."""
        self.first_gains_exact = False

    def __getstate__(self) -> dict[str, Any]:
        """A copy, pickled or not, does its own set-up."""
        return {k: v for k, v in vars(self).items() if k not in ("_lock", "_start", "first_gains")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Instance.__init__(self)
        vars(self).update(state)

    @abstractmethod
    def _empty_state(self, control: Control) -> State:
        """Does the set-up, and returns the state with no picks."""

    def start(self) -> State:
        """A new state with no picks."""
        if self._start is None:
            with self._lock:
                self._start = self._start or self._empty_state(Control())
        return self._start.copy()

    def lifted(self, by: np.ndarray) -> Self:
        """The same functions plus constants. A color that is lifted far enough no longer counts."""
        twin = copy(self)
        twin.lift, twin.first_gains = self.lift + by, self.first_gains
        if self._start is not None:
            twin._start = self._start.copy()
            twin._start.instance = twin
        return twin

    def by_color(self, tallies: np.ndarray) -> np.ndarray:
        """Tallies, or rows of them, as the colors' values."""
        return tallies[..., : len(self.colors)] * self.scale

    def in_total(self, tallies: np.ndarray) -> np.ndarray:
        """Tallies, or rows of them, as the total, in a single column."""
        return dot(tallies, self.total_weights)[..., None]

    def gap(self, value: float, bound: float) -> float | None:
        """The share by which a selection at the bound would be better, if there is such a share."""
        return bound / value - 1 if value else None

    def stake(self, value: float) -> float:
        """What a small gap at this value is a share of."""
        return value

    def prospects(self) -> np.ndarray:
        """For each element and color, a cheap score that ranks elements much as their gains do."""
        return self.by_color(self.first_gains)


class State(ABC):
    """A selection, with what makes its gains quick to compute.

    A new kind of problem writes `gains`, `_absorb` and, if it has arrays, `copy`. The methods from
    `among` on have defaults that are always right, and can be replaced for speed or a closer bound.
    """

    gains_at_hand = False
    """Whether `gains` only looks them up."""
    close_ceilings = False
    """Whether `ceilings` are near enough to the gains for most to stand in for them."""

    def __init__(self, instance: Instance, tallies: np.ndarray) -> None:
        self.instance = instance
        self.tallies = tallies
        self.picks: list[int] = []

    @property
    def values(self) -> np.ndarray:
        """f_c(S) for each color."""
        return self.instance.by_color(self.tallies) + self.instance.lift

    @abstractmethod
    def gains(self, batch: np.ndarray) -> np.ndarray:
        """What each element of the batch would add to the tallies, a row an element."""

    def ceilings(self) -> np.ndarray | None:
        """Cheap upper bounds on all elements' gains, where those are costly."""
        return None

    def add(self, element: int) -> None:
        self.tallies = self.tallies + self._absorb(element)
        self.picks.append(element)

    @abstractmethod
    def _absorb(self, element: int) -> np.ndarray:
        """Updates what the gains depend on, and returns the element's gain."""

    def copy(self) -> Self:
        twin = copy(self)
        twin.picks = self.picks.copy()
        return twin

    def extended(self, elements: Iterable[int]) -> Self:
        """A copy with these elements added."""
        state = self.copy()
        for element in elements:
            state.add(int(element))
        return state

    def each_left_out(self, picks: list[int]) -> Iterator[Self]:
        """For each pick, this with all the others. Halving takes B log B additions, not B²."""
        if len(picks) == 1:
            yield self
        elif picks:
            first, second = picks[: len(picks) // 2], picks[len(picks) // 2 :]
            yield from self.extended(second).each_left_out(first)
            yield from self.extended(first).each_left_out(second)

    def among(self, pool: np.ndarray) -> State:
        """The same selection, in a form that need only know the gains of the pool."""
        return self

    def relaxed(self, support: np.ndarray, mass: np.ndarray) -> State:
        """A state whose values plus gains bound the values of every extension of this one.

        Submodularity makes any larger selection such a state. The bound should be close for the
        fractional selection that has `mass` of each element in `support`.
        """
        return self.extended(support[mass > 0.5])

    def blended(self, states: list[Self], weights: np.ndarray) -> State:
        """From `relaxed` states, one whose bounds are as close as theirs mixed by these weights.

        `weights` has a row for each state and a column for each color. It is needed only where
        `pass_work` is high.
        """
        raise NotImplementedError

    def pass_work(self) -> float:
        """Rough count of steps to compute every gain once, if a pool's gains take far fewer."""
        return 0.0
