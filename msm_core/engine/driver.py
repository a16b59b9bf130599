"""Runs the steps of a solver. It owns the incumbent, the stop, progress and the second thread."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice

from msm_core.engine.background import background_bounds
from msm_core.engine.greedy.steps import simple_bound
from msm_core.engine.incumbent import Bound, Bounder, Improver, Incumbent, Prover
from msm_core.engine.run import Answer, Run
from msm_core.engine.stopping import Stop, answer_of, never
from msm_core.problems.instance import State
from msm_core.problems.sampler import Found, Round, Sampler
from msm_core.runtime.errors import Cancelled, TimedOut
from msm_core.runtime.progress import Interim

HEAD_START = 5
"""The selections that an improver yields from a cold start before bounders begin beside it. They
aim at the incumbent's value, so they do better once its first quick gains are in."""
STEP_SHARE = 1 / 3
"""Each step fills this share of what is left of its round's progress bar. A round has about five
steps, and how long each takes is not known beforehand."""


class _Stopped(Exception):
    """The stopping rule has given the answer."""


class Driver:
    """Its `with` block ends early on a cancel, at the time limit or when `stop` says so.

    `answer` is then the best so far. `stop` is asked after every new selection or bound.
    """

    stopped: str | None = None
    """Why the block was cut short, if not by `stop`."""
    finished = False
    """Whether the block ran to its end."""
    _best: Incumbent
    """That of the round which the steps work on."""
    _chosen: Incumbent
    """That of the last round which chooses picks."""

    def __init__(self, run: Run, stop: Stop = never) -> None:
        self._stop, self._certified = stop, math.inf
        self._progress, self._filled, self._step_end = run.control.progress, 0.0, 0.0
        self._run = replace(run, control=replace(run.control, progress=self._report))

    def __enter__(self) -> Driver:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        self.finished = error is None
        if isinstance(error, Cancelled):
            self.stopped = "time limit" if isinstance(error, TimedOut) else "cancelled"
        return isinstance(error, Cancelled | _Stopped)

    @cached_property
    def answer(self) -> Answer:
        return replace(answer_of(self._chosen), stopped=self.stopped)

    def rounds(self, sampler: Sampler) -> Iterator[Round]:
        """Starts each round from the last. Steps after them all work on the chosen picks."""
        earlier: Incumbent | None = None
        for round in sampler.rounds(self._run.control.part(0, 0.95), self._found):
            run = self._run.on(round.instance)
            run = replace(run, control=round.control, effort=run.effort * round.effort)
            bound = simple_bound(run) if run.instance.ceiling is None else run.instance.ceiling
            self._best = Incumbent(run, round, bound, earlier)
            self._chosen = self._best if round.chooses_picks else self._chosen
            self._check()
            yield round
            earlier = self._best
        self._best = self._chosen
        self._best.run = replace(self._best.run, control=self._run.control)

    def improve(self, improver: Improver, beside: Sequence[Bounder] = ()) -> None:
        """Runs the improver, and the bounders one after another on a second thread.

        Their bounds are taken only once the improver has ended. So the answer is the same whichever
        thread is ahead, and the same with one thread.
        """
        best = self._best
        selections = improver(self._next_part(), best)
        if not beside:
            return self._take(selections)
        self._take(islice(selections, 0 if best.warm_started else HEAD_START))
        with background_bounds(best, [] if best.close_enough else beside) as bounds:
            self._take(selections)
            self._take(self._until_optimal(bounds(self._next_part())))

    def tighten(self, bounder: Bounder) -> None:
        run = self._next_part().on(self._best.round.optimistic)
        self._take(self._until_optimal(bounder(run, self._best)))

    def close(self, prover: Prover) -> None:
        self._take(prover(self._next_part(), self._best))

    def _until_optimal(self, bounds: Iterator[Bound]) -> Iterator[Bound]:
        while not self._best.optimal and (bound := next(bounds, None)) is not None:
            yield bound

    def _next_part(self) -> Run:
        """The run for the next step. It follows the last step that reported any progress."""
        control = self._best.run.control
        part = replace(control, begin=max(control.begin, self._filled)).part(0, STEP_SHARE)
        self._step_end = part.end
        return replace(self._best.run, control=part)

    def _report(self, position: float, message: str) -> None:
        self._filled = self._step_end
        if self._progress is not None:
            self._progress(position, message)

    def _take(self, step: Iterable[State | Bound]) -> None:
        for found in step:
            self._best.take(found)
            self._check()

    def _check(self) -> None:
        best, chosen, watcher = self._best, self._chosen, self._run.control.interim
        certified = 0.0 if best.why_zero else best.round.certify(best.bound)
        chosen.certified_bound = self._certified = min(self._certified, certified)
        if not chosen.complete:
            return
        if watcher is not None:
            ids = [self._run.problem.ids[pick] for pick in chosen.state.picks]
            watcher(Interim(ids, chosen.value, chosen.certified_gap))
        if answer := self._stop(chosen):
            self.answer = answer
            raise _Stopped

    def _found(self) -> Found:
        best = self._best
        weights = best.fractional.optimum.color_weights if best.fractional else None
        return Found(best.state.picks, best.bound, weights)
