"""Stopping rules, and the answer that an incumbent gives."""

from collections.abc import Callable
from dataclasses import replace

from msm_core.engine.greedy.shortlist import in_greedy_order, shortlist
from msm_core.engine.incumbent import Incumbent
from msm_core.engine.run import Answer
from msm_core.problems.confidence import early_miss

Stop = Callable[[Incumbent], Answer | None]
"""Gives the answer to stop with, or None to go on."""

EXPECTED_DROP = 1 / 6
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
        self._checked: tuple[Incumbent | None, float] = None, 1.0
        """Whose picks were last scored, and their value on the sample over their lower end."""

    def __call__(self, best: Incumbent) -> Answer | None:
        gap, estimate, problem = self._gap, best.certified_gap, best.run.problem
        if estimate is None or estimate > gap:
            return None
        if not problem.sampled:
            return answer_of(best)
        # Picks look better on the sample that chose them, so they are scored on fresh cascades.
        # Each such check uses up some of the chance to fail, and is made only if it is likely to
        # pass.
        drop = self._checked[1] if self._checked[0] is best else 1 + EXPECTED_DROP * gap
        if (1 + estimate) * drop > 1 + gap:
            return None
        answer, miss = answer_of(best), early_miss(self._checks)
        outcome = problem.outcome(answer.state.picks, gap)
        assert outcome.limits is not None
        low, self._checks = outcome.limits(miss)[0].min(), self._checks + 1
        if max(best.certified_bound, outcome.growth[-1].min()) <= low * (1 + gap):
            return replace(answer, outcome=outcome, miss=miss)
        # The next check waits for 1% more, since it is stricter than this one.
        self._checked = best, 1.01 * best.value / low if low else float("inf")
        return None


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
