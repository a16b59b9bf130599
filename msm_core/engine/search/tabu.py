"""Tabu search (Glover 1989) over swaps on a table of offers."""

from typing import NamedTuple

import numpy as np

from msm_core.engine.search.deltas import CurrentPicks, SwapDeltas
from msm_core.runtime.threads import bare, inlined

ROAM_EVERY = 4
"""Under quotas on several columns, every fourth swap may break one, and the next must mend it. That
leaves half of the swaps for plain moves."""


class QuotaRows(NamedTuple):
    """The arrays of `Quotas`."""

    rows: np.ndarray
    least: np.ndarray
    most: np.ndarray


@bare
def swap(deltas: SwapDeltas, current: CurrentPicks, place: int, coming: int) -> int:
    """Gives the slot to another element. Returns the work done."""
    return deltas.swap(current, place, coming)


@inlined
def _fairer(values: np.ndarray, sorted_best: np.ndarray) -> bool:
    """The leximin order, with a margin for the rounding errors that swaps leave."""
    previous, skip = -np.inf, 0
    for theirs in sorted_best:
        least, copies = np.inf, 0
        for value in values:
            copies += value == previous
            if previous < value < least:
                least = value
        previous, skip = (previous, skip + 1) if skip < copies else (least, 1)
        if abs(previous - theirs) > 1e-10 * sorted_best[-1]:
            return previous > theirs
    return False


@inlined
def _violation(counts: np.ndarray, quotas: QuotaRows, row: int, change: int) -> int:
    """By how much a change of a row's count takes it further from its range."""
    before, after = counts[row], counts[row] + change
    least, most = quotas.least[row], quotas.most[row]
    return max(least - after, after - most, 0) - max(least - before, before - most, 0)


@inlined
def swap_violation(counts: np.ndarray, quotas: QuotaRows, leaving: int, coming: int) -> int:
    violation = 0
    for column in range(quotas.rows.shape[1]):
        old, new = quotas.rows[leaving, column], quotas.rows[coming, column]
        if old != new:
            violation += _violation(counts, quotas, old, -1) + _violation(counts, quotas, new, 1)
    return violation


@inlined
def count_swap(counts: np.ndarray, quotas: QuotaRows, leaving: int, coming: int) -> None:
    for column in range(quotas.rows.shape[1]):
        counts[quotas.rows[leaving, column]] -= 1
        counts[quotas.rows[coming, column]] += 1


@bare
def tabu(
    deltas: SwapDeltas,
    current: CurrentPicks,
    quotas: QuotaRows,
    counts: np.ndarray,
    violation: int,
    best_values: np.ndarray,
    floors: np.ndarray,
    targets: np.ndarray,
    color_weights: np.ndarray,
    pull: float,
    noise: np.ndarray,
    most_work: float,
    scratch: np.ndarray,
) -> tuple[int, bool]:
    """Takes, step by step, the allowed swap with the least weighted squared shortfall from the
    colors' `targets`. A color that is not above its floor gains weight by `pull`.

    Returns its work, and whether it stopped at a selection fairer than the sorted `best_values`.
    `noise` has a row of uniform numbers for each step, and `scratch` two rows of zeros.

    `counts` has the picks in each row of the quotas, and `violation` how far they are from
    their ranges. A swap must lower a violation, and may cause one only now and then under several
    columns, where it can take two swaps to get from one selection to the next.
    """
    picks, slot, values, gain, loss, extra = current
    slots, colors, size = extra.shape
    free_at, costs, work = scratch[0], scratch[1], 0
    for step in range(len(noise)):
        choice, least = (np.int64(-1), np.int64(-1)), np.inf
        roaming = quotas.rows.shape[1] > 1 and step % ROAM_EVERY == 1
        most_violation = -1 if violation else 2 * roaming
        for shift in range(slots):
            place = (shift + int(noise[step, 0] * slots)) % slots
            if free_at[picks[place]] > step:
                continue
            for element in range(size):
                costs[element] = np.inf if slot[element] >= 0 or free_at[element] > step else 0.0
            if quotas.rows.shape[1]:
                for element in range(size):
                    if swap_violation(counts, quotas, picks[place], element) > most_violation:
                        costs[element] = np.inf
                work += 2 * size
            for color in range(colors):
                short = targets[color] - values[color] + loss[place, color]
                weight = color_weights[color]
                if short > 0:
                    for element in range(size):
                        left = max(short - gain[color, element] - extra[place, color, element], 0.0)
                        costs[element] += weight * left * left
                    work += size // 4
            for element in range(size):
                if costs[element] < least:
                    choice, least = (np.int64(place), np.int64(element)), costs[element]
            work += size
        if choice[0] < 0:
            continue
        free_at[picks[choice[0]]] = step + 3 + int(noise[step, 1] * min(10, (size - slots) / 2))
        free_at[choice[1]] = step + 1 + int(noise[step, 2] * (1 + min(4, slots / 3)))
        violation += swap_violation(counts, quotas, picks[choice[0]], choice[1])
        count_swap(counts, quotas, picks[choice[0]], choice[1])
        work += 100 + deltas.swap(current, choice[0], choice[1])
        lowest = np.inf
        for color in range(colors):
            lowest = min(lowest, values[color])
            if values[color] <= floors[color] < targets[color] or values[color] < floors[color]:
                color_weights[color] *= 1 + pull
        if not violation and lowest >= best_values[0] * (1 - 1e-9) and _fairer(values, best_values):
            return work, True
        if work > most_work:
            break
    return work, False
