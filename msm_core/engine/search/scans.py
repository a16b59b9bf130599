"""Kernels that take one pick at a time, and scan every element that could replace it."""

import numpy as np

from msm_core.engine.search.deltas import CurrentPicks, SwapDeltas
from msm_core.engine.search.tabu import QuotaRows, count_swap, swap, swap_violation
from msm_core.runtime.threads import bare, inlined


@inlined
def _close_others(
    current: CurrentPicks, quotas: QuotaRows, counts: np.ndarray, place: int, costs: np.ndarray
) -> None:
    """Makes the cost infinite for the elements that cannot take this slot, and 0 for the rest."""
    costs[:] = 0.0
    for pick in current.picks:
        costs[pick] = np.inf
    if quotas.rows.shape[1]:
        for element in range(len(costs)):
            if swap_violation(counts, quotas, current.picks[place], element) > 0:
                costs[element] = np.inf


@bare
def anneal(
    deltas: SwapDeltas,
    current: CurrentPicks,
    quotas: QuotaRows,
    counts: np.ndarray,
    margin: float,
    allowances: np.ndarray,
    noise: np.ndarray,
    most_work: float,
    costs: np.ndarray,
) -> int:
    """Simulated annealing, with one step for each of the `allowances`. Returns its work.

    The energy is the length of the colors' shortfall from a target, `margin` above the least value.
    A step takes a random slot, and fills it with a random one of the elements that raise the energy
    by at most the allowance. With exponential allowances that is slice sampling, which
    weighs all elements in one scan.
    """
    picks, _, values, gain, loss, extra = current
    slots, colors, size = extra.shape
    work = 0
    for step in range(len(allowances)):
        place, target, energy = int(noise[step, 0] * slots), np.inf, 0.0
        for value in values:
            target = min(target, value + margin)
        for value in values:
            energy += max(target - value, 0.0) ** 2
        _close_others(current, quotas, counts, place, costs)
        for color in range(colors):
            short = target - values[color] + loss[place, color]
            if short > 0:
                for element in range(size):
                    left = max(short - gain[color, element] - extra[place, color, element], 0.0)
                    costs[element] += left * left
                work += size // 4
        most, passing = (np.sqrt(energy) + allowances[step]) ** 2, 0
        for element in range(size):
            passing += costs[element] <= most
        work += 20 + size // 4 + 2 * size * quotas.rows.shape[1]
        # The pick that is there passes too, and has the last of these numbers.
        turn = int(noise[step, 1] * (passing + 1))
        if turn < passing:
            element = -1
            while turn >= 0:
                element += 1
                turn -= costs[element] <= most
            count_swap(counts, quotas, picks[place], element)
            work += swap(deltas, current, place, element)
        if work > most_work:
            break
    return work


@bare
def polish(
    deltas: SwapDeltas,
    current: CurrentPicks,
    quotas: QuotaRows,
    counts: np.ndarray,
    first: int,
    most_work: float,
    scratch: np.ndarray,
) -> tuple[int, int]:
    """Takes swaps that are fairer, slot by slot from the `first`, until a whole pass finds none.

    A swap is fairer if it raises some color that is below all that it lowers, as they are after it.
    Returns the work done, and the slot to go on from if the work ran out, or else -1.
    """
    picks, _, values, gain, loss, extra = current
    slots, colors, size = extra.shape
    raised, lowered, least, tie = scratch[0], scratch[1], scratch[2], 0.0
    for value in values:
        tie = max(tie, 1e-10 * value)
    place, unchanged, work = first, 0, 0
    while unchanged < slots:
        _close_others(current, quotas, counts, place, raised)
        for element in range(size):
            lowered[element] = np.inf if raised[element] == 0 else -np.inf
            raised[element] = least[element] = np.inf
        for color in range(colors):
            now = values[color]
            for element in range(size):
                change = gain[color, element] + extra[place, color, element] - loss[place, color]
                raised[element] = min(raised[element], now if change > tie else np.inf)
                lowered[element] = min(lowered[element], now + change if change < -tie else np.inf)
                least[element] = min(least[element], now + change)
        best = -1
        for element in range(size):
            if raised[element] + tie < lowered[element] and (
                best < 0 or (least[element], -raised[element]) > (least[best], -raised[best])
            ):
                best = element
        unchanged, work = unchanged + 1, work + size * (colors + 1)
        if best >= 0:
            count_swap(counts, quotas, picks[place], best)
            unchanged, work = 0, work + swap(deltas, current, place, best)
        place = (place + 1) % slots
        if work > most_work and not unchanged:
            return work, place
    return work, -1
