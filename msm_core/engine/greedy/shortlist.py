"""Pools of likely elements, and greedy picks from a pool."""

import numpy as np

from msm_core.engine.run import Run
from msm_core.problems.instance import State
from msm_core.runtime.repeatable import leading

POOL = 400
"""The usual number of elements in a pool, unless four times the budget is more. The swap search
keeps a term for each pick, color and element of its pool, and reads them all at every step."""
ORDER_WORK, MOST_ORDERED = 2e6, 100
"""The limits on elements × picks, and on the picks, that are put in order one by one. Each takes a
pass over the network, and the order of late picks matters little."""


def pool_size(run: Run, small: bool = False) -> int:
    """A `small` pool has room for one more selection, four elements for each color and 40
    others."""
    usual = max(POOL, 4 * run.budget)
    return min(usual, 2 * run.budget + 4 * run.colors + 40) if small else usual


def ranks(merits: np.ndarray, most: int) -> np.ndarray:
    """For each row, its best place in any column, 0 for the largest. Places end at `most`."""
    best = np.full(len(merits), most)
    for column in merits.reshape(len(merits), -1).T:
        top = leading(column, most)
        best[top] = np.minimum(best[top], np.where(column[top] > 0, np.arange(len(top)), most))
    return best


def shortlist(run: Run, size: int) -> np.ndarray:
    """The allowed elements with the best prospects: for all colors together, and for each."""
    elements = run.elements
    prospects = run.instance.prospects()[elements]
    merit = prospects.sum(axis=1)
    rank = np.minimum(ranks(merit, size), run.colors * ranks(prospects, size))
    return run.feasible.pool(elements, rank, merit, size)


def greedy(run: Run, state: State, pool: np.ndarray, level: float = 0.0) -> State:
    """Fills the selection, each time lowering Σ_c (level − f_c)² over the colors below the level.

    With no level, or once it is reached, the level is two picks above the worst-off color that
    can still gain. Old gains bound the present ones, and only the leading ones are renewed.
    """
    state, pool = state.copy(), pool[~np.isin(pool, state.picks)]
    if not run.picks_left(state):
        return state
    completion = run.feasible.after(run.free_picks(state)).completion(pool)
    gains, left = run.color_gains(state, pool), np.ones(len(pool), bool)
    fresh, batch = left.copy(), 8
    while run.picks_left(state):
        values, tops = state.values, gains.max(axis=0)
        worst = np.where(tops > 0, values, np.inf).argmin()
        aim = level if values[worst] < level else values[worst] + 2 * tops[worst]
        short = np.maximum(aim - values, 0)
        useful = np.minimum(gains, short)
        scores = np.where(left, np.einsum("vc,vc->v", useful, 2 * short - useful), -1)
        top = scores.argmax()
        if not completion.allows(pool[top]):
            left &= ~np.isin(pool, completion.closed())
            gains[~left] = 0
        elif fresh[top]:
            run.control.check()
            completion.add(pool[top])
            state.add(int(pool[top]))
            gains[top], left[top], fresh[:], batch = 0, False, False, 8
        else:
            stale = np.flatnonzero(left & ~fresh)
            stale = np.sort(stale[np.argsort(-scores[stale], kind="stable")[:batch]])
            gains[stale] = run.color_gains(state, pool[stale])
            fresh[stale], batch = True, 4 * batch
    return state


def in_greedy_order(run: Run, selection: State) -> list[int]:
    """The same picks, those first that do most for the colors furthest from the final minimum."""
    left, instance = run.free_picks(selection), selection.instance
    state = run.start.among(np.array(left)).copy()
    least = selection.values[selection.values > 0].min(initial=selection.values.max())
    for _ in range(int(np.clip(ORDER_WORK // len(instance.ids), 1, MOST_ORDERED))):
        if len(left) > 1:
            gains = instance.by_color(state.gains(np.array(left)))
            short = np.maximum(least - state.values - gains, 0)
            left = [left[at] for at in np.lexsort((-gains.sum(axis=1), (short**2).sum(axis=1)))]
            state.add(left.pop(0))
    return state.picks + left
