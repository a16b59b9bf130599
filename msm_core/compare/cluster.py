"""Runs a comparison's tasks on a Dask cluster.

A worker plugin carries the plan and the network to each Dask worker once, also to one that joins
later. There each of Dask's threads drives a process of `processes.Pool`, just as on one machine.
"""

import logging
import time
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from distributed import Client, Future, KilledWorker, Reschedule, WorkerPlugin, get_worker

from msm_core.compare.local import POLL_SECONDS
from msm_core.compare.plan import Task
from msm_core.compare.processes import Pool
from msm_core.compare.rows import Row
from msm_core.compare.versions import version_check
from msm_core.runtime.errors import Cancelled, ClusterLost, InputError

CONNECT_SECONDS = 10
PLUGIN_PREFIX = "fair-reach-"
NO_WORKERS = "Waiting for a worker to join the cluster"


class Carrier(WorkerPlugin):
    """Holds one comparison's pool on a Dask worker."""

    def __init__(self, payload: bytes, time_limit: float | None) -> None:
        self._payload, self._time_limit = payload, time_limit

    def setup(self, worker: Any) -> None:
        self.pool = Pool(self._payload, self._time_limit)

    def teardown(self, worker: Any) -> None:
        self.pool.close()


def cluster_rows(
    setup: bytes, time_limit: float | None, tasks: Sequence[Task], address: str
) -> Generator[Row | str | None, None, None]:
    """As `local_rows`, with a sentence in place of None while there is a reason for the wait."""
    client = yield from _connect(address)
    plugin, futures = PLUGIN_PREFIX + client.id, {}

    def connected(_: object = None) -> bool:
        return client.status == "running"

    # Dask logs its attempts to reconnect with tracebacks. The error below says all there is to say.
    (log := logging.getLogger("distributed.client")).addFilter(connected)
    try:
        refusal = version_check()
        if refused := [*filter(None, client.run(refusal, on_error="ignore").values())]:
            raise InputError(refused[0])
        measure = _measure_unless(refusal)
        _drop_abandoned(client)
        _install(client, Carrier(setup, time_limit), plugin)
        for place, task in enumerate(tasks):
            future = client.submit(measure, plugin, tuple(task), pure=False, priority=-place)
            futures[future] = task
        yield from _collect(client, futures)
    except Exception as error:
        if connected() and not isinstance(error, OSError):
            raise
        lost = f"The connection to the Dask scheduler at {address!r} was lost."
        raise ClusterLost(lost) from error
    finally:
        if connected():
            with suppress(OSError, ValueError):
                client.cancel(list(futures))
                client.unregister_worker_plugin(plugin)
        with suppress(OSError):
            client.close(timeout=2)
        log.removeFilter(connected)


def _connect(address: str) -> Generator[str, None, Client]:
    """Tries in short steps, so that a cancel need not wait for a scheduler that is not there."""
    deadline = time.monotonic() + CONNECT_SECONDS
    while True:
        yield "Connecting to the cluster"
        try:
            return Client(address, timeout=1.5, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            if not isinstance(error, OSError) or time.monotonic() > deadline:
                raise InputError(
                    f"No Dask scheduler answers at {address!r}. Check that `dask scheduler` runs "
                    "there, and give the address that it prints, such as tcp://127.0.0.1:8786."
                ) from error
        time.sleep(POLL_SECONDS)


def _drop_abandoned(client: Client) -> None:
    """Frees what was left on the workers by comparisons whose client was killed."""

    def abandoned(dask_scheduler: Any, prefix: str) -> list[str]:
        ours = [name for name in dask_scheduler.worker_plugins if name.startswith(prefix)]
        return [name for name in ours if name.removeprefix(prefix) not in dask_scheduler.clients]

    for name in client.run_on_scheduler(abandoned, prefix=PLUGIN_PREFIX):
        with suppress(ValueError):  # Another client was quicker.
            client.unregister_worker_plugin(name)


def _install(client: Client, carrier: Carrier, name: str) -> None:
    try:
        client.register_plugin(carrier, name=name)
    except ImportError as error:
        raise InputError(
            f"A Dask worker cannot run Fair Reach ({error}). Install the same version, with its "
            "cluster extra, on the scheduler and on every worker."
        ) from error


def _measure_unless(refusal: Callable[[Any], str | None]) -> Callable[..., Row | str]:
    """A worker can join at any time, so its first task checks it. See `versions` on the nesting."""

    def measure(plugin: str, task: tuple[str, int, int]) -> Row | str:
        worker: Any = get_worker()
        if getattr(worker, "fair_reach_checked", None) != plugin:
            if sentence := refusal(worker):
                return sentence
            worker.fair_reach_checked = plugin
        from msm_core.compare.cluster import _measure

        return _measure(plugin, task)

    return measure


def _measure(plugin: str, task: tuple[str, int, int]) -> Row:
    try:
        carrier: Any = get_worker().plugins[plugin]
        return carrier.pool.measure(Task(*task))
    except Cancelled:  # This worker is shutting down.
        raise Reschedule from None


def _collect(
    client: Client, futures: dict[Future, Task]
) -> Generator[Row | str | None, None, None]:
    finished: SimpleQueue[Future] = SimpleQueue()
    for future in futures:
        future.add_done_callback(finished.put)
    reason, next_look = None, 0.0
    while futures:
        if client.status != "running":
            raise ConnectionError(client.status)
        try:
            future = finished.get(timeout=POLL_SECONDS)
        except Empty:
            if time.monotonic() > next_look:
                reason = None if client.nthreads() else NO_WORKERS
                next_look = time.monotonic() + 1
            yield reason
            continue
        row = _row(future, futures[future])
        if row is None:
            finished.put(future)
        else:
            del futures[future]
            future.release()
        yield row


def _row(future: Future, task: Task) -> Row | None:
    """None if the row was lost with its worker, and is being made again."""
    if future.cancelled():
        raise ConnectionError("The scheduler dropped the task.")
    try:
        answer = future.result(timeout=1)
    except TimeoutError:
        return None
    except KilledWorker:
        return Row.failed(task, "Every Dask worker that tried it died.")
    except Exception as error:
        if future.status != "error":  # Fetching the row failed, not making it.
            raise ConnectionError from error
        return Row.failed(task, f"{type(error).__name__}: {error}")
    if isinstance(answer, str):
        raise InputError(answer)
    return answer
