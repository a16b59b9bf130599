"""The default: the best of LP Greedy and Saturate, improved by swaps, with a bound.

Every stage stops on a count of work and not on the clock, so a seed reproduces the answer.
"""

import math
from collections.abc import Callable

import numpy as np

from msm_core.engine.greedy import simple_bound
from msm_core.engine.proof import next_value, prove, prove_if_small
from msm_core.engine.relaxation import Relaxation, tighten
from msm_core.engine.run import Answer, Run, fairest
from msm_core.engine.swaps.search import improve
from msm_core.errors import Cancelled, TimedOut
from msm_core.problems.base import State
from msm_core.solvers import registry

STARTS = ("lp-greedy", "saturate")
STOPGAP = "greedy-minimum"
"""Quick, so that an early stop has a sound answer to return."""
BOUND_WORK = 3e8
BOUND_ROUNDS = (25, 100)
POOL = 500


def solve(run: Run, effort: float) -> Answer:
    def stages(record: Record) -> None:
        record.search(run.part(0, 0.9), effort)
        record.prove(run.part(0.9, 1), effort)

    return Record(run).after(stages)


class Record:
    """The best selection and the best bound so far, which are the answer at any moment."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._best: State | None = None
        self._stopgaps: list[State] = []
        self._bound = simple_bound(run)
        self._relaxation: Relaxation | None = None

    @property
    def best(self) -> State:
        found = self._stopgaps if self._best is None else [self._best, *self._stopgaps]
        return fairest(*found) if found else _without_evaluating(self._run)

    @property
    def bound(self) -> float:
        return math.floor(self._bound + 1e-6) if self._run.problem.whole_values else self._bound

    @property
    def settled(self) -> bool:
        """Whether the best selection is proven optimal."""
        value = float(self.best.values.min())
        return self.bound <= value or self.bound < next_value(self._run, value)

    def after(self, stages: Callable[["Record"], None]) -> Answer:
        """The answer once the stages have run or were stopped."""
        stopped = None
        try:
            stages(self)
        except Cancelled as stop:
            stopped = "time limit" if isinstance(stop, TimedOut) else "cancelled"
        return Answer(_in_greedy_order(self._run, self.best), float(self.bound), stopped)

    def search(self, run: Run, effort: float) -> None:
        """Runs the greedy methods, the relaxation and the swap search."""
        self._stopgaps = [_with_defaults(STOPGAP, run.part(0, 0.02))]
        starts = []
        for place, name in enumerate(STARTS):
            part = run.part(0.02, 0.45).part(place / len(STARTS), (place + 1) / len(STARTS))
            starts.append(_with_defaults(name, part))
            self._best = fairest(*starts)
        rounds = np.clip(BOUND_WORK / (run.problem.pass_cost + 1), *BOUND_ROUNDS) * effort
        for relaxation in tighten(run.part(0.45, 0.65), self.best, math.ceil(rounds)):
            self._relaxation, self._bound = relaxation, min(self._bound, relaxation.bound)
            if self.settled:
                break
        starts.sort(key=lambda state: state is not self._best)
        for better in improve(run.part(0.65, 1), starts, self._pool(), self.bound, effort):
            self._best = better

    def prove(self, run: Run, effort: float | None) -> None:
        """Runs the MILP on the elements that a better selection can have: to its end, or if it is
        small, within the work of this effort."""
        if self.settled:
            return
        assert self._relaxation is not None
        run.control.report(0, "Closing the gap")
        better = next_value(run, float(self.best.values.min()))
        pool = self._relaxation.contenders(better, run.budget)
        if effort is None:
            for step in prove(run, self.best, self.bound, pool):
                self._best, self._bound = step
        else:
            self._best, self._bound = prove_if_small(run, self.best, self.bound, pool, effort)
        if not self.settled:
            run.control.check()

    def _pool(self) -> np.ndarray:
        """Elements for the swap search, likeliest first: those that the relaxation favors, mixed
        with each color's own favorites, which it overlooks for colors that do not bind."""
        assert self._relaxation is not None
        run, (_, elements, scores, mass) = self._run, self._relaxation
        gains = run.problem.by_color(run.gains(self.best, elements))
        rank = np.minimum(_ranks(scores), 3 * run.colors * _ranks(gains).min(axis=1))
        order = np.lexsort((rank, mass < 0.01))
        return elements[order[: max(POOL, 4 * run.budget)]]


def _with_defaults(algorithm: str, run: Run) -> State:
    method = registry.find(algorithm, run.problem.kind)
    return method.load()(run, **method.settings({})).state


def _ranks(scores: np.ndarray) -> np.ndarray:
    """Each entry's place in its column, 0 for the largest."""
    return np.argsort(np.argsort(-scores, axis=0, kind="stable"), axis=0)


def _without_evaluating(run: Run) -> State:
    """For a stop before any selection is complete: the colors take turns on their first gains."""
    allowed = np.flatnonzero(run.allowed)
    rank = _ranks(run.problem.by_color(run.problem.first_gains[allowed])).min(axis=1)
    return run.start.extended(allowed[np.argsort(rank, kind="stable")[: run.budget]])


def _in_greedy_order(run: Run, selection: State) -> State:
    """The same picks, those first that do most for the colors furthest from the final minimum."""
    state, left = run.start.copy(), run.free_picks(selection)
    while len(left) > 1 and len(state.picks) < 100:
        gains = run.problem.by_color(state.gains(np.array(left)))
        short = np.maximum(selection.values.min() - state.values - gains, 0)
        state.add(left.pop(np.lexsort((-gains.sum(axis=1), (short**2).sum(axis=1)))[0]))
    return state.extended(left)
