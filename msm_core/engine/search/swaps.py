"""Sets up swap search on a problem, and runs it to a work limit."""

from collections.abc import Iterator, Sequence

import numpy as np

from msm_core.constraints.quotas import Quotas
from msm_core.engine.run import Run, fairer
from msm_core.engine.search.chain import Chain
from msm_core.engine.search.deltas import deltas_of
from msm_core.problems.base import State
from msm_core.problems.offers import FacilityState, Offers
from msm_core.runtime.threads import spread

WORK = 4e8
"""Steps of a chain at an effort of 1."""
SLICE = 2e7
"""Steps of a chain between two reports."""
PATIENCE = 2e8
"""Steps without an improvement that end a chain; fewer where there are few swaps to try."""
MOST_ENTRIES = 8e6
MOST_TERMS = 4e6
"""The limit on slots × colors × pool."""
AIMS = (1, 0.2, 0.1, 0.05)
"""The shares of the work for the least value, and for the next ones while those stand apart."""
APART = 1.02


def improve(
    run: Run, starts: Sequence[State], pool: np.ndarray, ceiling: float, effort: float
) -> Iterator[State]:
    """Now and then yields the fairest selection so far. The first of the starts is the best.

    Once the minimum reaches `ceiling`, the search turns to the next-worst color.
    """
    return Swaps(run, starts, pool).improve(run, starts, ceiling, effort)


class Swaps:
    """Keeps the table of a pool, for several searches."""

    def __init__(self, run: Run, starts: Sequence[State], pool: np.ndarray) -> None:
        self._floor = None
        if isinstance(run.start, FacilityState):
            self._floor, self._table = _table(run, run.start, starts, pool)
            offers, weights = self._table.offers, self._table.weights
            self._deltas = deltas_of(offers, weights)
            self._first_gains = (weights.T.tocsr() @ offers).toarray()

    def improve(
        self,
        run: Run,
        starts: Sequence[State],
        ceiling: float,
        effort: float,
        shift: np.ndarray | float = 0.0,
    ) -> Iterator[State]:
        """As the function does, for the values with `shift` added, which leaves them above 0."""
        if (floor := self._floor) is None:
            yield from _by_evaluation(run, starts[0], effort, shift)
            return
        table, slots = self._table, run.picks_left(floor)
        if not 0 < slots < len(table.pool):
            return
        chains = self._chains(run, floor, table.base + shift, starts)
        best, capped = starts[0], -np.inf
        patience = min(PATIENCE, 2e5 * slots * (len(table.pool) - slots))
        for turn, share in enumerate(AIMS):
            part = run.part(sum(AIMS[:turn]) / sum(AIMS), sum(AIMS[: turn + 1]) / sum(AIMS))
            for leader in _race(part, chains, ceiling, effort * share, patience):
                if fairer(leader.values, best.values + shift):
                    found = floor.extended(table.pool[leader.best])
                    best = found if fairer(found.values + shift, best.values + shift) else best
                yield best
            capped = leader.values[leader.values > capped].min() * (1 + 1e-9)
            above = leader.values[leader.values > capped]
            if not len(above) or (above.min() < APART * capped and capped < ceiling):
                return
            ceiling = np.inf
            for chain in chains:
                chain.follow(leader, capped)

    def _chains(
        self, run: Run, floor: State, base: np.ndarray, starts: Sequence[State]
    ) -> list[Chain]:
        """One from each start, as far as it fits the floor and then keeps to the quotas."""
        pool, slots = self._table.pool, run.picks_left(floor)
        quotas = Quotas.none(len(pool))
        if run.quotas is not None:
            quotas = run.quotas.after(run.free_picks(floor)).among(pool)
        selections = [_current(pool, run.free_picks(start), slots) for start in starts]
        # The table was made for a selection that has its first places.
        selections = [each if quotas.admit(each) else np.arange(slots) for each in selections]
        return spread(
            lambda pair: Chain(base, self._first_gains, self._deltas, quotas, *pair),
            list(zip(selections, run.rng.spawn(len(starts)), strict=True)),
        )


def _race(
    run: Run, chains: list[Chain], ceiling: float, effort: float, patience: float
) -> Iterator[Chain]:
    """Runs the chains side by side, and yields the one that leads, at the last polished."""
    work, patience, began = WORK * effort, patience * effort, [chain.work for chain in chains]
    while True:
        leader = chains[0]
        for chain in chains[1:]:
            leader = chain if fairer(chain.values, leader.values) else leader
        done = {c: c.work - at for c, at in zip(chains, began, strict=True)}
        active = [c for c in chains if done[c] < work and c.idle_work < patience]
        if not active or leader.values.min() >= ceiling * (1 - 1e-9):
            break
        yield leader
        run.control.report(min(done[chain] for chain in active) / work, "Trying swaps")
        spread(lambda chain: chain.explore(min(SLICE, patience)), active)
    for _ in range(4 * len(leader.best)):
        run.control.check()
        if not leader.polish():
            break
    yield leader


def _current(pool: np.ndarray, picks: list[int], slots: int) -> np.ndarray:
    """The places of the picks in the pool, cut or filled to the number of slots."""
    return np.argsort(~np.isin(pool, picks), kind="stable")[:slots]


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
        slots = len(picks) - fixed
        left = pool[fixed:]
        if slots * run.colors * len(left) > MOST_TERMS:
            cut = len(left) > 3 * slots
        elif floor.table_size(left) > MOST_ENTRIES:
            cut = len(left) > max(3 * slots, 200) and fixed >= 2
        else:
            break
        if cut:
            pool = pool[: fixed + len(left) * 3 // 4]
        else:
            more = min(slots, 1 + fixed // 4)
            floor, fixed = floor.extended(picks[fixed : fixed + more]), fixed + more
        run.control.check()
    return floor, floor.table(pool[fixed:] if fixed < len(pool) else pool, run.control)


def _by_evaluation(
    run: Run, state: State, effort: float, shift: np.ndarray | float
) -> Iterator[State]:
    """For objectives with no table: drops each pick in turn and takes the fairest replacement."""
    picks, unchanged = run.free_picks(state), 0
    turns = max(1, round(4 * run.budget * effort))
    for turn in range(turns):
        run.control.report(turn / turns, "Trying swaps")
        rest = run.start.extended(picks[1:])
        others = np.setdiff1d(np.flatnonzero(run.allowed), picks)
        after = np.sort(rest.values + shift + run.problem.by_color(run.gains(rest, others)), axis=1)
        top = np.lexsort(after.T[::-1])[-1]
        if fairer(after[top], state.values + shift):
            state, unchanged = rest.extended([others[top]]), 0
            picks = run.free_picks(state)
            yield state
        else:
            picks, unchanged = [*picks[1:], picks[0]], unchanged + 1
            if unchanged == run.budget:
                return
