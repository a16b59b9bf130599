"""Background work in one bounded queue. Nothing here, or in a job, may call Streamlit."""

from __future__ import annotations

import gc
import logging
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from msm_core.runtime.errors import Cancelled, InputError, TimedOut
from msm_core.runtime.progress import Interim
from msm_ui.session.refusals import worded

WORKERS = 4
MOST_WAITING = 32
_log = logging.getLogger(__name__)


@dataclass(eq=False)
class Job:
    """One piece of work. `work(job)` reports through `job.report` and watches `job.cancel`."""

    label: str
    work: Callable[[Job], object] | None
    fraction: float = 0.0
    message: str = "Waiting for other runs to finish"
    error: str | None = None
    """Why it failed, as a plain sentence."""
    abandoned: bool = False
    """Whether it was cancelled before it had an answer."""
    answers: int = 0
    """How many parts of its answer are in the workspace. After the first, the rest is extras."""
    interim: list[tuple[float, Interim]] = field(default_factory=list)
    """The best picks so far, each after so many seconds."""
    began: float = 0.0
    cancel: threading.Event = field(default_factory=threading.Event)
    finished: threading.Event = field(default_factory=threading.Event)

    @property
    def active(self) -> bool:
        return not self.finished.is_set()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    def note(self, best: Interim) -> None:
        if not self.interim or best != self.interim[-1][1]:
            self.interim.append((self.seconds, best))

    def report(self, fraction: float, message: str) -> None:
        self.fraction, self.message = min(max(fraction, 0.0), 1.0), message

    def run(self) -> None:
        work, self.work = self.work, None
        try:
            if work is None or self.cancel.is_set():
                raise Cancelled
            self.began = time.monotonic()
            self.report(0, "Starting")
            work(self)
        except TimedOut as error:
            self.error = f"{error} Raise the limit, or choose the Automatic algorithm."
        except Cancelled:
            self.abandoned = True
        except InputError as error:
            self.error = worded(error)
        except MemoryError:
            self.error = "The server ran out of memory. Try fewer samples or a smaller network."
        except Exception as error:
            _log.exception("A job failed")
            self.error = f"The run failed ({type(error).__name__}); the server's log has details."
        finally:
            self.finished.set()


class Queue:
    """Runs jobs in the order they came, a few at a time."""

    def __init__(self, workers: int = WORKERS, most_waiting: int = MOST_WAITING) -> None:
        self._idle, self._most_waiting = workers, most_waiting
        self._waiting: deque[Job] = deque()
        self._lock = threading.Lock()

    def submit(self, job: Job) -> None:
        """Starts the job or lines it up. With the queue full, it ends at once with an error."""
        with self._lock:
            if self._idle:
                self._idle -= 1
                threading.Thread(target=self._work, args=(job,), name="job", daemon=True).start()
            elif len(self._waiting) < self._most_waiting:
                self._waiting.append(job)
            else:
                job.work = None
                job.error = "The server is busy with other runs. Try again in a minute."
                job.finished.set()

    def cancel(self, job: Job) -> None:
        """Asks a running job to stop. A waiting one ends at once."""
        job.cancel.set()
        with self._lock:
            if job in self._waiting:
                self._waiting.remove(job)
                job.run()

    def _work(self, job: Job) -> None:
        if sys.platform == "linux":
            # There it holds for this thread and those that it starts, so that pages go first.
            with suppress(OSError):
                os.nice(10)
        while True:
            job.run()
            gc.collect()  # In place of Streamlit's, which .streamlit/config.toml turns off.
            with self._lock:
                if not self._waiting:
                    self._idle += 1
                    return
                job = self._waiting.popleft()


QUEUE = Queue()
