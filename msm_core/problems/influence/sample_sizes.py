"""Plans the next sample of reverse-reachable sets from the last one.

A plan says how the sets are shared among the colors, at which size a set is abandoned, and how much
work is worth doing. Work is counted in visited nodes, and errors are shares of the optimum. A poor
plan gives a wide gap but never a false one, since a sample is planned before it is seen.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from msm_core.problems.confidence import CLOSER_MISS, LAST_MISS
from msm_core.problems.influence.estimate import Estimate, SampleRequest
from msm_core.problems.influence.hits import Hits
from msm_core.problems.influence.passes import SIZES
from msm_core.problems.sampler import Found, SampleLimits
from msm_core.runtime.repeatable import dot

PRICE = 20
"""A plan minimizes error + work / (2 · PRICE · most_work). So doing all the work that is allowed
must remove an error of 2.5%, which is about the gap that the LP leaves anyway."""
FEW_COLORS = 25
"""With more colors than this, work is priced lower, by up to 1.5². The picks then overfit more."""
LEAST_SETS = 64
"""For each color, so that even one that is far from the worst off gets a useful upper limit."""
LEAST_LIMIT = 32
"""The lowest size limit, in nodes. Sets below it are so cheap that abandoning them saves little."""
LOOSENESS = (1 / 8, 1 / 2, 2)
"""A lower size limit makes each set cheaper, so more sets can be drawn. But it loosens the bound,
because an abandoned set counts as covered. Three limits are tried, at which it loosens by these
multiples of the error that is aimed at. The one with the smallest expected gap is taken."""


class Plan(NamedTuple):
    limit: int
    """The size at which a set is abandoned."""
    costs: np.ndarray
    """For each color, the work of drawing one set."""
    shares: np.ndarray
    """For each color, its relative number of sets."""
    error: float
    """The error with `shares` sets. It falls with the square root of their multiple."""
    work: float
    """The work that is worth doing."""
    loss: float
    """The error that this work leaves, plus its price."""
    level: float
    """The worst-off value so far."""

    def request(self, number: int, work: float, miss: float) -> SampleRequest:
        counts = np.maximum(self.shares * work / dot(self.shares, self.costs), LEAST_SETS)
        return SampleRequest(
            number, counts.astype(np.int64), self.costs, self.limit, miss, self.level
        )


def best_plan(sample: Estimate, found: Found, limits: SampleLimits) -> Plan:
    best = sample.start().extended(found.picks)
    assert isinstance(best, Hits)
    values = best.values
    level = float(values[values > 0].min(initial=1))
    variance = max(level * (1 - level), 0.01 * level)

    # A color needs sets as far as it holds the bound down, or may be the worst off. It may be if
    # it is within three standard errors of the level, plus 2% for what better picks will change.
    doubt = 3 * np.sqrt(variance / sample.counts) + 0.02 * level
    need = np.where(values > 0, 1 / (1 + ((values - level) / doubt) ** 2), 0.01)
    need /= need.sum()
    if found.color_weights is not None:
        need = (need + found.color_weights) / 2

    # By size, the share of the level that the picks miss in sets of that size or more.
    missed = np.cumsum(dot(need, best.tally.missed / sample.counts[:, None])[::-1])[::-1] / level
    sizes = {_size_limit(missed, limits.error * each) or len(sample.ids) for each in LOOSENESS}
    plans = [_plan(sample, size, need, variance, level, limits) for size in sorted(sizes)]
    # What is missed above the limit counts once for the bound, and twice for misleading the search.
    return min(plans, key=lambda plan: plan.loss + 3 * missed[plan.limit + 1 :].max(initial=0))


def _plan(
    sample: Estimate,
    limit: int,
    need: np.ndarray,
    variance: float,
    level: float,
    most: SampleLimits,
) -> Plan:
    """Shares of (need / cost)^(2/3) minimize Σ_c need_c / √sets_c for a given work. No color gets
    under a twentieth of the largest share, since other picks may make it the worst off."""
    costs = sample.costs(limit) + 1
    shares = (need / costs) ** (2 / 3)
    shares = np.maximum(shares / shares.max(), 0.05)
    deviations = -ndtri((CLOSER_MISS if most.tightening else LAST_MISS) * shares / shares.sum())
    error = dot(need, deviations * np.sqrt(variance / level**2 / shares))
    hardness = error * math.sqrt(dot(shares, costs))  # A work of w leaves hardness / √w.
    affordable = most.most_work * PRICE * np.clip(len(need) / FEW_COLORS, 1, 1.5) ** 2
    affordable = math.inf if most.tightening else affordable
    work = min((hardness / most.error) ** 2, (hardness * affordable) ** (2 / 3), most.most_work)
    loss = hardness / math.sqrt(work) + work / (2 * affordable)
    return Plan(limit, costs, shares, error, work, loss, level)


def _size_limit(missed: np.ndarray, tolerance: float) -> int | None:
    """A quarter above the size from which on the picks miss no more than the tolerance."""
    size = int(np.count_nonzero(missed > tolerance))
    return None if size >= SIZES else max(LEAST_LIMIT, size * 5 // 4)
