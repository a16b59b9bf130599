"""The `Improver`s whose swaps reach every element, where a table of all their offers fits."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from msm_core.engine.incumbent import Incumbent
from msm_core.engine.run import Run
from msm_core.engine.search.chain import Chain
from msm_core.engine.search.deltas import deltas_of
from msm_core.engine.search.full_cover import full_cover
from msm_core.problems.instance import State
from msm_core.problems.offers import FacilityState, Offers
from msm_core.runtime.threads import spread

MOST_ENTRIES, MOST_VISITS = 2e6, 2e8
"""The limits on the table's entries, and on elements × nodes for listing them. Building it then
takes less time than the search on a pool did."""
FEW_ENTRIES = 2e5
"""The limit on entries where a pool seldom falls short. Such a table costs next to nothing."""
MOST_TERMS = 2e7
"""The limit on picks × colors × elements, which is 160 MB of swap deltas for each chain."""
FEWEST_ELEMENTS = 800
"""With fewer elements that a better selection can have, a pool has seen half of them or more."""
MANY_PICKS = 100
"""Where worth falls off with distance, annealing helped with 500 picks but not with 30 or 50."""
WORK, CHAINS = 7e8, 2
"""The kernel steps of an annealing chain at an effort of 1, and the chains, which run side by side.
Three times the work gains under 0.1% on average on maps of cities."""
HOT, COLD, STAGES = 0.04, 0.001, 50
"""The temperature falls in so many stages between these shares of what one pick is worth. At the
first, picks drift freely among their neighbors. At the last, they have all but stopped."""
POLISH_WORK = 4e9
"""The kernel steps for the last swaps. It is 200 passes over the largest table, and few are
needed."""


class AllSwaps:
    """Its improvers share one table, of all elements that the bound has not ruled out."""

    _table: Offers | None = None
    _too_many = math.inf
    """The elements at the last try for a table. Another try is made only with fewer."""

    def anneal(self, run: Run, best: Incumbent) -> Iterator[State]:
        """Simulated annealing, for selections in which many picks must each shift a little before
        anything is gained. A pool lacks most of the elements that they would shift to."""
        table = None if best.close_enough else self._table_for(run, best)
        if table is None:
            return
        if len(table.pool) >= FEWEST_ELEMENTS and _pool_falls_short(run, table):
            chains = spread(partial(self._chain, run, table, best), run.rng.spawn(CHAINS))
            worth, work = chains[0].pick_worth, WORK * run.effort / STAGES
            for stage, heat in enumerate(np.geomspace(HOT, COLD, STAGES).round(6)):
                run.control.report(stage / STAGES, "Moving picks")
                spread(partial(Chain.anneal, temperature=heat * worth, work=work), chains)
            spread(lambda chain: chain.polish(run.control, POLISH_WORK), chains)
            yield from (run.start.extended(table.pool[chain.best]) for chain in chains)
        if table.is_covering:
            yield from full_cover(run, best, table)

    def polish(self, run: Run, best: Incumbent) -> Iterator[State]:
        """Afterward no swap raises the worst-off color, or raises a color and lowers none."""
        if (table := self._table_for(run, best)) is not None:
            chain = self._chain(run, table, best, run.rng)
            chain.polish(run.control, POLISH_WORK)
            yield run.start.extended(table.pool[chain.best])

    def _table_for(self, run: Run, best: Incumbent) -> Offers | None:
        start, solution = run.start, best.fractional
        # On a sample that is planned for its cost, single swaps gain less than its error.
        if self._table is not None or best.warm_started or not isinstance(start, FacilityState):
            return self._table
        pool = run.elements
        if solution is not None:
            pool = np.union1d(
                pool[solution.contenders(best.value, run.budget)], run.free_picks(best.state)
            )
        terms, visits = len(pool) * run.budget * run.colors, len(pool) * len(run.instance.ids)
        if (
            not run.budget < len(pool) < self._too_many
            or terms > MOST_TERMS
            or visits > MOST_VISITS
        ):
            return None
        of_picks = start.table(np.array(run.free_picks(best.state)), run.control)
        most = MOST_ENTRIES if _pool_falls_short(run, of_picks) else FEW_ENTRIES
        if start.table_size(pool) <= most:
            self._table = table = start.table(pool, run.control)
            self._deltas = deltas_of(table.offers, table.weights)
            self._gains = (table.weights.T.tocsr() @ table.offers).toarray()
        self._too_many = len(pool)
        return self._table

    def _chain(self, run: Run, table: Offers, best: Incumbent, rng: np.random.Generator) -> Chain:
        picks = np.searchsorted(table.pool, run.free_picks(best.state))
        feasible = run.feasible.among(table.pool)
        return Chain(table.base, self._gains, self._deltas, feasible, picks, rng)


def _pool_falls_short(run: Run, table: Offers) -> bool:
    """Whether elements outside a pool are likely to help, judged by any table of the instance."""
    return table.is_covering or run.budget >= MANY_PICKS
