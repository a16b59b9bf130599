"""Sets up swap search on a problem, and runs it to a work limit."""

from collections.abc import Iterator, Sequence

import numpy as np

from msm_core.engine.offers import Offers, table_size, tabulate
from msm_core.engine.run import Run, fairer, fairest
from msm_core.engine.swaps.chain import Chain, lists_of
from msm_core.problems.base import FacilityState, State
from msm_core.threads import spread

WORK = 5e8
"""Steps of a chain at an effort of 1."""
SLICE = 2e7
"""Steps of a chain between two reports."""
PATIENCE = 2e8
"""Steps without an improvement that end a chain; fewer where there are few swaps to try."""
MOST_ENTRIES = 8e6
MOST_TERMS = 4e6
"""The limit on seats × colors × pool."""


def improve(
    run: Run, starts: Sequence[State], pool: np.ndarray, ceiling: float, effort: float
) -> Iterator[State]:
    """Yields ever fairer selections from the starts, of which the first is the best, and the pool.

    The search ends early once the minimum reaches `ceiling`.
    """
    if not isinstance(run.start, FacilityState):
        yield from _by_evaluation(run, starts[0], effort)
        return
    floor, table = _table(run, run.start, starts, pool)
    seats = run.picks_left(floor)
    if not 0 < seats < len(table.pool):
        return
    lists = lists_of(table)
    seatings = [_seating(table.pool, run.free_picks(start), seats) for start in starts]
    chains = spread(
        lambda pair: Chain(table, lists, *pair),
        list(zip(seatings, run.rng.spawn(len(starts)), strict=True)),
    )
    best, patience = starts[0], effort * min(PATIENCE, 2e5 * seats * (len(table.pool) - seats))
    while True:
        leader = chains[0]
        for chain in chains[1:]:
            leader = chain if fairer(chain.values, leader.values) else leader
        active = [c for c in chains if c.work < WORK * effort and c.idle_work < patience]
        ended = not active or leader.values.min() >= ceiling * (1 - 1e-9)
        for _ in range(4 * seats if ended else 0):
            run.control.check()
            if not leader.polish():
                break
        if fairer(leader.values, best.values):
            best = fairest(best, floor.extended(table.pool[leader.best]))
            yield best
        if ended:
            return
        run.control.report(min(c.work for c in active) / (WORK * effort), "Trying swaps")
        spread(lambda chain: chain.explore(min(SLICE, patience)), active)


def _seating(pool: np.ndarray, picks: list[int], seats: int) -> np.ndarray:
    """The places of the picks in the pool, cut or filled to the number of seats."""
    return np.argsort(~np.isin(pool, picks), kind="stable")[:seats]


def _table(
    run: Run, floor: FacilityState, starts: Sequence[State], pool: np.ndarray
) -> tuple[FacilityState, Offers]:
    """A table that fits the limits, and the state that it builds on.

    A table that is too large shrinks when the best start's first picks stay fixed, since those
    serve the most items, and when the pool is cut.
    """
    picks = run.free_picks(starts[0])
    pool = np.array(list(dict.fromkeys([v for s in starts for v in run.free_picks(s)] + [*pool])))
    fixed = 0
    while fixed < len(picks):
        seats = len(picks) - fixed
        left = pool[fixed:]
        if seats * run.colors * len(left) > MOST_TERMS:
            cut = len(left) > 3 * seats
        elif table_size(floor, left) > MOST_ENTRIES:
            cut = len(left) > max(3 * seats, 200) and fixed >= 2
        else:
            break
        if cut:
            pool = pool[: fixed + len(left) * 3 // 4]
        else:
            more = min(seats, 1 + fixed // 4)
            floor, fixed = floor.extended(picks[fixed : fixed + more]), fixed + more
        run.control.check()
    return floor, tabulate(floor, pool[fixed:] if fixed < len(pool) else pool, run.control)


def _by_evaluation(run: Run, state: State, effort: float) -> Iterator[State]:
    """For objectives with no table: drops each pick in turn and takes the fairest replacement."""
    picks, unchanged = run.free_picks(state), 0
    turns = max(1, round(4 * run.budget * effort))
    for turn in range(turns):
        run.control.report(turn / turns, "Trying swaps")
        rest = run.start.extended(picks[1:])
        others = np.setdiff1d(np.flatnonzero(run.allowed), picks)
        after = np.sort(rest.values + run.problem.by_color(run.gains(rest, others)), axis=1)
        top = np.lexsort(after.T[::-1])[-1]
        if fairer(after[top], state.values):
            state, unchanged = rest.extended([others[top]]), 0
            picks = run.free_picks(state)
            yield state
        else:
            picks, unchanged = [*picks[1:], picks[0]], unchanged + 1
            if unchanged == run.budget:
                return
