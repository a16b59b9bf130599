"""All that follows from the options `effort` and `gap`."""

from __future__ import annotations

import math
from typing import NamedTuple

from msm_core.engine.stopping import GapReached, Stop, never
from msm_core.problems.sampler import SampleLimits

SAMPLE_WORK, MOST_SAMPLE_WORK = 1e8, 5e8
"""The nodes that the largest sample may visit at an effort of 1, which takes a few seconds; and at
any effort, which takes about 6 GB."""
SAMPLING_ERROR = 0.004
"""The error that samples aim at with an effort of 1, as a share of the optimum. It is about that of
the final scoring, so a smaller one would hardly narrow the gap."""


class AutoParams(NamedTuple):
    effort: float
    """Multiplies the work of the bound, the swaps and the MILP. No step stops on the clock."""
    sample_limits: SampleLimits
    stop: Stop

    @classmethod
    def of(cls, effort: float, gap: float | None) -> AutoParams:
        # Sampling error falls with the square root of the work.
        work, error = (
            min(SAMPLE_WORK * effort, MOST_SAMPLE_WORK),
            SAMPLING_ERROR / math.sqrt(effort),
        )
        return cls(
            effort, SampleLimits(work, error, gap), never if gap is None else GapReached(gap)
        )
