"""Colors that no pick can raise any further.

If such a color is the worst off, the bound and the samples attend to it alone, and the search has
little to go by. So the picks that serve it are kept, and the others get a whole search of their
own.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from msm_core.engine.greedy.shortlist import in_greedy_order
from msm_core.engine.leximin import fairest
from msm_core.engine.run import Answer, Run
from msm_core.problems.instance import State

MOST_SEARCHES = 3
"""The further searches. Each settles all the capped colors below the rest, so one is the rule."""
LIFT = 10
"""A settled color is raised by so many times the highest value, which no other color will reach."""


def with_the_rest_searched(run: Run, answer: Answer, solve: Callable[[Run], Answer]) -> Answer:
    """The answer with better picks for the other colors. Its objective and its bounds stay."""
    first, latest = run.on(answer.state.instance), answer
    run = replace(run, control=replace(run.control, interim=None).part(0.95, 1))
    for done in range(MOST_SEARCHES):
        if latest.stopped or (rest := _without_capped(run, latest)) is None:
            break
        run, before = rest, latest.state.picks
        latest = solve(rest.part(done / MOST_SEARCHES, (done + 1) / MOST_SEARCHES))
        best = fairest(latest.state, latest.state.instance.start().extended(before))
        latest = replace(latest, state=best)
    if latest is answer:
        return answer
    state = first.start.extended(v for v in latest.state.picks if v not in first.forced)
    state.picks = in_greedy_order(first, state)
    return replace(answer, state=state, stopped=latest.stopped)


def _without_capped(run: Run, answer: Answer) -> Run | None:
    seen = run.on(answer.state.instance)
    # A capped value is optimal. That test spares most runs a pass over all gains.
    optimal = (answer.upper_bound or 0) <= answer.state.values.min() * (1 + 1e-7)
    if not (optimal or seen.start.gains_at_hand):
        return None
    state = seen.start.extended(v for v in answer.state.picks if v not in run.forced)
    if not (capped := _capped(seen, state)).any():
        return None
    picks = np.array(seen.free_picks(state))
    kept = picks[seen.instance.by_color(seen.start.gains(picks))[:, capped].any(axis=1)].tolist()
    feasible = run.feasible.after(kept)
    if not 0 < feasible.budget < feasible.allowed.sum():
        return None
    problem = run.problem.lifted(capped * LIFT * state.values.max())
    rest = Run.of(problem, run.forced + kept, feasible, 0, run.control)
    return replace(rest, rng=run.rng, meter=run.meter, effort=run.effort)


def _capped(run: Run, state: State) -> np.ndarray:
    """A flag for each color that cannot gain and is below all that can, if there are any such."""
    run = replace(run, control=run.control.unstoppable())
    open_ = run.color_gains(state, run.elements).max(axis=0) > 0
    return ~open_ & (state.values < state.values[open_].min()) if open_.any() else open_
