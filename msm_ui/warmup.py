"""Has the kernels compiled when the server starts, in a process that cannot hold up the pages.

A run does not wait for it, and compiles by itself what it does not yet find in Numba's cache.
"""

import atexit
import subprocess
import threading

MESSAGE = "Getting the solvers ready. Until then, a run takes some seconds longer"

_started = threading.Lock()
_processes: list[subprocess.Popen[bytes]] = []


def start() -> None:
    """Begins, once a server."""
    if _started.acquire(blocking=False):
        from msm_core.engine.swaps.compiling import second_process

        _processes.append(second_process("msm_core.warmup"))
        atexit.register(_processes[0].kill)


def pending() -> bool:
    return any(process.poll() is None for process in _processes)
