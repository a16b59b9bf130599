"""Closes the gap between a selection and its bound by integer programming."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np
from scipy.sparse import csr_array

from msm_core.engine.exact.milp import Program, branch_and_bound, program_of
from msm_core.engine.run import Run, fairest
from msm_core.problems.base import State
from msm_core.problems.offers import FacilityState, Offers
from msm_core.runtime.threads import slices

LEAST_STEP = 1e-8
"""A selection must be better by this share to count as better."""
TABLE = 500_000
"""Entries of a small problem's table before equal items are merged."""
ROWS, ENTRIES = 2500, 40_000
"""The size of a small MILP."""
TRIAL_WORK, TRIAL_OVERHEAD = 1e7, 200
"""The limit on selections × (items + overhead) for trying them all."""
NODE_WORK, MOST_NODES = 1e8, 1000
"""A node takes time in about the square of the rows."""


def next_value(run: Run, value: float) -> float:
    """A threshold that every objective above `value` reaches, with room for rounding errors."""
    return value + 0.999 if run.problem.whole_values else value * (1 + LEAST_STEP)


def prove(run: Run, best: State, bound: float, pool: np.ndarray) -> Iterator[tuple[State, float]]:
    """Yields better selections and bounds. `pool` has every element of any better selection."""
    if isinstance(run.start, FacilityState):
        table = run.start.table(pool, run.control)
        yield (
            _by_trial(run, table, best)
            or _attempt(run, program_of(table, run.quotas), pool, best, bound, None)[:2]
        )
    else:
        yield from _by_cuts(run, best, bound, pool)


def prove_if_small(
    run: Run, best: State, bound: float, pool: np.ndarray, effort: float
) -> Iterator[tuple[State, float]]:
    """The same within a limit on work. A large MILP is not begun: its first node is too slow."""
    if not isinstance(run.start, FacilityState) or run.start.table_size(pool) > TABLE * effort:
        return
    table = run.start.table(pool, run.control)
    if tried := _by_trial(run, table, best):
        yield tried
        return
    program = program_of(table, run.quotas)
    rows = program.links.shape[0]
    if rows + len(pool) > ROWS * effort or program.links.nnz > ENTRIES * effort:
        return
    nodes = math.ceil(effort * min(MOST_NODES, NODE_WORK / (rows + 1) ** 2))
    yield _attempt(run, program, pool, best, bound, nodes)[:2]


def _by_trial(run: Run, table: Offers, best: State) -> tuple[State, float] | None:
    """The optimum and its value, if there are so few selections that all can be tried."""
    (items, size), budget = table.offers.shape, run.budget
    if math.comb(size, budget) * (items + TRIAL_OVERHEAD) > TRIAL_WORK:
        return None
    offers, choices = table.offers.toarray(), np.array(list(combinations(range(size), budget)))
    if run.quotas is not None:
        choices = choices[[run.quotas.admit(picks) for picks in table.pool[choices]]]
        if not len(choices):
            return best, float(best.values.min())
    values = np.empty(len(choices))
    for piece in slices(len(choices), 1 + 10**5 // (items + 1)):
        served = offers[:, choices[piece]].max(axis=2)
        values[piece] = (table.weights.T @ served + table.base[:, None]).min(axis=0)
    best = fairest(best, run.start.extended(table.pool[choices[values.argmax()]]))
    return best, float(best.values.min())


def _attempt(
    run: Run, program: Program, pool: np.ndarray, best: State, bound: float, nodes: int | None
) -> tuple[State, float, State | None]:
    """The best selection and the bound after one MILP, and the MILP's own selection."""
    floor = next_value(run, float(best.values.min()))
    proof = branch_and_bound(program, run.budget, floor, bound, run.control, nodes)
    found = None if proof.picks is None else run.start.extended(pool[proof.picks])
    best = best if found is None else fairest(best, found)
    return best, max(proof.bound, float(best.values.min())), found


def _by_cuts(
    run: Run, best: State, bound: float, pool: np.ndarray
) -> Iterator[tuple[State, float]]:
    """For objectives with no table: each selection that the MILP overrates becomes k more cuts
    (Nemhauser and Wolsey 1981)."""
    constants, slopes, tried = [], [], set()
    states = [run.start, best]
    while states and next_value(run, float(best.values.min())) <= bound:
        for state in states:
            tried.add(frozenset(state.picks))
            constants.append(state.values)
            slopes.append(run.problem.by_color(run.gains(state, pool)).T)
        values, no_links = csr_array(np.vstack(slopes)), csr_array((0, len(pool)))
        program = Program(len(pool), np.concatenate(constants), values, no_links)
        best, bound, found = _attempt(run, program, pool, best, bound, None)
        yield best, bound
        states = [] if found is None or frozenset(found.picks) in tried else [found]
