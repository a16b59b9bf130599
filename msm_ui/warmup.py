"""Compiles the kernels in the background when the server starts."""

import logging
import threading

from msm_core.problems.registry import KINDS
from msm_core.progress import Control
from msm_ui.jobs import Job

MESSAGE = "Getting the solvers ready. The first start after installing takes a minute or two"

_ready = {kind: threading.Event() for kind in KINDS}
_wanted: list[str] = []
_started = threading.Lock()
_log = logging.getLogger(__name__)


def start() -> None:
    """Begins, once a process."""
    if _started.acquire(blocking=False):
        threading.Thread(target=_compile, name="warm-up", daemon=True).start()


def pending() -> list[str]:
    """The kinds of problem whose kernels are not ready yet."""
    return [kind for kind, ready in _ready.items() if not ready.is_set()]


def wait(job: Job, kind: str) -> None:
    """Holds a job until these kernels are ready. Unlike compiling, waiting can be cancelled."""
    if kind in pending():
        _wanted.append(kind)
        start()
    while not _ready[kind].wait(0.1):
        Control(job.report, job.cancel).report(0, MESSAGE)


def _compile() -> None:
    while left := pending():
        kind = next(each for each in _wanted + left if each in left)
        try:
            from msm_core.warmup import compile_kernels

            compile_kernels([kind])
        except Exception as error:
            if "interpreter shutdown" in str(error):  # The server was stopped meanwhile.
                return
            _log.exception("The %s kernels did not compile ahead of their first use", kind)
        _ready[kind].set()
