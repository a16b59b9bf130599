"""Saturate (Krause et al. 2008) with a plain lazy heap, to count its evaluations.

The project's own `saturate` is lazier. It keeps a bound for each element and color, so a bound
falls as colors near the guess, and all guesses share the gains of the first step.
"""

import heapq

import numpy as np

from msm_core.problems.base import Problem


def saturate(problem: Problem, budget: int, guesses: int = 12) -> tuple[float, int]:
    """The best objective of a binary search on the guess, and the evaluations that it took.

    The search has the range and the length of the project's.
    """
    start = problem.start()
    singles = problem.by_color(start.gains(problem.candidates))
    low = best = start.values.min()
    high = (start.values + np.sort(singles, axis=0)[-budget:].sum(axis=0)).min()
    evaluations = 0
    for _ in range(guesses):
        guess = (low + high) / 2
        reached, evaluated = _greedy(problem, budget, guess)
        best, evaluations = max(best, reached), evaluations + evaluated * len(problem.colors)
        low, high = (guess, high) if reached >= guess else (low, guess)
    return float(best), evaluations


def _greedy(problem: Problem, budget: int, guess: float) -> tuple[float, int]:
    """Lazy greedy on Σ_c min(f_c, guess). Returns the least value and the elements evaluated."""
    state, evaluated = problem.start(), 0
    # An entry is the negated gain, the element, and the number of picks when it was evaluated.
    heap = [(-np.inf, int(element), -1) for element in problem.candidates]
    while heap and len(state.picks) < budget and state.values.min() < guess:
        _, element, picks = heapq.heappop(heap)
        if picks == len(state.picks):
            state.add(element)
            continue
        gains = problem.by_color(state.gains(np.array([element])))[0]
        capped = np.minimum(gains, np.maximum(guess - state.values, 0)).sum()
        heapq.heappush(heap, (-capped, element, len(state.picks)))
        evaluated += 1
    return float(state.values.min()), evaluated
