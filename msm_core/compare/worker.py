"""The process that solves a comparison's tasks, one at a time and on one thread.

`processes.Worker` starts it, and sends it the plan with its data and then the tasks. For each
task it answers None whenever the time limit begins, and then the row.
"""

import os
import pickle
import signal
import sys
import threading
import time
from queue import SimpleQueue
from typing import Any


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # What a library prints is no answer.

    def answer(message: object) -> None:
        pickle.dump(message, answers)
        answers.flush()

    from msm_core import solving
    from msm_core.compare.measuring import Bench

    solving.clock = time.process_time
    requests: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    bench = Bench(*requests.get())
    while True:
        answer(bench.measure(requests.get(), starting=lambda: answer(None)))


def _listen(requests: SimpleQueue[Any]) -> None:
    """Ends the process when its owner is gone, even in the middle of a solve."""
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
