"""Runs HiGHS, the solver of all linear and integer programs here."""

import highspy
import numpy as np
from scipy.sparse import csr_array

INFINITY = highspy.kHighsInf


def quiet_highs() -> highspy.Highs:
    """A silent solver on one thread, which keeps its answers reproducible."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def run_highs(highs: highspy.Highs) -> None:
    """Runs it apart from the caller's own use of HiGHS.

    HiGHS keeps a scheduler for each calling thread, and fails on a model that asks for another
    number of threads than that has. A new one costs a microsecond.
    """
    highspy.Highs.resetGlobalScheduler(True)
    try:
        highs.run()
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def small_milp(
    costs: np.ndarray,
    most: np.ndarray,
    matrix: csr_array,
    lower: np.ndarray,
    upper: np.ndarray,
    known: np.ndarray | None = None,
    nodes: int | None = None,
) -> tuple[np.ndarray | None, float]:
    """The cheapest whole x from 0 to `most` with lower ≤ matrix · x ≤ upper, and a bound on that.

    With a limit on the `nodes`, it is the best that was found, from the `known` one on.
    """
    highs, size = quiet_highs(), len(costs)
    everything = np.arange(size, dtype=np.int32)
    highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    if nodes is not None:
        highs.setOptionValue("mip_max_nodes", nodes)
    highs.addVars(size, np.zeros(size), 1.0 * most)
    highs.changeColsCost(size, everything, 1.0 * costs)
    highs.changeColsIntegrality(size, everything, np.ones(size, np.uint8))
    starts, places = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    highs.addRows(len(lower), 1.0 * lower, 1.0 * upper, matrix.nnz, starts, places, matrix.data)
    if known is not None:
        start = highspy.HighsSolution()
        start.col_value = 1.0 * known
        highs.setSolution(start)
    run_highs(highs)
    if highs.getInfo().primal_solution_status != int(
        highspy.SolutionStatus.kSolutionStatusFeasible
    ):
        return None, INFINITY
    return np.rint(highs.getSolution().col_value).astype(int), highs.getInfo().mip_dual_bound
