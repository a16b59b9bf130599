"""Worker processes, as their owner sees them.

A process for each solve in progress keeps times apart, contains a crash and can be ended at once.
They are plain subprocesses: `multiprocessing` would fork a server's threads, or import its
`__main__`, which under Streamlit is the page script.
"""

import math
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from msm_core.compare.plan import Task
from msm_core.compare.rows import Row
from msm_core.runtime import kernel_folder
from msm_core.runtime.errors import Cancelled

START_SECONDS = 300.0
"""How long a process may take to import, get the network and compile its kernels."""
GRACE_SECONDS = 60.0
"""How long after its time limit a solve may still be scored, before its process is ended."""
_THREAD_SETTINGS = ("MSM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class Worker:
    """One process. `setup` is the pickled plan and data, which it gets before its first task."""

    def __init__(self, setup: bytes, time_limit: float | None) -> None:
        self._unsent, self._time_limit = setup, time_limit
        self._overdue = False
        settings = dict.fromkeys(_THREAD_SETTINGS, "1") | {"PYTHONPATH": os.pathsep.join(sys.path)}
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "msm_core.compare.worker", str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | settings,
            start_new_session=True,  # Ctrl-C is for the owner, which ends its workers.
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def measure(self, task: Task) -> Row:
        """The task's row, also if the process dies over it."""
        try:
            if self._unsent:
                self._answer(self._unsent, START_SECONDS)
                self._unsent = b""
            row = self._answer(pickle.dumps(task), math.inf)
            while row is None:
                row = self._answer(b"", (self._time_limit or math.inf) + GRACE_SECONDS)
            return row
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
        if self._overdue and self._unsent:
            return Row.failed(task, f"Its process did not start within {START_SECONDS:g} s.")
        if self._overdue:
            return Row.timed_out(task, self._time_limit)
        code = self._process.returncode
        return Row.failed(task, f"Its process ended with code {code}, perhaps for lack of memory.")

    def _answer(self, request: bytes, patience: float) -> Any:
        """Sends the request and reads an answer. After `patience` seconds, ends the process."""
        assert self._process.stdin is not None and self._process.stdout is not None
        watchdog = threading.Timer(min(patience, threading.TIMEOUT_MAX), self._give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            self._process.stdin.write(request)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        finally:
            watchdog.cancel()

    def _give_up(self) -> None:
        self._overdue = True
        self.kill()

    def kill(self) -> None:
        """Ends the process. Safe from any thread."""
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        """Ends the process and closes its pipes, when no other thread is using them."""
        self.kill()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()


class Pool:
    """Gives each calling thread a worker of its own, and replaces those that have died."""

    def __init__(self, setup: bytes, time_limit: float | None) -> None:
        kernel_folder.current()  # If there is none, this process says so for all of its workers.
        self._setup, self._time_limit = setup, time_limit
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._closed = False

    def measure(self, task: Task) -> Row:
        """The task's row. Raises `Cancelled` if the pool is closed first."""
        worker = self._borrow()
        try:
            row = worker.measure(task)
        finally:
            with self._lock:
                self._busy.remove(worker)
                if self._closed:
                    worker.close()
                else:
                    self._idle.append(worker)
        self._check_open()
        return row

    def _borrow(self) -> Worker:
        with self._lock:
            self._check_open()
            while self._idle and not self._idle[-1].alive:
                self._idle.pop().close()
            worker = self._idle.pop() if self._idle else Worker(self._setup, self._time_limit)
            self._busy.add(worker)
            return worker

    def _check_open(self) -> None:
        if self._closed:
            raise Cancelled("Cancelled.")

    def close(self) -> None:
        """Ends every worker, at once."""
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.kill()
            while self._idle:
                self._idle.pop().close()
