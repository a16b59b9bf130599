"""The best selection and the best bound so far, and the kinds of step that improve them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from msm_core.engine.leximin import fairest
from msm_core.engine.lp.fractional import Fractional
from msm_core.engine.run import Run
from msm_core.problems.instance import State
from msm_core.problems.sampler import Round

LEAST_IMPROVEMENT = 1e-8
"""A selection counts as better only by this share of the value. HiGHS is no more precise."""
TOLERANCE = 0.001
"""A share of the objective that is not worth more work. Gaps are shown to 0.1%."""
WIDE_GAP = 0.08
"""A gap that is seldom left when the steps have done well, so above it they are repeated."""


class Bound(NamedTuple):
    """No feasible selection has a higher objective than `value`."""

    value: float
    fractional: Fractional | None = None
    """The LP solution behind it, if there is one."""
    why_zero: Callable[[list[int]], str] | None = None
    """Set if the true optimum is proven to be 0. It explains that, given the final picks."""


class Incumbent:
    """Of one sampling round. Its selection and its bound hold at any moment."""

    def __init__(self, run: Run, round: Round, bound: float, earlier: Incumbent | None) -> None:
        self.run, self.round, self._bound = run, round, bound
        self.warm_started = earlier is not None
        """Whether it began with the picks and the LP solution of an earlier round."""
        self.state: State = run.adopted(earlier.state) if earlier else run.start
        """It may know only the gains of a pool. For others, pass it through `run.adopted`."""
        self.fractional: Fractional | None = earlier.fractional if earlier else None
        self.why_zero: Callable[[list[int]], str] | None = earlier.why_zero if earlier else None
        self.certified_bound = math.inf
        """On the true optimum. The driver keeps it, since every round can lower it."""

    @property
    def complete(self) -> bool:
        """Whether there is a selection yet. Until then `state` has only the forced picks."""
        return not self.run.picks_left(self.state)

    @property
    def value(self) -> float:
        return float(self.state.values.min())

    @property
    def bound(self) -> float:
        """On the round's optimistic instance."""
        if self.why_zero is not None:
            return 0.0
        return math.floor(self._bound + 1e-6) if self.run.instance.whole_values else self._bound

    @property
    def optimal(self) -> bool:
        return self.bound <= self.value or self.bound < next_value(self.run, self.value)

    @property
    def gap(self) -> float:
        gap = self.run.instance.gap(self.value, self.bound)
        return math.inf if gap is None else gap

    @property
    def close_enough(self) -> bool:
        """Whether more search is not worth it. If everyone might be served, every last bit is."""
        everyone = self.bound >= (self.run.instance.ceiling or math.inf) * (1 - LEAST_IMPROVEMENT)
        return self.optimal or (self.gap <= TOLERANCE and not everyone)

    @property
    def certified_gap(self) -> float | None:
        """For a sampled problem this is an estimate, since `value` is one."""
        return self.run.instance.gap(self.value, max(self.value, self.certified_bound))

    def take(self, found: State | Bound) -> None:
        """Keeps a selection if it is fairer, and a bound if it is lower."""
        if isinstance(found, Bound):
            self._bound = min(self._bound, found.value)
            self.fractional = found.fractional or self.fractional
            self.why_zero = found.why_zero or self.why_zero
        else:
            state = found if found.instance is self.run.instance else self.run.adopted(found)
            self.state = fairest(self.state, state) if self.complete else state


def next_value(run: Run, value: float) -> float:
    """A threshold that every objective above `value` reaches, with room for rounding errors."""
    return value + 0.999 if run.instance.whole_values else value * (1 + LEAST_IMPROVEMENT)


Improver = Callable[[Run, Incumbent], Iterator[State]]
"""Yields feasible selections. The incumbent has taken each by the time that it goes on."""
Bounder = Callable[[Run, Incumbent], Iterator[Bound]]
"""Yields bounds. Its run is on the optimistic instance. It must not use the run's random numbers
if it is to work beside an improver."""
Prover = Callable[[Run, Incumbent], Iterator[State | Bound]]
"""Yields both, as a MILP does."""
