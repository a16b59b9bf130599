"""The problem as a mixed-integer program on HiGHS."""

import threading
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy.sparse import block_array, coo_array, csr_array

from msm_core.constraints.feasibility import Feasibility, LinearRows
from msm_core.problems.offers import Offers
from msm_core.runtime.errors import Cancelled
from msm_core.runtime.highs import INFINITY, quiet_highs, run_highs
from msm_core.runtime.progress import Control

SCALE = 1000.0
"""The objective is scaled to about this, well above HiGHS's absolute tolerances."""
LEAN = {
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}
"""With few nodes to spend after a swap search, these parts of HiGHS cost more than they find."""
CLEARANCE = 1e-4
"""HiGHS fails when a selection lies within its tolerance of a variable's bound, as the best known
one would. So that bound stays this share below the floor, and a cutoff does the rest."""


class Program(NamedTuple):
    """f_c ≤ constants[c] + values[c] · (x, z), under links · (x, z) ≤ 0 and 0 ≤ z ≤ 1.

    x are the first `elements` columns. A color may have several rows.
    """

    elements: int
    constants: np.ndarray
    values: csr_array
    links: csr_array
    limits: LinearRows
    """On x."""


class Proof(NamedTuple):
    """The best columns found that reach the floor, if any, and a bound on all that do."""

    picks: np.ndarray | None
    bound: float


def program_of(table: Offers, feasible: Feasibility) -> Program:
    """One z for each item and each level offered to it: is the item served at least that well?

    z ≤ the z of the level above + Σ x of the elements that offer just this level.
    """
    offers, size = table.offers.tocoo(), len(table.pool)
    order = np.lexsort((-offers.data, offers.row))
    items, elements, worths = offers.row[order], offers.col[order], offers.data[order]
    opens = np.ones(len(items), bool)
    opens[1:] = (items[1:] != items[:-1]) | (worths[1:] != worths[:-1])
    level_of = np.cumsum(opens) - 1
    items, worths = items[opens], worths[opens]
    levels = np.arange(len(items))
    lower = np.flatnonzero(items[1:] == items[:-1]) + 1
    steps = worths.copy()
    steps[lower - 1] -= worths[lower]
    rows = np.concatenate([levels, lower, level_of])
    columns = np.concatenate([size + levels, size + lower - 1, elements])
    signs = np.where(np.arange(len(rows)) < len(levels), 1.0, -1.0)
    width = size + len(levels)
    served = coo_array((steps, (items, size + levels)), shape=(offers.shape[0], width))
    links = csr_array((signs, (rows, columns)), shape=(len(levels), width))
    return Program(
        size,
        table.base,
        csr_array(table.weights.T @ served),
        links,
        feasible.among(table.pool).rows(),
    )


def branch_and_bound(
    program: Program, budget: int, floor: float, ceiling: float, control: Control, nodes: int | None
) -> Proof:
    """Looks for the best selection with a value from `floor` to `ceiling`, which is above 0.

    It stops after `nodes` nodes, and on a cancel or at the deadline, with what it has.
    """
    highs = _model(program, budget, floor / ceiling * SCALE, SCALE / ceiling)
    for option, setting in ({} if nodes is None else LEAN | {"mip_max_nodes": nodes}).items():
        highs.setOptionValue(option, setting)
    highs.setOptionValue("time_limit", max(0.0, control.seconds_left()))
    watch = _Watch(highs, program.elements)
    if not watch.run(control):
        return Proof(watch.picks, min(ceiling, max(floor, -watch.bound * ceiling / SCALE)))
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return Proof(None, -INFINITY)
    found = highs.getSolution()
    if found.value_valid:
        watch.picks = _picked(np.array(found.col_value)[: program.elements])
    bound = -highs.getInfo().mip_dual_bound * ceiling / SCALE
    trusted = highs.getModelStatus().name in ("kOptimal", "kTimeLimit", "kSolutionLimit")
    return Proof(watch.picks, min(ceiling, bound) if trusted else ceiling)


def _picked(x: np.ndarray) -> np.ndarray:
    return np.flatnonzero(x > 0.5)


def _model(program: Program, budget: int, floor: float, factor: float) -> highspy.Highs:
    """Minimizes -t over the columns (x, z, t)."""
    size, (rows, width), links = program.elements, program.values.shape, program.links.shape[0]
    picks = csr_array((np.arange(width) < size).astype(float)[None])
    matrix = block_array(
        [
            [-factor * program.values, csr_array(np.ones((rows, 1)))],
            [program.links, None],
            [picks, None],
        ],
        format="csr",
    )
    highs, nothing = quiet_highs(), (np.empty(0, np.int32), np.empty(0))
    highs.setOptionValue("mip_rel_gap", 1e-8)
    highs.setOptionValue("objective_bound", -floor)
    highs.addVars(width, np.zeros(width), np.ones(width))
    highs.addCol(-1, floor * (1 - CLEARANCE), SCALE * (1 + CLEARANCE), 0, *nothing)
    highs.changeColsIntegrality(size, np.arange(size, dtype=np.int32), np.ones(size, np.uint8))
    lower = np.append(np.full(rows + links, -INFINITY), budget)
    upper = np.concatenate([factor * program.constants, np.zeros(links), [budget]])
    starts, columns = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    highs.addRows(len(lower), lower, upper, matrix.nnz, starts, columns, matrix.data)
    matrix, least, most = program.limits
    starts, columns = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    highs.addRows(len(starts), 1.0 * least, 1.0 * most, matrix.nnz, starts, columns, matrix.data)
    return highs


class _Watch:
    """Runs HiGHS on a thread, because it can go seconds without looking at an interrupt."""

    def __init__(self, highs: highspy.Highs, elements: int) -> None:
        self._highs, self._elements, self._abandoned = highs, elements, False
        self.picks: np.ndarray | None = None
        self.bound = -INFINITY
        highs.cbMipInterrupt.subscribe(self._on_poll)
        highs.cbMipImprovingSolution.subscribe(self._on_solution)

    def _on_poll(self, event: Any) -> None:
        self.bound = max(self.bound, event.data_out.mip_dual_bound)
        if self._abandoned:
            event.interrupt()

    def _on_solution(self, event: Any) -> None:
        self.picks = _picked(np.array(event.data_out.mip_solution[: self._elements]))

    def run(self, control: Control) -> bool:
        """Whether HiGHS ended by itself. If not, it winds down in the background."""
        worker = threading.Thread(target=run_highs, args=[self._highs], name="msm-milp")
        worker.start()
        try:
            while worker.is_alive():
                worker.join(0.05)
                control.check()
        except Cancelled:
            return False
        finally:
            self._abandoned = True
        return True
