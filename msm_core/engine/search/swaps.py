"""Sets up a tabu search on a pool of elements, and runs it to a limit on work.

Work is counted in steps of the kernels and not in seconds, so that a seed reproduces the answer.
A step takes about a nanosecond.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from msm_core.engine.leximin import fairer
from msm_core.engine.run import Run
from msm_core.engine.search.chain import Chain
from msm_core.engine.search.deltas import deltas_of
from msm_core.problems.instance import State
from msm_core.problems.offers import FacilityState, Offers
from msm_core.runtime.threads import spread

WORK = 4e8
"""The steps of a chain at an effort of 1, which keep a solve within about a second."""
SLICE = 2e7
"""The steps of a chain between two reports, so that a cancel is felt at once."""
PATIENCE, PATIENCE_A_SWAP = 2e8, 2e5
"""A chain ends after half of `WORK` without an improvement. Where there are few possible swaps, it
ends after so many steps for each, since it has then tried them all many times."""
MOST_ENTRIES = 8e6
"""The limit on the entries of a table, which then takes about 200 MB and a second to build."""
MOST_TERMS = 4e6
"""The limit on picks × colors × pool. A chain keeps that many swap deltas and reads them at every
swap, so `WORK` then still buys some hundred swaps."""
LEXIMIN_SHARES = (1, 0.2, 0.1, 0.05)
"""The shares of the work for the least value, and then for the next ones. They matter ever less."""
APART = 1.02
"""The search turns to the next-worst color only if that is this many times better off, or the worst
is at the bound. Otherwise both were raised together already."""


class Swaps:
    """Keeps the table of a pool, for several searches."""

    def __init__(self, run: Run, starts: Sequence[State], pool: np.ndarray) -> None:
        self._fixed = None
        if isinstance(run.start, FacilityState):
            self._fixed, self._table = _table(run, run.start, starts, pool)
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
        """Now and then yields the fairest selection so far. The first of the starts is the best.

        Once the least value reaches `ceiling`, the search turns to the next-worst color. `shift` is
        added to the colors' values, and must leave them above 0.
        """
        if (fixed := self._fixed) is None:
            yield from _by_evaluation(run, starts[0], effort, shift)
            return
        table, slots = self._table, run.picks_left(fixed)
        if not 0 < slots < len(table.pool):
            return
        chains = self._chains(run, fixed, table.base + shift, starts)
        best, capped = starts[0], -np.inf
        patience = min(PATIENCE, PATIENCE_A_SWAP * slots * (len(table.pool) - slots))
        ends = np.cumsum([0, *LEXIMIN_SHARES]) / sum(LEXIMIN_SHARES)
        for turn, share in enumerate(LEXIMIN_SHARES):
            part = run.part(ends[turn], ends[turn + 1])
            for leader in _run_chains(part, chains, ceiling, effort * share, patience):
                if fairer(leader.values, best.values + shift):
                    found = fixed.extended(table.pool[leader.best])
                    best = found if fairer(found.values + shift, best.values + shift) else best
                yield best
            capped = leader.values[leader.values > capped].min(initial=np.inf) * (1 + 1e-9)
            above = leader.values[leader.values > capped]
            if not len(above) or (above.min() < APART * capped and capped < ceiling):
                return
            ceiling = np.inf
            for chain in chains:
                chain.follow(leader, capped)

    def _chains(
        self, run: Run, fixed: State, base: np.ndarray, starts: Sequence[State]
    ) -> list[Chain]:
        """One from each start, as far as it fits beside the fixed picks and is then feasible."""
        pool, slots = self._table.pool, run.picks_left(fixed)
        feasible = run.feasible.after(run.free_picks(fixed)).among(pool)
        selections = np.array([_places(pool, run.free_picks(start), slots) for start in starts])
        # The table was made for a selection that has its first places.
        selections[~feasible.admits(selections)] = np.arange(slots)
        return spread(
            lambda pair: Chain(base, self._first_gains, self._deltas, feasible, *pair),
            list(zip(selections, run.rng.spawn(len(starts)), strict=True)),
        )


def _run_chains(
    run: Run, chains: list[Chain], ceiling: float, effort: float, patience: float
) -> Iterator[Chain]:
    """Runs the chains side by side, and yields the one that leads. At the end it is polished."""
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
    leader.polish(run.control, WORK)
    yield leader


def _places(pool: np.ndarray, picks: list[int], slots: int) -> np.ndarray:
    """The places of the picks in the pool, cut or filled to the number of slots."""
    return np.argsort(~np.isin(pool, picks), kind="stable")[:slots]


def _table(
    run: Run, fixed: FacilityState, starts: Sequence[State], pool: np.ndarray
) -> tuple[FacilityState, Offers]:
    """The state with the picks that stay fixed, and a table within the limits for the others.

    A table that is too large shrinks when the best start's first picks stay fixed, since those
    serve the most items, and when the pool is cut.
    """
    picks = run.free_picks(starts[0])
    pool = np.array(list(dict.fromkeys([v for s in starts for v in run.free_picks(s)] + [*pool])))
    kept = 0
    while kept < len(picks):
        slots = len(picks) - kept
        left = pool[kept:]
        if slots * run.colors * len(left) > MOST_TERMS:
            cut = len(left) > 3 * slots
        elif fixed.table_size(left) > MOST_ENTRIES:
            cut = len(left) > max(3 * slots, 200) and kept >= 2
        else:
            break
        if cut:
            pool = pool[: kept + len(left) * 3 // 4]
        else:
            more = min(slots, 1 + kept // 4)
            fixed, kept = fixed.extended(picks[kept : kept + more]), kept + more
        run.control.check()
    return fixed, fixed.table(pool[kept:] if kept < len(pool) else pool, run.control)


def _by_evaluation(
    run: Run, state: State, effort: float, shift: np.ndarray | float
) -> Iterator[State]:
    """For objectives with no table: drops each pick in turn and takes the fairest replacement."""
    picks, unchanged = run.free_picks(state), 0
    turns = max(1, round(4 * run.budget * effort))
    for turn in range(turns):
        run.control.report(turn / turns, "Trying swaps")
        rest = run.start.extended(picks[1:])
        others = np.setdiff1d(run.elements, picks)
        after = np.sort(rest.values + shift + run.color_gains(rest, others), axis=1)
        top = np.lexsort(after.T[::-1])[-1]
        if fairer(after[top], state.values + shift):
            state, unchanged = rest.extended([others[top]]), 0
            picks = run.free_picks(state)
            yield state
        else:
            picks, unchanged = [*picks[1:], picks[0]], unchanged + 1
            if unchanged == run.budget:
                return
