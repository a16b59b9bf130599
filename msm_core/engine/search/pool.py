"""Chooses the elements that the swap search may bring in."""

import numpy as np

from msm_core.engine.bounds.relaxation import Relaxation
from msm_core.engine.greedy.shortlist import ranks
from msm_core.engine.run import Run
from msm_core.problems.base import State

AIM = 1.1
LARGE_SHARE = 0.3
"""If a typical color gets this share of its need from one pick, picks that serve several count."""


def swap_pool(run: Run, best: State, relaxation: Relaxation | None, size: int) -> np.ndarray:
    """Likeliest first: those that the relaxation favors, mixed with each color's own favorites,
    which it overlooks for colors that do not bind."""
    elements, value = np.flatnonzero(run.allowed), float(best.values.min())
    costly = relaxation is not None and relaxation.slopes is not None
    if relaxation is not None and relaxation.slopes is not None:
        gains = relaxation.slopes.T
    else:
        gains = run.problem.by_color(run.gains(run.start.extended(run.free_picks(best)), elements))
    rank, merits = run.colors * ranks(gains, size), gains.sum(axis=1)
    if relaxation is not None and relaxation.best is not None:
        merits = relaxation.best.scores
        rank = np.minimum(ranks(merits - merits.min(), size), 3 * rank)
        rank[relaxation.point >= 0.01] -= size
        if not costly and not run.problem.sampled and 3 * run.colors > run.budget:
            rank = np.minimum(rank, _sharing_ranks(run, elements, AIM * value, size))
        if not run.problem.sampled:
            kept = np.isin(elements, best.picks)
            kept[relaxation.contenders(value)] = True
            elements, rank, merits = elements[kept], rank[kept], merits[kept]
    if run.quotas is None and np.count_nonzero(ranked := rank < size) >= size:
        elements, rank, merits = elements[ranked], rank[ranked], merits[ranked]
    return run.leading(elements[np.lexsort((-merits, rank))], size)


def _sharing_ranks(run: Run, elements: np.ndarray, level: float, size: int) -> np.ndarray:
    """Ranks for each color the elements that bring it to the level, and others with it.

    Where colors need whole picks, the relaxation prefers a fraction of a pick that does too much.
    """
    needs = level - run.start.values
    gains = run.problem.by_color(run.gains(run.start, elements))[:, needs > 0]
    shares = np.minimum(gains / needs[needs > 0], 1)
    if not shares.size or np.median(shares.max(axis=0)) < LARGE_SHARE:
        return np.full(len(elements), size)
    merits = shares * (shares**2).sum(axis=1, keepdims=True)
    return shares.shape[1] * ranks(merits, size) - size // 2
