"""Closes the gap between a selection and its bound, by enumeration or integer programming."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np
from scipy.sparse import csr_array

from msm_core.engine.exact.milp import Program, branch_and_bound, program_of
from msm_core.engine.incumbent import Bound, Incumbent, next_value
from msm_core.engine.leximin import fairest
from msm_core.engine.run import Run
from msm_core.problems.instance import State
from msm_core.problems.offers import FacilityState, Offers
from msm_core.runtime.threads import slices

TABLE = 500_000
"""The most entries of a table that `prove_if_small` writes out, before equal items are merged. A
larger one seldom shrinks enough."""
ROWS, ENTRIES = 2500, 40_000
"""The most rows and coefficients of a small MILP. Beyond them, its root node alone takes
seconds."""
NODE_WORK, MOST_NODES = 1e8, 1000
"""The limits on its nodes × rows², and on its nodes. A node takes time in about rows²."""
TRIAL_WORK, TRIAL_OVERHEAD = 1e7, 200
"""The limit on selections × (items + overhead) for trying them all, which is then quicker than
starting a MILP. The overhead is what listing a selection costs, in items."""


def prove_if_small(run: Run, best: Incumbent) -> Iterator[State | Bound]:
    """A `Prover` that works only if few elements are left that a better selection can have."""
    return _prove(run, best, limited=True)


def prove(run: Run, best: Incumbent) -> Iterator[State | Bound]:
    """A `Prover` that goes on until the optimum is proven or the run is stopped."""
    return _prove(run, best, limited=False)


def _prove(run: Run, best: Incumbent, limited: bool) -> Iterator[State | Bound]:
    if best.optimal or best.fractional is None:
        return
    run.control.report(0, "Closing the gap")
    run = run.on(best.round.optimistic)
    known = run.adopted(best.state)
    better = next_value(run, float(known.values.min()))
    pool = best.fractional.elements[best.fractional.contenders(better, run.budget)]
    if len(pool) < run.budget or best.bound < better:
        yield Bound(float(known.values.min()))
    elif not isinstance(run.start, FacilityState):
        yield from () if limited else _by_cuts(run, known, best.bound, pool)
    elif not limited or run.start.table_size(pool) <= TABLE * run.effort:
        yield from _by_table(run, known, best, run.start.table(pool, run.control), limited)
    if not best.optimal:
        run.control.check()  # HiGHS may have been cut short.


def _by_table(
    run: Run, known: State, best: Incumbent, table: Offers, limited: bool
) -> Iterator[State | Bound]:
    items, size = table.offers.shape
    if math.comb(size, run.budget) * (items + TRIAL_OVERHEAD) <= TRIAL_WORK:
        optimum = fairest(known, *_by_trial(run, table))
        yield from (optimum, Bound(float(optimum.values.min())))
        return
    if limited and best.close_enough:
        return
    program = program_of(table, run.feasible)
    rows, entries = program.links.shape[0], program.links.nnz
    nodes = math.ceil(run.effort * min(MOST_NODES, NODE_WORK / (rows + 1) ** 2))
    if not limited or (rows + size <= ROWS * run.effort and entries <= ENTRIES * run.effort):
        found, bound = _attempt(
            run, program, table.pool, known, best.bound, nodes if limited else None
        )
        yield from (found or known, Bound(bound))


def _by_trial(run: Run, table: Offers) -> list[State]:
    """The best feasible selection from the table's pool, if there is any."""
    (items, size), offers = table.offers.shape, table.offers.toarray()
    choices = np.array(list(combinations(range(size), run.budget)))
    choices = choices[run.feasible.admits(table.pool[choices])]
    values = np.empty(len(choices))
    for piece in slices(len(choices), 1 + 10**5 // (items + 1)):
        served = offers[:, choices[piece]].max(axis=2)
        values[piece] = (table.weights.T @ served + table.base[:, None]).min(axis=0)
    return [run.start.extended(table.pool[choices[values.argmax()]])] if len(choices) else []


def _attempt(
    run: Run, program: Program, pool: np.ndarray, known: State, bound: float, nodes: int | None
) -> tuple[State | None, float]:
    """The MILP's selection, if it has one that it rates above the known, and the new bound."""
    floor = next_value(run, float(known.values.min()))
    proof = branch_and_bound(program, run.budget, floor, bound, run.control, nodes)
    found = None if proof.picks is None else run.start.extended(pool[proof.picks])
    return found, max(proof.bound, float(fairest(known, found or known).values.min()))


def _by_cuts(run: Run, best: State, bound: float, pool: np.ndarray) -> Iterator[State | Bound]:
    """For objectives with no table: each selection that the MILP overrates gives one more cut for
    each color (Nemhauser and Wolsey 1981)."""
    constants, slopes, tried = [], [], set()
    states, limits = [run.start, best], run.feasible.among(pool).rows()
    while states and next_value(run, float(best.values.min())) <= bound:
        for state in states:
            tried.add(frozenset(state.picks))
            constants.append(state.values)
            slopes.append(run.color_gains(state, pool).T)
        values, no_links = csr_array(np.vstack(slopes)), csr_array((0, len(pool)))
        program = Program(len(pool), np.concatenate(constants), values, no_links, limits)
        found, bound = _attempt(run, program, pool, best, bound, None)
        best = fairest(best, found or best)
        yield from (best, Bound(bound))
        states = [] if found is None or frozenset(found.picks) in tried else [found]
