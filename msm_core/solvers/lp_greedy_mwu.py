"""LP Greedy with the LP solved by multiplicative weights (Spaeh and Miyauchi 2025, algorithm 4).

Losses are scaled to [0, 1], and the rounds stop on the duality gap, with a cap: the round count
of the analysis is out of reach.
"""

from functools import partial

import numpy as np

from msm_core.engine.greedy.gain_blocks import FRESH
from msm_core.engine.greedy.lazy import LazyGains
from msm_core.engine.run import Answer, Run
from msm_core.runtime.threads import kernel
from msm_core.solvers.lp_greedy import Mix, lp_greedy

ROUNDS_A_CALL = 500
"""The rounds between two checks for a cancel. They take milliseconds."""


def solve(
    run: Run,
    phi: float,
    repetitions: int,
    delta: float | None,
    preprocess: int,
    tolerance: float,
    rounds: int,
) -> Answer:
    solve_lp = partial(multiplicative_weights, tolerance=tolerance, rounds=rounds)
    return Answer(lp_greedy(run, solve_lp, phi, repetitions, delta, preprocess))


def multiplicative_weights(
    lazy: LazyGains,
    colors: np.ndarray,
    constants: np.ndarray,
    budget: int,
    tolerance: float,
    rounds: int,
) -> Mix:
    """The mean best response to color weights that move toward the colors it serves least."""
    elements = np.flatnonzero(lazy.status)
    heads = constants - constants[0]
    ceiling = budget * lazy.bounds[elements, colors[0]].max()
    # A color that starts above the most that the worst-off one can reach never binds.
    colors, heads = colors[heads < ceiling], heads[heads < ceiling]
    gains = budget * lazy.bounds[elements[:, None], colors]
    order = np.argsort(-gains.max(axis=1), kind="stable")
    elements, gains = elements[order], gains[order]
    largest, fresh = gains.max(axis=1), lazy.status[elements] == FRESH

    color_weights, served = np.full(len(colors), 1 / len(colors)), np.zeros(len(colors))
    responses, weights = np.zeros(len(elements)), np.zeros(lazy.run.colors)
    done = 0
    while done < rounds and not (done and served.min() / done >= (1 - tolerance) * ceiling):
        lazy.run.control.check()
        last = min(rounds, done + ROUNDS_A_CALL)
        done, ceiling, stale = _rounds(
            gains, largest, fresh, heads, color_weights, served, responses, done, last,
            ceiling, tolerance,
        )  # fmt: skip
        if stale >= 0:
            weights[colors] = color_weights
            lazy.best(weights)
            lazy.refresh(elements[stale : stale + 1])
            updated = np.flatnonzero((lazy.status[elements] == FRESH) != fresh)
            gains[updated] = budget * lazy.bounds[elements[updated, None], colors]
            fresh[updated] = True
    used = responses > 0
    weights[colors] = color_weights
    return Mix(elements[used], responses[used] / done, constants[0] + served.min() / done, weights)


@kernel
def _rounds(
    gains: np.ndarray,
    largest: np.ndarray,
    fresh: np.ndarray,
    heads: np.ndarray,
    color_weights: np.ndarray,
    served: np.ndarray,
    responses: np.ndarray,
    done: int,
    last: int,
    ceiling: float,
    tolerance: float,
) -> tuple[int, float, int]:
    """Plays rounds until the gap closes, or the best response needs evaluating: that is returned.

    `largest` falls and bounds each row of `gains`, which ends the search for a response early.
    """
    colors = len(heads)
    while done < last:
        best, most = 0, -1.0
        for row in range(len(gains)):
            if largest[row] <= most:
                break
            score = 0.0
            for color in range(colors):
                score += color_weights[color] * gains[row, color]
            if score > most:
                best, most = row, score
        if not fresh[best]:
            return done, ceiling, best
        done += 1
        responses[best] += 1
        step, widest, total = min(0.5, 2 / np.sqrt(done)), 1e-300, 0.0
        for color in range(colors):
            most += color_weights[color] * heads[color]
            widest = max(widest, heads[color] + largest[0])
        ceiling = min(ceiling, most)
        for color in range(colors):
            payoff = heads[color] + gains[best, color]
            served[color] += payoff
            color_weights[color] *= 1 - step * payoff / widest
            total += color_weights[color]
        for color in range(colors):
            color_weights[color] = max(color_weights[color] / total, 1e-12)
        if served.min() >= (1 - tolerance) * ceiling * done:
            break
    return done, ceiling, -1
