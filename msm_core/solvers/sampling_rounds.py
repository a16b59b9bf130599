"""Ever larger independent samples of influence, each sized by what the last one showed."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from msm_core.engine.incumbent import Incumbent
from msm_core.engine.run import EARLY_MISS, MISS, Run
from msm_core.problems.influence.estimate import Estimate, Order
from msm_core.problems.influence.hits import Hits
from msm_core.problems.influence.passes import SIZES
from msm_core.problems.influence.problem import FairInfluence
from msm_core.runtime import memory
from msm_core.runtime.repeatable import dot

WORK, MOST_WORK = 1e8, 5e8
"""Nodes that the last sample may visit at an effort of 1, and at any."""
MARGIN = 0.004
"""The sampling error that is aimed at, as a share of the optimum, at an effort of 1."""
PRICE, FEW_COLORS = 20, 25
"""Short of that, the sample stops growing at an error of its share of `WORK` over this.
With more colors it grows further, since the picks then fit themselves to more of its errors."""
GROWTH, SECOND_WORK = 12, 3e6
FIRST_SETS, LEAST_SETS = 30_000, 64
LEAST_LIMIT, EXCESS = 32, (1 / 8, 1 / 2, 2)
"""Size limits are tried at which large sets add these shares of the margin to the bound."""
LAST_MISS = MISS - 2 * EARLY_MISS
BYTES_A_NODE = 12


class _Plan(NamedTuple):
    """The last sample under a size limit. `shares` of sets by color would leave this `error`."""

    limit: int
    costs: np.ndarray
    shares: np.ndarray
    error: float
    work: float
    loss: float
    """The error that is left after this much work, plus the price of the work."""


def looks(run: Run, effort: float, gap: float | None) -> Iterator[Incumbent]:
    """Searches and bounds one sample after another, until more cannot help or is too much."""
    problem = run.problem
    assert isinstance(problem, FairInfluence)
    most, margin = min(WORK * effort, MOST_WORK), MARGIN / math.sqrt(effort)
    counts = np.full(run.colors, max(FIRST_SETS // run.colors, LEAST_SETS))
    order = Order(0, counts, np.full(run.colors, LEAST_LIMIT / 2), LEAST_LIMIT, _miss(0), 0.0)
    bracket, done, last = None, 0.0, False
    while True:
        share = float(dot(order.counts, order.costs)) / most
        end = 1.0 if last else done + (1 - done) * min(0.5, 0.05 + share)
        part, done = run.part(done, end), end
        drawing = part.control.part(0, 0.3)
        # The first sample is small, and gives an early stop something to return.
        picks = None if bracket is None else bracket.best.picks
        estimate = problem.estimate(order, drawing if picks else drawing.unstoppable(), picks)
        look = part.on(estimate).part(0.3, 1)
        bracket = Incumbent(look, bracket, hasty=gap is not None)
        yield bracket
        work = effort * (1 if last else 0.2 if order.number else 0.05)
        stages = bracket.narrow if last or (gap and order.number) else bracket.search
        yield from stages(look, work, margin / 3 if last else max(margin / 3, (gap or 0) / 8))
        if last:
            return
        order, last = _next_order(bracket, order.number + 1, most, margin, gap)
        memory.require(
            BYTES_A_NODE * dot(order.counts, order.costs), "The sample", "Lower the effort."
        )


def certify(run: Run, effort: float, gap: float | None) -> Iterator[Incumbent]:
    """For picks made on a problem's own sample: a certificate from samples of a like size."""
    if isinstance(run.problem, FairInfluence):
        share = min(0.4, 10 * (run.problem.observations or WORK) / WORK)
        yield from looks(run, effort * max(share, 0.004), gap)


def _miss(number: int) -> float:
    return EARLY_MISS / 2 ** (number + 1)


def _next_order(
    bracket: Incumbent, number: int, most: float, margin: float, gap: float | None
) -> tuple[Order, bool]:
    """The next sample, and whether it is the last."""
    run, estimate = bracket.run, bracket.run.problem
    best = run.start.extended(run.free_picks(bracket.best))
    assert isinstance(estimate, Estimate) and isinstance(best, Hits)
    values = best.values
    level = float(values[values > 0].min(initial=1))
    variance = max(level * (1 - level), 0.01 * level)

    # A color needs sets as far as it binds the relaxation, or may be the worst off.
    doubt = 3 * np.sqrt(variance / estimate.counts) + 0.02 * level
    need = np.where(values > 0, 1 / (1 + ((values - level) / doubt) ** 2), 0.01)
    need /= need.sum()
    if bracket.relaxation is not None and bracket.relaxation.best is not None:
        need = (need + bracket.relaxation.best.color_weights) / 2

    if gap is not None:
        margin = min(margin, max(gap / 3, margin / 4))
    # The bound counts large sets as hit. A lower limit adds to that and to the picks' errors,
    # which are reckoned at twice as much, and buys more sets.
    missed = (
        np.cumsum((dot(need, best.tally.missed / estimate.counts[:, None]))[::-1])[::-1] / level
    )
    limits = {_size_limit(missed, margin * share) or len(estimate.ids) for share in EXCESS}
    plans = [
        _plan(estimate, each, need, variance / level**2, most, margin) for each in sorted(limits)
    ]
    limit, costs, shares, error, wanted, _ = min(
        plans, key=lambda plan: plan.loss + 3 * missed[plan.limit + 1 :].max(initial=0)
    )
    work = min(wanted, max(GROWTH * estimate.work.sum(), SECOND_WORK))
    if work > wanted / 2:
        work = wanted
    if gap is not None and (spare := gap - (bracket.bound / level - 1)) > 0:
        enough = (2 * error / spare) ** 2 * (dot(shares, costs))
        work = min(work, max(enough, 3 * estimate.work.sum()))
    counts = np.maximum(shares * work / (dot(shares, costs)), LEAST_SETS).astype(np.int64)
    last = work >= wanted
    return Order(number, counts, costs, limit, LAST_MISS if last else _miss(number), level), last


def _plan(
    estimate: Estimate, limit: int, need: np.ndarray, variance: float, most: float, margin: float
) -> _Plan:
    costs = estimate.costs(limit) + 1
    shares = (need / costs) ** (2 / 3)
    shares = np.maximum(shares / shares.max(), 0.05)
    deviations = -ndtri(LAST_MISS * shares / shares.sum())
    error = dot(need, deviations * np.sqrt(variance / shares))
    hardness = error * math.sqrt(dot(shares, costs))
    price = PRICE * np.clip(len(need) / FEW_COLORS, 1, 1.5) ** 2
    wanted = min((hardness / margin) ** 2, (hardness * most * price) ** (2 / 3), most)
    loss = hardness / math.sqrt(wanted) + wanted / (2 * most * price)
    if (even := wanted / (dot(shares, costs)) * costs.sum()) <= SECOND_WORK:
        shares, wanted = np.ones(len(shares)), even
    return _Plan(limit, costs, shares, error, wanted, loss)


def _size_limit(missed: np.ndarray, tolerance: float) -> int | None:
    """A size above which the picks miss next to no sets, given what they miss from each size on."""
    size = int(np.count_nonzero(missed > tolerance))
    return None if size >= SIZES else max(LEAST_LIMIT, size * 5 // 4)
