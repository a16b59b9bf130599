"""More work on an answer whose certified gap is too wide: on its picks, and on both ends."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from msm_core.engine.bounds.branching import few_picks, separate_colors
from msm_core.engine.bounds.relaxation import Relaxation
from msm_core.engine.bounds.semidefinite import semidefinite
from msm_core.engine.driver import Driver
from msm_core.engine.incumbent import TOLERANCE, Bound, Incumbent
from msm_core.engine.run import Answer, Run
from msm_core.engine.stopping import GapReached, Stop, answer_of
from msm_core.problems.base import Outcome
from msm_core.problems.confidence import RESCORING_MISS
from msm_core.problems.instance import State
from msm_core.problems.sampler import SampleLimits
from msm_core.runtime.progress import Interim
from msm_core.solvers.auto import search
from msm_core.solvers.auto.params import AutoParams

EXACT_EFFORT = 3
"""The multiple of the usual effort for a problem with exact values. Its search is repeated from the
picks, and the same effort would find the same bound."""


class Known(NamedTuple):
    """Picks, their objective and its lower end, and a bound on the true optimum."""

    picks: list[int]
    value: float
    low: float
    bound: float


class Tightened(NamedTuple):
    known: Known
    stopped: str | None
    searched: Answer | None
    """The picks on the instance that was searched, if they or their bound come from there."""
    outcome: Outcome | None = None
    """The picks' values, if they were estimated anew."""


def tighten(run: Run, known: Known, effort: float, gap: float) -> Tightened:
    """Ends as soon as the gap is certified. Neither end of the certificate gets worse."""
    limits = AutoParams.of(effort, gap).for_tightening()
    if run.problem.sampled:
        certificate = _Certificate(replace(run, effort=effort), known, limits)
        run = replace(run, effort=effort, control=replace(run.control, interim=None))
        driver = _all_rounds(run, known, limits, certificate, certificate)
        return certificate.tightened(driver.stopped)
    driver = _all_rounds(replace(run, effort=EXACT_EFFORT * effort), known, limits, GapReached(gap))
    answer = driver.answer
    assert answer.upper_bound is not None
    value = float(answer.state.values.min())
    known = Known(answer.state.picks, value, value, answer.upper_bound)
    return Tightened(known, answer.stopped, answer)


def _all_rounds(
    run: Run,
    known: Known,
    limits: SampleLimits,
    stop: Stop,
    certificate: "_Certificate | None" = None,
) -> Driver:
    with Driver(run, stop) as driver:
        for number, round in enumerate(driver.rounds(run.problem.sampler(limits))):
            if not number:
                driver.close(partial(_resume, known))
            if certificate and not number:
                driver.close(certificate.score_if_enough)
            if not round.thorough:  # Its LP shows which colors need the most sets.
                driver.tighten(Relaxation().first_rounds)
                continue
            search(driver, thorough=True)
            if certificate:
                driver.close(certificate.score)
            # The picks are final by now, so they do not depend on how LAPACK rounds.
            driver.tighten(separate_colors)
            driver.tighten(few_picks)
            driver.tighten(semidefinite)
    return driver


def _resume(known: Known, run: Run, best: Incumbent) -> Iterator[State | Bound]:
    """A `Prover` that hands over what is known."""
    yield run.start.extended(known.picks[len(run.forced) :])
    if not run.problem.sampled:
        yield Bound(known.bound)


class _Certificate:
    """The `Stop` for a sampled problem. It keeps the picks with the highest lower end."""

    def __init__(self, run: Run, known: Known, limits: SampleLimits) -> None:
        self._run, self._known, self._limits = run, known, limits
        self._first_bound, self._gap = known.bound, limits.gap or 0
        self._outcome: Outcome | None = None
        self._searched: Incumbent | None = None

    def __call__(self, best: Incumbent) -> Answer | None:
        known = self._known = self._known._replace(
            bound=min(self._known.bound, best.certified_bound)
        )
        if best.round.thorough and known.bound < self._first_bound:
            self._searched = best
        gap = self._run.problem.gap(known.low, max(known.low, known.bound))
        if (watcher := self._run.control.interim) is not None:
            watcher(
                Interim([self._run.problem.ids[pick] for pick in known.picks], known.value, gap)
            )
        reached = gap is not None and gap <= self._gap
        return Answer(best.state) if reached else None

    def score_if_enough(self, run: Run, best: Incumbent) -> Iterator[State]:
        """A step that scores the given picks, if a closer lower end might be all that is needed."""
        if self._known.bound <= self._known.value * (1 + self._gap):
            self._score(run, self._known.picks)
        yield best.state

    def score(self, run: Run, best: Incumbent) -> Iterator[State]:
        """A step that scores the incumbent if it looks better, or else the given picks."""
        kept = run.start.extended(self._known.picks[len(run.forced) :]).values.min()
        if best.round.chooses_picks and best.value > kept * (1 + TOLERANCE):
            if self._score(run, answer_of(best).state.picks):
                self._searched = best
        elif self._outcome is None:
            self._score(run, self._known.picks)
        yield best.state

    def _score(self, run: Run, picks: list[int]) -> bool:
        """Keeps the picks if many fresh cascades give them a higher lower end, and says if so."""
        outcome = run.problem.precise_outcome(picks, self._limits, run.control)
        assert outcome.limits is not None
        value, low = outcome.growth[-1].min(), outcome.limits(RESCORING_MISS)[0].min()
        if higher := bool(low > self._known.low):
            self._known = Known(picks, float(value), float(low), self._known.bound)
            self._outcome = outcome
        return higher

    def tightened(self, stopped: str | None) -> Tightened:
        searched, best = None, self._searched
        if best is not None:
            state = best.round.as_drawn.start().extended(self._known.picks)
            searched = Answer(state, best.bound)
        return Tightened(self._known, stopped, searched, self._outcome)
