"""Runs a comparison's tasks on this machine's cores."""

import time
from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from queue import SimpleQueue

from msm_core.compare.plan import Task
from msm_core.compare.processes import Pool
from msm_core.compare.rows import Row

POLL_SECONDS = 0.1


def local_rows(
    setup: bytes, time_limit: float | None, tasks: Sequence[Task], workers: int
) -> Generator[Row | None, None, None]:
    """The rows as they finish, and None now and then while it waits. Closing it ends the work."""
    pool, threads = Pool(setup, time_limit), ThreadPoolExecutor(workers, "msm-compare")
    finished: SimpleQueue[Future[Row]] = SimpleQueue()
    try:
        for task in tasks:
            threads.submit(pool.measure, task).add_done_callback(finished.put)
        for _ in tasks:
            while finished.empty():
                yield None
                time.sleep(POLL_SECONDS)
            yield finished.get().result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        pool.close()
        threads.shutdown()
