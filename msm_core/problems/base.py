"""A problem as users pose it: its functions, and what `solve` needs around the search."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count
from typing import Any

import numpy as np

from msm_core.data.network import Network
from msm_core.problems.instance import BATCH, Instance
from msm_core.problems.sampler import Itself, SampleLimits, Sampler
from msm_core.runtime import memory
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.progress import Cancel, Control, Progress
from msm_core.runtime.threads import slices


@dataclass(frozen=True)
class Outcome:
    """A selection's values as they are reported: `growth` has a row for each prefix."""

    growth: np.ndarray
    total: float
    limits: Callable[[float], np.ndarray] | None = None
    """For estimates: a row of lower and a row of upper limits that each fail with this chance."""


class Problem(Instance):
    """`kind`, `ids`, `colors` and `notes` are for users to read; the rest is internal."""

    kind: str
    notes: tuple[str, ...] = ()
    degrees: np.ndarray
    network: Network | None = None
    """Where the elements are the nodes of one: it has their columns."""
    noun, color_noun = "node", "group"
    """What messages call an element, and a color."""
    sampled = False
    """Whether solvers see estimates of the reported values."""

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

    def sampler(self, limits: SampleLimits) -> Sampler:
        """What `auto` searches, one instance after another."""
        return Itself(self)

    def can_serve(self, colors: np.ndarray) -> np.ndarray:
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

    def score_roughly(self) -> None:
        """Makes the reported values as rough as they may be, for runs that nobody reads."""

    def check_room(self) -> None:
        """Refuses a problem whose tables of gains would not fit in memory."""
        memory.require(
            4 * 8 * len(self.ids) * len(self.total_weights),
            f"The gains of {len(self.ids):,} nodes for {len(self.colors)} colors",
            "Merge groups into fewer colors.",
        )

    def outcome(self, picks: list[int], gap: float | None = None) -> Outcome:
        """The values to report for these picks, as precise as an answer with this gap needs."""
        state = self.start()
        growth = [state.values]
        for pick in picks:
            state.add(pick)
            growth.append(state.values)
        return Outcome(np.array(growth), self.in_total(state.tallies).item())

    def described(self, picks: list[int], bound: float | None) -> tuple[dict[str, Any], list[str]]:
        """The fields of a `Result` that only this kind of problem fills, and notes on them."""
        return {}, []

    def precise_outcome(self, picks: list[int], limits: SampleLimits, control: Control) -> Outcome:
        """As `outcome`, with the objective's lower end as close as these limits ask for."""
        return self.outcome(picks)

    def locate(self, ids: Iterable[Hashable] | Hashable, role: str = "") -> list[int]:
        """The elements with these ids, each once, or with this one id. None names no element."""
        several = ids if isinstance(ids, Iterable) and not isinstance(ids, str) else [ids]
        if ids is None or not (names := [str(each) for each in several]):
            return []
        tidied = [unicodedata.normalize("NFC", name.strip()) for name in names]
        wanted = {*names, *tidied}.__contains__
        index = {self.ids[place]: place for place in compress(count(), map(wanted, self.ids))}
        names = [name if name in index else tidy for name, tidy in zip(names, tidied, strict=True)]
        if unknown := [name for name in names if name not in index]:
            raise InputError(
                f"Unknown {role or self.noun} {listing(unknown)}. Ids are case-sensitive text."
            )
        return list(dict.fromkeys(index[name] for name in names))

    def not_candidates(self, elements: list[int]) -> list[str]:
        """For each of the elements that cannot be picked, why."""
        pickable = np.zeros(len(self.ids), bool)
        pickable[self.candidates] = True
        return [self._why_no_candidate(element) for element in elements if not pickable[element]]

    def _why_no_candidate(self, element: int) -> str:
        return f"{self.ids[element]!r} cannot be picked"
