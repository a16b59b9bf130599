"""Stopping rules, and the answer that an incumbent gives."""

from collections.abc import Callable
from dataclasses import replace

from msm_core.engine.greedy.shortlist import in_greedy_order, shortlist
from msm_core.engine.incumbent import Incumbent
from msm_core.engine.run import Answer
from msm_core.problems.confidence import check_miss

Stop = Callable[[Incumbent], Answer | None]
"""Gives the answer to stop with, or None to go on."""

EXPECTED_DROP = 1 / 4
"""The share of a gap by which the lower end from fresh cascades is expected to lie below the value
on the sample, until a check has measured it. A lower guess wastes checks, and a higher one delays
the stop."""


def never(best: Incumbent) -> None:
    return None


class GapReached:
    """Stops once the certified gap is at most `gap`. It only watches, and never steers the search.

    So a gap that a run reaches without this rule is also reached with it.
    """

    def __init__(self, gap: float) -> None:
        self._gap, self._checks = gap, 0
        self._checked: Answer | None = None
        """The picks that were last scored on fresh cascades."""
        self._low = 0.0
        """Their lower end."""
        self._seen: tuple[Incumbent, float] | None = None
        """The incumbent that had them, and its value then."""

    def __call__(self, best: Incumbent) -> Answer | None:
        if best.run.problem.sampled:
            return self._on_fresh_cascades(best)
        reached = best.certified_gap is not None and best.certified_gap <= self._gap
        return answer_of(best) if reached else None

    def _on_fresh_cascades(self, best: Incumbent) -> Answer | None:
        """Picks look better on the sample that chose them, so they need a check on other cascades.
        Each check takes time and some of the chance to fail, so it is made only if it may pass."""
        needed = best.certified_bound / (1 + self._gap)
        if self._low < needed <= self._expected_low(best):
            answer, miss = answer_of(best), check_miss(self._checks)
            outcome = best.run.problem.outcome(answer.state.picks, self._gap)
            assert outcome.limits is not None
            self._checked = replace(answer, outcome=outcome, miss=miss)
            self._low, self._seen = outcome.limits(miss)[0].min(), (best, best.value)
            self._checks += 1
        if self._checked is None or self._checked.outcome is None:
            return None
        bound = max(best.certified_bound, self._checked.outcome.growth[-1].min())
        if bound > self._low * (1 + self._gap):
            return None
        return replace(self._checked, certified_bound=best.certified_bound)

    def _expected_low(self, best: Incumbent) -> float:
        if self._seen is not None and self._seen[0] is best:
            return self._low * best.value / self._seen[1]
        return best.value / (1 + EXPECTED_DROP * self._gap)


def answer_of(best: Incumbent) -> Answer:
    """If the work was stopped before there were picks, it has those with the best prospects."""
    run, state = best.run, best.state.copy()
    if not best.complete:
        state = run.start.extended(run.feasible.first(shortlist(run, run.budget)))
    if best.round.as_drawn is not run.instance:
        state = run.on(best.round.as_drawn).adopted(state)
    state.picks = in_greedy_order(run, state)
    notes = (best.why_zero(state.picks),) if best.why_zero else ()
    return Answer(state, float(best.bound), None, notes, best.certified_bound)
