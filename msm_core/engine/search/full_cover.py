"""Looks for picks that cover every item, by local search with item weights.

The last few items weigh too little for a search on the values to make room for them. Here an item
gains weight at every step that leaves it uncovered, until covering it is worth any swap.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from msm_core.engine.incumbent import Incumbent
from msm_core.engine.run import Run
from msm_core.engine.search.chain import Chain
from msm_core.engine.search.deltas import CoverDeltas, CurrentPicks, deltas_of
from msm_core.engine.search.tabu import QuotaRows, count_swap, swap, swap_violation
from msm_core.problems.instance import State
from msm_core.problems.offers import Offers
from msm_core.runtime.threads import bare, spread

NEAR = 0.995
"""The share of the bound that annealing must have reached. Further off, the budget is too small."""
WORK, CHAINS = 5e8, 2
"""The kernel steps of a chain at an effort of 1, which take about a second, and the chains."""
STEPS = 1000
"""The swaps between two checks for a cancel, which take some milliseconds."""


def full_cover(run: Run, best: Incumbent, table: Offers) -> Iterator[State]:
    """For a table whose offers are all worth 1. It works only if the bound allows a full cover."""
    full = (table.base + table.weights.sum(axis=0)).max()
    if best.optimal or best.bound < full * (1 - 1e-9) or best.value < NEAR * full:
        return
    picks = np.searchsorted(table.pool, run.free_picks(best.state))
    gains, feasible = 1.0 * table.offers.sum(axis=0)[None], run.feasible.among(table.pool)

    def chain_with(rng: np.random.Generator) -> Chain:
        deltas = deltas_of(table.offers, csr_array(np.ones((table.offers.shape[0], 1))))
        return Chain(np.zeros(1), gains, deltas, feasible, picks, rng)

    def covers(chain: Chain) -> bool:
        uncovered = np.empty(table.offers.shape[0], np.int64)
        work, covered = _search(*chain.position(), chain.rng.random((STEPS, 2)), uncovered)
        chain.work += work
        return covered

    chains = spread(chain_with, run.rng.spawn(CHAINS))
    while (done := chains[0].work / (WORK * run.effort)) < 1:
        run.control.report(done, "Trying to reach everyone")
        for chain, covered in zip(chains, spread(covers, chains), strict=True):
            if covered:
                yield run.start.extended(table.pool[chain.position()[1].picks])
                return


@bare
def _search(
    deltas: CoverDeltas,
    current: CurrentPicks,
    quotas: QuotaRows,
    counts: np.ndarray,
    noise: np.ndarray,
    uncovered: np.ndarray,
) -> tuple[int, bool]:
    """Each step takes the best swap that covers a random uncovered item. The last swap may not be
    undone. Returns the work done, and whether all items are covered."""
    picks, _, _, gain, loss, extra = current
    starts, elements, _, _, weights, _, _ = deltas.lists
    work, newest, gone = 0, -1, -1
    for step in range(len(noise)):
        count = 0
        for item in range(len(uncovered)):
            if not deltas.holders[item]:
                uncovered[count], weights[item] = item, weights[item] + 1
                count += 1
                for entry in range(starts[item], starts[item + 1]):
                    gain[0, elements[entry]] += 1
        if not count:
            return work, True
        item, place, coming, most = uncovered[int(noise[step, 0] * count)], -1, -1, -np.inf
        for turn in range(len(picks)):
            slot = (turn + int(noise[step, 1] * len(picks))) % len(picks)
            for entry in range(starts[item], starts[item + 1]):
                element = int(np.int64(elements[entry]))
                change = gain[0, element] + extra[slot, 0, element] - loss[slot, 0]
                if change <= most or slot == newest or element == gone:
                    continue
                if swap_violation(counts, quotas, picks[slot], element) <= 0:
                    place, coming, most = slot, element, change
        work += len(uncovered) + len(picks) * int(np.int64(starts[item + 1] - starts[item]))
        newest, gone = place, picks[place] if place >= 0 else -1
        if place >= 0:
            count_swap(counts, quotas, gone, coming)
            work += swap(deltas, current, place, coming)
    return work, False
