"""Pools of likely elements, and greedy picks from a pool."""

import numpy as np

from msm_core.constraints.quotas import Completion
from msm_core.engine.run import Run
from msm_core.problems.base import State
from msm_core.runtime.repeatable import leading

ORDER_WORK = 2e6
"""The limit on elements × the picks that are put in order one by one."""


def ranks(merits: np.ndarray, most: int) -> np.ndarray:
    """For each row, its best place in any column, 0 for the largest. Places end at `most`."""
    best = np.full(len(merits), most)
    for column in merits.reshape(len(merits), -1).T:
        top = leading(column, most)
        best[top] = np.minimum(best[top], np.where(column[top] > 0, np.arange(len(top)), most))
    return best


def shortlist(run: Run, size: int) -> np.ndarray:
    """The allowed elements with the best prospects: for all colors together, and for each."""
    allowed = np.flatnonzero(run.allowed)
    prospects = run.problem.prospects()[allowed]
    rank = np.minimum(ranks(prospects.sum(axis=1), size), run.colors * ranks(prospects, size))
    if run.quotas is None:
        return allowed[leading(-rank, size)]
    return run.leading(allowed[np.lexsort((-prospects.sum(axis=1), rank))], size)


def greedy(run: Run, state: State, pool: np.ndarray, level: float = 0.0) -> State:
    """Fills the selection, each time lowering Σ_c (level − f_c)² over the colors below the level.

    With no level, or once it is reached, the level is two picks above the worst-off color that
    can still gain. Old gains bound the present ones, and only the leading ones are renewed.
    """
    state, pool, quotas = state.copy(), pool[~np.isin(pool, state.picks)], run.quotas
    if not run.picks_left(state):
        return state
    completion = quotas and Completion(
        quotas.after(run.free_picks(state)), pool, run.picks_left(state)
    )
    gains, left = run.problem.by_color(run.gains(state, pool)), np.ones(len(pool), bool)
    fresh, batch = left.copy(), 8
    while run.picks_left(state):
        values, tops = state.values, gains.max(axis=0)
        worst = np.where(tops > 0, values, np.inf).argmin()
        aim = level if values[worst] < level else values[worst] + 2 * tops[worst]
        short = np.maximum(aim - values, 0)
        useful = np.minimum(gains, short)
        scores = np.where(left, np.einsum("vc,vc->v", useful, 2 * short - useful), -1)
        top = scores.argmax()
        if completion and not completion.allows(pool[top]):
            left &= ~completion.closed()[pool]
            gains[~left] = 0
        elif fresh[top]:
            run.control.check()
            if completion:
                completion.add(pool[top])
            state.add(int(pool[top]))
            gains[top], left[top], fresh[:], batch = 0, False, False, 8
        else:
            stale = np.flatnonzero(left & ~fresh)
            stale = np.sort(stale[np.argsort(-scores[stale], kind="stable")[:batch]])
            gains[stale] = run.problem.by_color(run.gains(state, pool[stale]))
            fresh[stale], batch = True, 4 * batch
    return state


def in_greedy_order(run: Run, selection: State) -> list[int]:
    """The same picks, those first that do most for the colors furthest from the final minimum."""
    left, problem = run.free_picks(selection), selection.problem
    state = run.start.among(np.array(left)).copy()
    least = selection.values[selection.values > 0].min(initial=selection.values.max())
    for _ in range(int(np.clip(ORDER_WORK // len(problem.ids), 1, 100))):
        if len(left) > 1:
            gains = problem.by_color(state.gains(np.array(left)))
            short = np.maximum(least - state.values - gains, 0)
            left = [left[at] for at in np.lexsort((-gains.sum(axis=1), (short**2).sum(axis=1)))]
            state.add(left.pop(0))
    return state.picks + left
