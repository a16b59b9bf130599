"""Has the kernels compiled when the server starts, in a process that cannot hold up the pages.

A run does not wait for it, and compiles by itself what it does not yet find in the cache.
"""

import atexit
import subprocess
import threading

MESSAGE = "Getting the solvers ready. Until then, a run takes some seconds longer"

_started = threading.Lock()
_processes: list[subprocess.Popen[bytes]] = []


def start() -> None:
    """Begins, once a server, if there is a cache and it is not full."""
    if _started.acquire(blocking=False):
        from msm_core.engine.search.compiling import second_process
        from msm_core.runtime import kernel_folder

        if (folder := kernel_folder.current()) and not folder.is_full():
            _processes.append(second_process("msm_core.warmup"))
            atexit.register(_processes[0].kill)


def pending() -> bool:
    return any(process.poll() is None for process in _processes)
