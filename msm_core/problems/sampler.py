"""How a problem hands `auto` the instances to search: itself, or ever larger samples."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from msm_core.problems.instance import Instance
from msm_core.runtime.progress import Control


class SampleLimits(NamedTuple):
    """When samples are large enough."""

    most_work: float
    """The nodes that the largest sample may visit."""
    error: float
    """The sampling error to aim at, as a share of the optimum."""
    gap: float | None = None
    """A certified gap that would be enough."""
    own_sample: bool = False
    """Whether the picks are made on the sample that the paper's algorithms see."""
    tightening: bool = False
    """Whether an earlier run has had its samples. One more is then drawn, as large as the error
    calls for, and those before it only plan it."""


@dataclass(frozen=True)
class Round:
    """One instance to search and to bound."""

    instance: Instance
    optimistic: Instance
    """The instance that bounds are computed on. What a sample leaves open counts as served here."""
    as_drawn: Instance
    """The instance with no correction by other data. Its value is reported beside that bound."""
    certify: Callable[[float], float]
    """Turns a bound on `optimistic` into a bound on the true optimum."""
    control: Control
    """Its stretch of the progress bar."""
    effort: float = 1.0
    """The share of the search effort that it is worth."""
    thorough: bool = True
    """Whether the search may well end here, so that the costly last steps are worth taking."""
    chooses_picks: bool = True
    """If not, it only tightens the certificate of the picks that an earlier round made."""


class Found(NamedTuple):
    """What the search of a round has found."""

    picks: list[int]
    bound: float
    color_weights: np.ndarray | None
    """The LP's duals, which say how much each color holds the bound down."""


class Sampler(Protocol):
    def rounds(self, control: Control, found: Callable[[], Found]) -> Iterator[Round]:
        """Yields each round once the last has been searched, and `found` has its outcome."""


class Itself(NamedTuple):
    """The sampler of a problem whose values are exact."""

    instance: Instance

    def rounds(self, control: Control, found: Callable[[], Found]) -> Iterator[Round]:
        yield Round(self.instance, self.instance, self.instance, lambda bound: bound, control)
