"""Chooses the elements that the swap search may bring in."""

import numpy as np

from msm_core.engine.greedy.shortlist import ranks
from msm_core.engine.incumbent import Incumbent
from msm_core.engine.run import Run

IN_USE = 0.01
"""Elements of which the LP has this much of a pick come first. Less is left from early rounds."""
OWN_TURN = 3
"""For every three elements that the LP favors, the pool has one that a single color favors. The LP
overlooks the colors that do not hold its bound down, although whole picks may leave them behind."""
AIM = 1.1
"""The level, as a multiple of the incumbent's value, that shared picks are ranked for. A search
seldom gains more."""
FEW_PICKS, LARGE_SHARE = 3, 0.3
"""Shared picks matter only if about three picks or fewer decide a color: the budget has no more for
each color, and one pick can give a typical color this share of what it needs."""


def swap_pool(run: Run, best: Incumbent, size: int) -> np.ndarray:
    """The incumbent's picks, then about `size` other elements with the likeliest first."""
    elements, solution = run.elements, best.fractional
    slopes = solution.slopes if solution else None
    gains = run.color_gains(run.adopted(best.state), elements) if slopes is None else slopes.T
    rank, merit = run.colors * ranks(gains, size), gains.sum(axis=1)
    if solution is not None:
        merit = solution.optimum.scores
        rank = np.minimum(ranks(merit - merit.min(), size), OWN_TURN * rank)
        rank[solution.mass >= IN_USE] -= size
        if slopes is None and run.budget < FEW_PICKS * run.colors:
            rank = np.minimum(rank, _sharing_ranks(run, elements, AIM * best.value, size))
        kept = np.isin(elements, best.state.picks)
        kept[solution.contenders(best.value, run.budget)] = True
        elements, rank, merit = elements[kept], rank[kept], merit[kept]
    pool = run.feasible.pool(elements, rank, merit, size)
    return np.array(list(dict.fromkeys([*run.free_picks(best.state), *pool])))


def _sharing_ranks(run: Run, elements: np.ndarray, level: float, size: int) -> np.ndarray:
    """Ranks for each color the elements that bring it to the level, and other colors with it.

    With few picks for each color, picks have to be shared. The LP does not see that: it takes a
    fraction of a pick that gives one color more than it needs.
    """
    needs = level - run.start.values
    shares = np.minimum(run.color_gains(run.start, elements)[:, needs > 0] / needs[needs > 0], 1)
    if not shares.size or np.median(shares.max(axis=0)) < LARGE_SHARE:
        return np.full(len(elements), size)
    merits = shares * (shares**2).sum(axis=1, keepdims=True)
    return shares.shape[1] * ranks(merits, size) - size // 2
