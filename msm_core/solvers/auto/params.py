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
CLOSER_WORK = 2e8
"""The nodes that the sample which tightens a certificate may visit at an effort of 1. The whole run
then stays under 4 GB."""
CLOSER_SHARE, CLOSER_ERRORS = 1 / 8, (0.001, 0.004)
"""The error that it aims at as a share of the gap, which leaves three quarters of the gap to the
bound and the picks. It stays within these ends at an effort of 1: gaps are shown to 0.1%, and a
larger error is what the first run had."""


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

    def for_tightening(self) -> SampleLimits:
        gap, (least, most) = self.sample_limits.gap or 0, CLOSER_ERRORS
        error = min(max(CLOSER_SHARE * gap, least), most) / math.sqrt(self.effort)
        work = min(CLOSER_WORK * self.effort, MOST_SAMPLE_WORK)
        return SampleLimits(work, error, gap, tightening=True)
