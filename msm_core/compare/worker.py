"""The process that solves a comparison's tasks, one at a time and on one thread.

`processes.Worker` starts it, and sends it the plan with its data and then the tasks. It answers
None once it is ready. For each task it answers None whenever the time limit begins, and then the
row.

Only the main thread reads standard input, and only between tasks: a thread that waits on it is
reported to hang the loading of SciPy's libraries on Windows.
"""

import os
import pickle
import signal
import sys
import threading
import time
from contextlib import suppress

import psutil


def main(owner: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(owner,), daemon=True).start()
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # What a library prints is no answer.

    def answer(message: object) -> None:
        pickle.dump(message, answers)
        answers.flush()

    from msm_core import solving, warmup
    from msm_core.compare.measuring import Bench
    from msm_core.runtime import kernel_folder

    kernel_folder.log.disabled = True  # The owner warns of a missing cache.
    solving.clock = time.process_time
    plan, data = pickle.load(sys.stdin.buffer)
    with suppress(Exception):  # It comes up again in the first task, whose row then names it.
        warmup.compile_kernels([plan.problem.kind])
    bench = Bench(plan, data)
    answer(None)
    while True:
        answer(bench.measure(pickle.load(sys.stdin.buffer), starting=lambda: answer(None)))


def _end_with(owner: int) -> None:
    """Ends the process when its owner is gone, even in the middle of a solve."""
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(owner)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(1)
    os._exit(0)


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError):  # The owner is gone.
        main(int(sys.argv[1]))
    os._exit(0)
