"""What solvers know of a problem.

Elements are numbered by their place in `Problem.ids`. A problem keeps raw *tallies*: one a color,
then any more that its total needs. `scale` turns the first ones into the colors' values, and
`total_weights` turns all of them into the fairness-blind total.
"""

from __future__ import annotations

import threading
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count
from typing import Any, Self

import numpy as np

from msm_core.data.network import Network
from msm_core.runtime import memory
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.progress import Cancel, Control, Progress
from msm_core.runtime.threads import slices

BATCH = 2048
"""Gains computed between two looks at the cancel event."""


class State(ABC):
    """A selection, with what makes its gains quick to compute."""

    gains_at_hand = False
    """Whether `gains` only looks them up."""
    close_ceilings = False
    """Whether `ceilings` are near enough to the gains for most to stand in for them."""

    def __init__(self, problem: Problem, tallies: np.ndarray) -> None:
        self.problem = problem
        self.tallies = tallies
        self.picks: list[int] = []

    @property
    def values(self) -> np.ndarray:
        """f_c(S) for each color."""
        return self.problem.by_color(self.tallies)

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


@dataclass(frozen=True)
class Outcome:
    """A selection's values as they are reported: `growth` has a row for each prefix."""

    growth: np.ndarray
    total: float
    limits: Callable[[float], np.ndarray] | None = None
    """For estimates: a row of lower and a row of upper limits that each fail with this chance."""


class Problem(ABC):
    """Monotone submodular functions, one a color, on one set of elements.

    `kind`, `ids`, `colors` and `notes` are for users to read; the rest serves the solvers.
    """

    kind: str
    ids: tuple[str, ...]
    colors: tuple[str, ...]
    notes: tuple[str, ...] = ()
    scale: np.ndarray
    total_weights: np.ndarray
    degrees: np.ndarray
    network: Network | None = None
    """Where the elements are the nodes of one: it has their columns."""
    color_noun = "group"
    """What notes call a color."""
    sampled = False
    """Whether solvers see estimates of the reported values."""
    frugal = False
    """Whether `auto` does without `prepare`. Such a problem's values are at most `most_value`."""
    most_value = 1.0
    whole_values = False
    pass_cost = 0.0
    """Rough count of steps to compute every gain once, which work limits are set against."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._start: State | None = None
        self.first_gains = np.empty((0, 0))
        self.first_gains_exact = False

    def __getstate__(self) -> dict[str, Any]:
        """A copy, pickled or not, does its own set-up."""
        return {k: v for k, v in vars(self).items() if k not in ("_lock", "_start", "first_gains")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Problem.__init__(self)
        vars(self).update(state)

    @abstractmethod
    def _empty_state(self, control: Control) -> State:
        """Does the set-up, and returns the state with no picks."""

    @cached_property
    def candidates(self) -> np.ndarray:
        """The elements that may be picked."""
        return np.arange(len(self.ids))

    @property
    def spare(self) -> np.ndarray:
        """Other elements, which add nothing. Limits on the picks can call for them."""
        return np.empty(0, int)

    @property
    def nbytes(self) -> int:
        """The memory that the set-up holds."""
        return self.first_gains.nbytes

    def calls(self) -> tuple[int, int] | None:
        """For a caller's own functions: the calls of the set-up, and all of this thread so far."""
        return None

    @property
    def optimistic(self) -> Problem:
        """The problem that bounds are computed on. Its values are never below this one's."""
        return self

    def prospects(self) -> np.ndarray:
        """For each element and color, a quick sign of how much it would gain, to rank by."""
        return self.by_color(self.first_gains)

    def helpers(self, colors: np.ndarray) -> np.ndarray:
        """For each element and each of these colors, whether its true first gain is above 0."""
        return self.first_gains[:, colors] > 0

    def prepare(self, progress: Progress | None = None, cancel: Cancel | None = None) -> None:
        """Does the set-up that the paper's algorithms share, once: the start and first gains."""
        control = Control(progress, cancel)
        while not self._lock.acquire(timeout=0.1):
            control.check()
        try:
            if not self.first_gains.size:
                self._prepare(control)
        finally:
            self._lock.release()

    def _prepare(self, control: Control) -> None:
        self.check_room()
        state = self._start = self._start or self._empty_state(control.part(0, 0.7))
        gains = state.ceilings()
        self.first_gains_exact = gains is None
        if gains is None:
            gains = np.zeros((len(self.ids), len(self.total_weights)))
            for piece in slices(len(self.candidates), BATCH):
                control.report(0.7 + 0.3 * piece.start / len(gains), "Scoring every candidate")
                gains[self.candidates[piece]] = state.gains(self.candidates[piece])
        self.first_gains = gains

    def hurry(self) -> None:  # noqa: B027
        """Makes the reported values as rough as they may be, for runs that nobody reads."""

    def check_room(self) -> None:
        """Refuses a problem whose tables of gains would not fit in memory."""
        memory.require(
            4 * 8 * len(self.ids) * len(self.total_weights),
            f"The gains of {len(self.ids):,} nodes for {len(self.colors)} colors",
            "Merge groups into fewer colors.",
        )

    def start(self) -> State:
        """A new state with no picks."""
        if self._start is None:
            with self._lock:
                self._start = self._start or self._empty_state(Control())
        return self._start.copy()

    def by_color(self, tallies: np.ndarray) -> np.ndarray:
        """Tallies, or rows of them, as the colors' values."""
        return tallies[..., : len(self.colors)] * self.scale

    def in_total(self, tallies: np.ndarray) -> np.ndarray:
        """Tallies, or rows of them, as the total, in a single column."""
        return np.einsum("...c,c->...", tallies, self.total_weights)[..., None]

    def outcome(self, picks: list[int], gap: float | None = None) -> Outcome:
        """The values to report for these picks, as precise as an answer with this gap needs."""
        state = self.start()
        growth = [state.values]
        for pick in picks:
            state.add(pick)
            growth.append(state.values)
        return Outcome(np.array(growth), self.in_total(state.tallies).item())

    def locate(self, ids: Iterable[Hashable] | Hashable, role: str = "node") -> list[int]:
        """The elements with these ids, each once, or with this one id. None names no element."""
        several = ids if isinstance(ids, Iterable) and not isinstance(ids, str) else [ids]
        if ids is None or not (names := [str(each) for each in several]):
            return []
        tidied = [unicodedata.normalize("NFC", name.strip()) for name in names]
        wanted = {*names, *tidied}.__contains__
        index = {self.ids[place]: place for place in compress(count(), map(wanted, self.ids))}
        names = [name if name in index else tidy for name, tidy in zip(names, tidied, strict=True)]
        if unknown := [name for name in names if name not in index]:
            raise InputError(f"Unknown {role} {listing(unknown)}. Ids are case-sensitive text.")
        return list(dict.fromkeys(index[name] for name in names))

    def not_candidates(self, elements: list[int]) -> list[str]:
        """For each of the elements that cannot be picked, why."""
        pickable = np.zeros(len(self.ids), bool)
        pickable[self.candidates] = True
        return [self._why_no_candidate(element) for element in elements if not pickable[element]]

    def _why_no_candidate(self, element: int) -> str:
        return f"{self.ids[element]!r} cannot be picked"
