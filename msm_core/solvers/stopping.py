"""Follows brackets as they narrow, and gives the answer whenever the work ends."""

import math
from collections.abc import Iterator
from dataclasses import replace

from msm_core.engine.greedy.shortlist import in_greedy_order
from msm_core.engine.incumbent import Incumbent
from msm_core.engine.run import EARLY_MISS, Answer, Run
from msm_core.problems.influence.estimate import Estimate
from msm_core.runtime.errors import Cancelled, TimedOut
from msm_core.runtime.progress import Interim


def follow(run: Run, steps: Iterator[Incumbent], gap: float | None = None) -> Answer:
    """The answer once the steps have ended, were stopped, or have certified this gap."""
    standing = _StoppingRule(run)
    try:
        for bracket in steps:
            standing.update(bracket)
            if gap is not None and (answer := standing.within(gap)):
                return answer
    except Cancelled as stop:
        return standing.answer("time limit" if isinstance(stop, TimedOut) else "cancelled")
    return standing.answer()


class _StoppingRule:
    """The bracket whose picks are the answer, and the least bound on the true optimum."""

    _bracket: Incumbent

    def __init__(self, run: Run) -> None:
        self._run, self._certified = run, 1.0 if run.problem.sampled else math.inf
        self._miss, self._shortfall, self._on_own_sample = EARLY_MISS, 1.0, False
        self._checked: object = None

    def update(self, bracket: Incumbent) -> None:
        problem, seen = self._run.problem, bracket.run.problem
        # After a search on the problem's own sample, further samples only certify its picks.
        self._on_own_sample |= seen is problem
        if seen is problem or not self._on_own_sample:
            self._bracket = bracket
        if bracket.reach is not None or not problem.sampled:
            self._certified = bracket.bound
        elif isinstance(seen, Estimate):
            self._certified = min(self._certified, seen.certified(bracket.bound))
        if (watcher := self._run.control.interim) is not None:
            best = self._bracket.best
            watcher(Interim([problem.ids[v] for v in best.picks], self._bracket.value, self._gap()))

    def _gap(self) -> float | None:
        value = self._bracket.value
        return max(0.0, self._certified / value - 1) if value else None

    def within(self, gap: float) -> Answer | None:
        """The answer, if its certified gap is at most this."""
        if not self._bracket.begun or (seen := self._gap()) is None or seen > gap:
            return None
        problem = self._run.problem
        if not problem.sampled:
            return self.answer()
        # Picks do better on the sample that chose them. The last check showed by how much.
        shortfall = self._shortfall if self._checked is self._bracket else 1 + gap / 6
        if (1 + seen) * shortfall > 1 + gap:
            return None
        answer = self.answer()
        outcome = problem.outcome(answer.state.picks, gap)
        assert outcome.limits is not None
        self._miss /= 2
        low = outcome.limits(self._miss)[0].min()
        if max(self._certified, outcome.growth[-1].min()) <= low * (1 + gap):
            return replace(answer, miss=self._miss, outcome=outcome)
        self._checked = self._bracket
        self._shortfall = 1.01 * self._bracket.value / low if low else math.inf
        return None

    def answer(self, stopped: str | None = None) -> Answer:
        bracket = self._bracket
        state = bracket.best.copy()
        if isinstance(seen := state.problem, Estimate) and seen.unanchored is not seen:
            state = seen.unanchored.start().extended(state.picks)
        state.picks = in_greedy_order(bracket.run, state)
        notes = () if bracket.reach is None else (bracket.reach.note(self._run, state.picks),)
        certified = self._certified if self._run.problem.sampled else None
        return Answer(state, float(bracket.bound), stopped, notes, certified)
