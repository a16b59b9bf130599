"""Linear upper bounds on the colors' values, from submodularity (Nemhauser and Wolsey 1981).

For any state R that `State.relaxed` gives, every selection S and each color c,

    f_c(S) ≤ f_c(R) + Σ_{v in S} f_c(v | R).

So one pass of gains gives a cut for each color.
"""

import numpy as np

from msm_core.engine.lp.cuts import Rows
from msm_core.engine.run import Run
from msm_core.problems.instance import State
from msm_core.runtime.repeatable import dot, leading

LEAST_MASS = 1e-3
"""Elements with less of a pick are left out of R. Any R is valid, and these would change little."""
EXACT_BATCH = 512
"""The gains that are computed at a time where ceilings stand in for the rest. With fewer than four
such batches, all gains are computed."""


def state_at(run: Run, elements: np.ndarray, mass: np.ndarray) -> State:
    """The R whose cuts are close at this fractional selection."""
    return run.start.relaxed(elements[mass > LEAST_MASS], mass[mass > LEAST_MASS])


def cuts_of(
    run: Run, state: State, elements: np.ndarray, mass: np.ndarray, color_weights: np.ndarray
) -> Rows:
    """Each color's cut from this R. `mass` and `color_weights` say where it has to be close."""
    ceilings = state.ceilings() if len(elements) > 4 * EXACT_BATCH else None
    if ceilings is None:
        slopes = run.color_gains(state, elements)
    else:
        slopes = run.instance.by_color(ceilings[elements])
        _refine(run, state, elements, slopes, mass > LEAST_MASS, color_weights)
    return Rows(np.arange(run.colors), state.values, slopes.T)


def bound_at(run: Run, picks: State) -> float:
    """From one cut for each color at these picks, with ceilings for slopes where there are any."""
    state = run.adopted(picks)
    ceilings, elements = state.ceilings(), run.elements
    gains = run.gains(state, elements) if ceilings is None else ceilings[elements]
    slopes = run.instance.by_color(gains).T
    return float((state.values + [each[leading(each, run.budget)].sum() for each in slopes]).min())


def _refine(
    run: Run,
    state: State,
    elements: np.ndarray,
    slopes: np.ndarray,
    in_use: np.ndarray,
    color_weights: np.ndarray,
) -> None:
    """Ceilings on the gains are valid slopes too, but only the largest slopes decide the bound. So
    ceilings are replaced by gains, largest first, until the rest are below the `budget`-th gain.

    Loose ceilings get more margin, for colors and elements that the LP turns to next. Close ones
    are good enough as they are, so at most a twelfth of them are replaced.
    """
    margin, near, share = (0.02, 1, 12) if state.close_ceilings else (0.2, 0.8, 1)
    weights = color_weights + margin / run.colors
    scores = np.where(in_use, np.inf, dot(slopes, weights))
    order, top = np.argsort(-scores, kind="stable"), np.zeros(run.budget)
    done, size = 0, max(EXACT_BATCH, 2 * int(in_use.sum()))
    while done < len(order) // share and scores[order[done]] > near * top[0]:
        batch = np.sort(order[done : done + size])
        slopes[batch] = run.color_gains(state, elements[batch])
        top = np.sort(np.append(top, dot(slopes[batch], weights)))[-run.budget :]
        done, size = done + size, max(size, done // 2)
