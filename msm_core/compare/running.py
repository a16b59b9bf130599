"""Runs a comparison."""

import pickle
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from importlib.util import find_spec

from msm_core.compare.local import local_rows
from msm_core.compare.plan import Plan, Task
from msm_core.compare.rows import Row
from msm_core.data.dataset import Dataset
from msm_core.runtime.checks import whole_number
from msm_core.runtime.errors import InputError
from msm_core.runtime.progress import Cancel, Control, Progress
from msm_core.runtime.threads import thread_count


def compare(
    plan: Plan,
    data: Dataset | None = None,
    *,
    known: Iterable[Row] = (),
    on_row: Callable[[Row], object] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> list[Row]:
    """The plan's table, in the order of its tasks. Only times depend on where it runs.

    Rows that are `known` are not made again, and `on_row` gets each new one as it finishes. The
    work goes to `workers` processes, by default one a core, or to the Dask cluster at the address
    `scheduler`. Once `cancel` is set, it ends the work and raises `Cancelled`.
    """
    plan, control = plan.checked(), Control(progress, cancel)
    plan.problem.build(plan.instance(data, 1))  # Bad settings are one error, not one a row.
    tasks, rows = plan.tasks(), {row.task: row for row in known}
    if missing := [task for task in tasks if task not in rows]:
        done, started = len(tasks) - len(missing), False
        with closing(_events(plan, data, missing, workers, scheduler)) as events:
            for event in events:
                if isinstance(event, Row):
                    rows[event.task], done, started = event, done + 1, True
                    if on_row is not None:
                        on_row(event)
                usual = f"{done:,} of {len(tasks):,} solves done" if started else "Starting up"
                control.report(done / len(tasks), event if isinstance(event, str) else usual)
    return [rows[task] for task in tasks]


def _events(
    plan: Plan,
    data: Dataset | None,
    tasks: Sequence[Task],
    workers: int | None,
    scheduler: str | None,
) -> Generator[Row | str | None, None, None]:
    setup = pickle.dumps((plan, None if plan.family else data))
    if scheduler is None:
        count = thread_count() if workers is None else whole_number(workers, "number of workers", 1)
        return local_rows(setup, plan.time_limit, tasks, count)
    if workers is not None:
        raise InputError(
            "A cluster brings its own workers: give --scheduler or --workers, not both."
        )
    if find_spec("distributed") is None:
        raise InputError(
            'A cluster needs Dask. In the checkout of Fair Reach, run: pip install ".[cluster]"'
        )
    from msm_core.compare.cluster import cluster_rows

    return cluster_rows(setup, plan.time_limit, tasks, scheduler)
