"""After installing, a second process compiles the swap search while the first compiles the rest.

Numba compiles one kernel at a time in a process, and the processes share its cache.
"""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from msm_core.engine.search import tabu
from msm_core.runtime.kernel_cache import needs_compiling
from msm_core.runtime.threads import thread_count


@contextmanager
def compiling_swaps(graded: bool) -> Iterator[None]:
    """Around a solve, whose offers are `graded` or all worth 1."""
    if thread_count() == 1 or not needs_compiling(tabu.tabu):
        yield
        return
    with second_process(__name__, str(graded)) as helper:
        try:
            yield
        finally:
            helper.kill()


def second_process(module: str, *arguments: str) -> subprocess.Popen[bytes]:
    """Runs a module of this package in silence. If it fails, the kernels compile on first use."""
    command, quiet = [sys.executable, "-m", module, *arguments], subprocess.DEVNULL
    home = Path(__file__).parents[3]
    return subprocess.Popen(command, cwd=home, stdin=quiet, stdout=quiet, stderr=quiet)


def search_once(graded: bool) -> None:
    from scipy.sparse import csr_array

    from msm_core.constraints.feasibility import Feasibility
    from msm_core.engine.search.chain import Chain
    from msm_core.engine.search.deltas import deltas_of
    from msm_core.runtime.progress import Control

    offers, weights = csr_array([[1, 0.5 if graded else 1.0]]), csr_array([[1.0]])
    given = np.zeros(1), offers.toarray(), deltas_of(offers, weights), Feasibility.unlimited(2, 1)
    chain = Chain(*given, np.array([0]), np.random.default_rng(0))
    chain.explore(1)
    chain.polish(Control(), 1)
    chain.anneal(0.1, 1)


if __name__ == "__main__":
    search_once(sys.argv[1] == "True")
