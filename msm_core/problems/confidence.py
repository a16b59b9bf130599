"""Confidence limits that hold for rare events too."""

import numpy as np
from scipy.special import betaincinv, ndtri

from msm_core.result import CONFIDENCE

MISS = (1 - CONFIDENCE) / 2
"""The chance that each end of a certified gap may fail with."""
LAST_MISS = 0.7 * MISS
"""The part of the bound's chance that the last sample gets, since it nearly always gives the bound.
The rest goes in equal parts to the other samples, and to the further scorings that a `gap` brings.
So a `gap` takes nothing from a run that goes on to its end."""
EARLY_SAMPLES = 3
"""The most samples before the last. Their growth reaches any size that is allowed by then."""


def early_miss(number: int) -> float:
    """The chance for sample 0, 1, 2, … Halving keeps their sum within their part."""
    return (MISS - LAST_MISS) / 2 / 2 ** (number + 1)


CLOSER_MISS = early_miss(EARLY_SAMPLES - 1)
"""For the sample that tightens a certificate: all that the early samples leave of their part."""


def check_miss(number: int) -> float:
    """The chance for the early checks 0, 1, 2, … of a `gap`. They get half of their part."""
    return early_miss(number) / 2


RESCORING_MISS = (MISS - LAST_MISS) / 8
"""For each of the two scorings that tighten a certificate. They share the other half."""


def share_ceiling(share: np.ndarray, trials: np.ndarray, miss: np.ndarray) -> np.ndarray:
    """An upper limit on the mean chance of independent trials, of which this share succeeded.

    It fails with a chance of at most `miss` (Clopper and Pearson 1934), also where the trials'
    chances differ (Hoeffding 1956).
    """
    hits = np.clip(share * trials, 0, trials)
    return np.where(
        hits < trials, betaincinv(hits + 1, np.maximum(trials - hits, 1e-9), 1 - miss), 1
    )


def mean_limits(powers: np.ndarray, count: int, miss: float) -> np.ndarray:
    """A row of lower and a row of upper limits on means of numbers from 0 to 1.

    `powers` has rows with the sums of `count` observations, their squares and their cubes. Each
    limit fails with a chance of about `miss`. It is a quantile of the mean under uniformly random
    weights, with one more observation at the worst end for what has not been seen (Gaffke 2005).
    That quantile is taken from three moments, as by Wilson and Hilferty (1931).
    """
    limits = []
    for unseen, deviations in ((0, ndtri(miss)), (1, -ndtri(miss))):
        mean, square, cube = (powers + unseen) / (count + 1)
        spread = np.sqrt(np.maximum(square - mean**2, 1e-30) / (count + 2))
        third = 2 * (cube - 3 * mean * square + 2 * mean**3) / ((count + 2) * (count + 3))
        sixth = np.clip(third / spread**3, -2, 2) / 6
        step = deviations - sixth
        limits.append(mean + spread * step * (1 + sixth * step + (sixth * step) ** 2 / 3))
    observed = powers[0] / count
    return np.array([np.clip(limits[0], 0, observed), np.clip(limits[1], observed, 1)])
