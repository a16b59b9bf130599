"""LP Greedy (Spaeh and Miyauchi 2025, algorithms 2 and 3).

Each pick is drawn from the distribution x that maximizes
min_c Σ_v x_v · (B · f_c(v | S) + φ · f_c(S)).
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from msm_core.engine.greedy.gain_blocks import FRESH
from msm_core.engine.greedy.lazy import LazyGains
from msm_core.engine.greedy.steps import pick_for_first
from msm_core.engine.leximin import fairest
from msm_core.engine.lp.maxmin import MaxMinLP, solve_two_rows
from msm_core.engine.run import Answer, Run
from msm_core.problems.instance import State
from msm_core.runtime import memory
from msm_core.runtime.errors import InputError


class Mix(NamedTuple):
    """A distribution over elements, and the LP's value at it."""

    elements: np.ndarray
    chances: np.ndarray
    value: float
    weights: np.ndarray
    """The duals: how much each color counts in this step."""


StepSolver = Callable[[LazyGains, np.ndarray, np.ndarray, int], Mix]
"""Solves the LP of some colors: (gains, colors, their φ · f_c(S), B)."""


def solve(run: Run, phi: float, repetitions: int, delta: float | None, preprocess: int) -> Answer:
    return Answer(lp_greedy(run, ColumnGeneration(), phi, repetitions, delta, preprocess))


def lp_greedy(
    run: Run,
    solve_lp: StepSolver,
    phi: float,
    repetitions: int,
    delta: float | None,
    preprocess: int,
    watch: Callable[[State, Mix], object] = lambda state, mix: None,
) -> State:
    """The fairest of the repetitions. Those that agree so far share their work."""
    if delta is not None:
        repetitions = math.ceil(math.log(2 / delta))
    first = LazyGains(run)
    memory.require(
        first.bounds.nbytes * min(repetitions, run.budget),
        f"{repetitions} repetitions with {run.colors} colors",
        "Lower the repetitions, or merge groups into fewer colors.",
    )
    _preprocess(first, preprocess)
    budget, done = first.picks_left, 0
    finished: list[State] = []
    branches: list[tuple[LazyGains, int | None, int]] = [(first, None, repetitions)]
    while branches:
        lazy, element, count = branches.pop()
        if branches and branches[-1][0] is lazy:
            lazy = lazy.copy()
        if element is not None:
            lazy.add(element)
            done += count
            run.control.report(done / (budget * repetitions), "Drawing picks from the LP")
        if not lazy.picks_left:
            finished = [fairest(*finished, lazy.state)]
            continue
        mix = _distribution(lazy, solve_lp, phi, budget)
        watch(lazy.state, mix)
        draws = run.rng.multinomial(count, mix.chances / mix.chances.sum())
        branches += [(lazy, int(v), n) for v, n in zip(mix.elements, draws, strict=True) if n]
    return finished[0]


def _preprocess(lazy: LazyGains, per_color: int) -> None:
    """Gives each color greedy picks of its own. OPT is unknown, so no color is dropped after."""
    colors, budget = lazy.run.colors, lazy.picks_left
    if colors * per_color > budget:
        raise InputError(
            f"Pre-processing takes {colors} colors × {per_color} picks, but the budget has only "
            f"{budget}. Set preprocess to {budget // colors} or less."
        )
    for color in np.repeat(np.arange(colors), per_color):
        lazy.add(pick_for_first(lazy, np.roll(np.arange(colors), -color)))


def _distribution(lazy: LazyGains, solve_lp: StepSolver, phi: float, budget: int) -> Mix:
    """The LP's solution. A worst-off color that cannot gain would make any x optimal: it is left
    out, so that the budget goes to those that can."""
    values = lazy.state.values
    waiting = list(np.argsort(values, kind="stable"))
    while waiting:
        weights = (np.arange(len(values)) == waiting[0]).astype(float)
        best = lazy.best(weights)
        if best is None:
            del waiting[0]
        elif len(waiting) == 1:
            payoff = budget * lazy.bounds[best, waiting[0]] + phi * values[waiting[0]]
            return Mix(np.array([best]), np.ones(1), payoff, weights)
        else:
            return solve_lp(lazy, np.array(waiting), phi * values[waiting], budget)
    return Mix(np.array([lazy.first_open()]), np.ones(1), phi * values.min(), np.zeros(len(values)))


class ColumnGeneration:
    """Solves the LP over all elements while evaluating few.

    The upper bounds price the elements outside the model. One is evaluated when its bounds would
    earn it mass, and enters if its true gains still do. The first columns are the best for the
    worst-off color and for the last LP's duals, which change little from pick to pick.
    """

    def __init__(self) -> None:
        self._lp = MaxMinLP(budget=1)
        self._duals: np.ndarray | None = None

    def __call__(
        self, lazy: LazyGains, colors: np.ndarray, constants: np.ndarray, budget: int
    ) -> Mix:
        columns, weights = np.empty(0, np.int64), np.zeros(lazy.run.colors)
        weights[colors[0]] = 1
        new = _entering(lazy, weights, 0, columns, len(colors))
        if len(colors) > 2:
            self._lp.reset(constants[0], budget * lazy.bounds[new[0], colors[0]])
            self._lp.add_rows(constants, np.empty((len(colors), 0)))
            if self._duals is not None:
                new = np.concatenate([new, _entering(lazy, self._duals, 0, new, 4 * len(colors))])
        while len(new):
            columns = np.concatenate([columns, new])
            if len(colors) == 2:
                slopes = budget * lazy.bounds[columns[:, None], colors]
                solution = solve_two_rows(constants, slopes, 1)
            else:
                self._lp.add_columns(budget * lazy.bounds[new[:, None], colors])
                solution = self._lp.solve()
            weights[colors] = solution.row_weights
            new = _entering(lazy, weights, solution.price / budget, columns, len(colors))
        self._duals = weights
        return Mix(columns, solution.mass, solution.value, weights)


def _entering(
    lazy: LazyGains, weights: np.ndarray, price: float, columns: np.ndarray, most: int
) -> np.ndarray:
    """The best response to the duals if it beats the price, and other evaluated ones that do."""
    floor = max(price, 0) * (1 + 1e-9)
    if lazy.best(weights, floor=floor) is None:
        return columns[:0]
    outside = lazy.status == FRESH
    outside[columns] = False
    fresh = np.flatnonzero(outside)
    scores = np.einsum("vc,c->v", lazy.bounds[fresh], weights)
    fresh, scores = fresh[scores > floor], scores[scores > floor]
    return fresh[np.argsort(-scores, kind="stable")[:most]]
