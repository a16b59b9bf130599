"""Background bounds. The LP solver has one thread, so bounders can work beside an improver."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from queue import SimpleQueue
from typing import NamedTuple

from msm_core.engine.incumbent import Bound, Bounder, Incumbent
from msm_core.engine.run import Meter, Run
from msm_core.problems.offers import FacilityState
from msm_core.runtime.progress import Cancel, Control
from msm_core.runtime.threads import thread_count

Counted = tuple[Bound, int]
"""A bound, and the evaluations that it took."""


@contextmanager
def background_bounds(
    best: Incumbent, bounders: Sequence[Bounder]
) -> Iterator[Callable[[Run], Iterator[Bound]]]:
    """Starts the bounders, and gives a function that collects their bounds for the main thread.

    They get a copy of the incumbent and a run of their own, so the threads share only caches
    whose contents change no result. Leaving the block cancels them, and bounds that were not
    collected do not count.
    """
    left, control = threading.Event(), best.run.control
    silent = Control(cancel=_Either(left, control.cancel), deadline=control.deadline)
    run = replace(best.run.on(best.round.optimistic), control=silent, meter=Meter())
    bounds = _counted(run, copy(best), bounders)
    # A caller's own functions may not be safe to call from another thread.
    if not bounders or thread_count() == 1 or not isinstance(best.state, FacilityState):
        yield lambda main: _collected(main, bounds)
        return
    queue: SimpleQueue[Counted | None] = SimpleQueue()

    def work() -> None:
        try:
            for each in bounds:
                queue.put(each)
        finally:
            queue.put(None)

    def collect(main: Run) -> Iterator[Bound]:
        yield from _collected(main, iter(queue.get, None))
        working.result()

    with ThreadPoolExecutor(1, "msm-bound") as worker:
        working = worker.submit(work)
        try:
            yield collect
        finally:
            left.set()


class _Either(NamedTuple):
    first: Cancel
    second: Cancel | None

    def is_set(self) -> bool:
        return self.first.is_set() or (self.second is not None and self.second.is_set())


def _counted(run: Run, best: Incumbent, bounders: Sequence[Bounder]) -> Iterator[Counted]:
    for bounder in bounders:
        for bound in bounder(run, best):
            evaluations, run.meter.evaluations = run.meter.evaluations, 0
            yield bound, evaluations


def _collected(run: Run, bounds: Iterator[Counted]) -> Iterator[Bound]:
    for done, (bound, evaluations) in enumerate(bounds):
        run.meter.evaluations += evaluations
        yield bound
        run.control.report(done / (done + 10), "Bounding the optimum")
