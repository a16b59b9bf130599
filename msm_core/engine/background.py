"""Lets the bound, whose LP has one thread, go on beside the swap search."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from copy import copy
from queue import SimpleQueue
from typing import NamedTuple

from msm_core.engine.run import Meter, Run
from msm_core.problems.offers import FacilityState
from msm_core.runtime.progress import Control
from msm_core.runtime.threads import thread_count


class _Step(NamedTuple):
    bound: float
    evaluations: int
    report: tuple[float, str]


class BackgroundBound:
    """Bounds that are worked out with `run`, which reports to nobody and counts by itself.

    A bound takes effect, with its report and its count, only when it is asked for. So the answer
    is the same whether or not another thread got there first.
    """

    def __init__(self, run: Run) -> None:
        self.run, self._cancel, self._dropped = copy(run), run.control.cancel, threading.Event()
        self.run.meter, self._report = Meter(), (0.0, "Bounding the optimum")
        self.run.control = Control(self._note, self, deadline=run.control.deadline)

    def is_set(self) -> bool:
        """Whether the work is cancelled."""
        return self._dropped.is_set() or (self._cancel is not None and self._cancel.is_set())

    def now(self, run: Run, bounds: Iterator[float]) -> Iterator[float]:
        """The bounds, worked out as they are asked for."""
        return _handed_over(run, map(self._step, bounds))

    @contextmanager
    def meanwhile(self, run: Run, bounds: Iterator[float]) -> Iterator[Iterator[float]]:
        """The same, worked out from now on. A caller's own functions stay on their thread."""
        if thread_count() == 1 or not isinstance(run.start, FacilityState):
            yield self.now(run, bounds)
            return
        done: SimpleQueue[_Step | None] = SimpleQueue()

        def work() -> None:
            try:
                for bound in bounds:
                    done.put(self._step(bound))
            finally:
                done.put(None)

        def steps() -> Iterator[_Step]:
            yield from iter(done.get, None)
            working.result()

        with ThreadPoolExecutor(1, "msm-bound") as worker:
            working = worker.submit(work)
            try:
                yield _handed_over(run, steps())
            finally:
                self._dropped.set()

    def _note(self, fraction: float, message: str) -> None:
        self._report = fraction, message

    def _step(self, bound: float) -> _Step:
        evaluations, self.run.meter.evaluations = self.run.meter.evaluations, 0
        return _Step(bound, evaluations, self._report)


def _handed_over(run: Run, steps: Iterator[_Step]) -> Iterator[float]:
    for step in steps:
        run.meter.evaluations += step.evaluations
        yield step.bound
        run.control.report(*step.report)
