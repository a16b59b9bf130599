"""Progress, cancellation and the time limit of one piece of work."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

from msm_core.runtime.errors import Cancelled, TimedOut

Progress = Callable[[float, str], object]


class Interim(NamedTuple):
    """The best picks so far. For influence, the figures are estimates from the solver's sample."""

    selected: list[str]
    objective: float
    gap: float | None


Watcher = Callable[[Interim], object]


class Cancel(Protocol):
    """A `threading.Event`, or anything like it."""

    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class Control:
    """Reports into the stretch of the progress bar from `begin` to `end`."""

    progress: Progress | None = None
    cancel: Cancel | None = None
    interim: Watcher | None = None
    deadline: float = math.inf
    begin: float = 0.0
    end: float = 1.0

    def check(self) -> None:
        """Raises once the work is cancelled or out of time."""
        if self.cancel is not None and self.cancel.is_set():
            raise Cancelled("Cancelled.")
        if self.seconds_left() <= 0:
            raise TimedOut("The time limit passed before there was an answer.")

    def report(self, fraction: float, message: str) -> None:
        """Tells the caller how far the work is, then checks."""
        self._tell(fraction, message)
        self.check()

    def saying(self, message: str) -> Progress:
        """A progress callback for a nested piece of work, whose own messages it replaces."""
        return lambda fraction, _: self._tell(fraction, message)

    def part(self, begin: float, end: float) -> Control:
        """The control of a step that takes this share of the work."""
        return replace(self, begin=self._position(begin), end=self._position(end))

    def within(self, seconds: float | None) -> Control:
        """The same control with a deadline this many seconds from now."""
        return self if seconds is None else replace(self, deadline=time.monotonic() + seconds)

    def unstoppable(self) -> Control:
        """The same control, for a brief step that has to end."""
        return replace(self, cancel=None, deadline=math.inf)

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def _tell(self, fraction: float, message: str) -> None:
        if self.progress is not None:
            self.progress(self._position(fraction), message)

    def _position(self, fraction: float) -> float:
        return min(self.end, self.begin + (self.end - self.begin) * fraction)
