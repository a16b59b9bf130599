"""Greedy steps that several algorithms share."""

from collections.abc import Callable, Iterable

import numpy as np

from msm_core.engine.greedy.lazy import LazyGains
from msm_core.engine.leximin import fairest
from msm_core.engine.run import Run
from msm_core.problems.instance import State


def pick_for_first(lazy: LazyGains, colors: Iterable[int]) -> int:
    """The best element for the first of these colors that can still gain."""
    for color in colors:
        if (element := lazy.best_for(color)) is not None:
            return element
    return lazy.first_open()


def pick_for_worst(lazy: LazyGains) -> int:
    """The best element for the worst-off color that can still gain."""
    return pick_for_first(lazy, np.argsort(lazy.state.values, kind="stable"))


def capped_greedy(lazy: LazyGains, color_weights: np.ndarray, cap: float) -> State:
    """Greedy on Σ_c weight_c · min(f_c, cap). Picks left at the cap go to the worst-off color."""
    while lazy.picks_left:
        element = lazy.best(color_weights, np.maximum(cap - lazy.state.values, 0))
        lazy.add(pick_for_worst(lazy) if element is None else element)
    return lazy.state


def spend(lazy: LazyGains, choose: Callable[[LazyGains], int]) -> State:
    """Adds what `choose` names until the budget is spent."""
    while lazy.picks_left:
        done = lazy.run.budget - lazy.picks_left
        lazy.run.control.report(done / lazy.run.budget, f"Pick {done + 1} of {lazy.run.budget}")
        lazy.add(choose(lazy))
    return lazy.state


def simple_bound(run: Run) -> float:
    """No color can gain more than its largest single gains together."""
    gains = run.instance.by_color(run.instance.first_gains[run.elements])
    largest = np.sort(np.partition(gains, -run.budget, axis=0)[-run.budget :], axis=0)
    return float((run.start.values + largest.sum(axis=0)).min())


def search_optimum(run: Run, guesses: int, attempt: Callable[[Run, float], State]) -> State:
    """Binary search for the highest guess that `attempt` reaches; the fairest attempt wins."""
    low, high = float(run.start.values.min()), simple_bound(run)
    states: list[State] = []
    for step in range(guesses):
        guess = (low + high) / 2
        part = run.part(step / guesses, (step + 1) / guesses)
        part.control.report(0, f"Guess {step + 1} of {guesses} at the optimum")
        state = attempt(part, guess)
        states = [fairest(*states, state)]
        low, high = (guess, high) if state.values.min() >= guess else (low, guess)
    return states[0]
