"""Tabu search over swaps on a table of offers, with every swap's effect kept up to date.

Swapping the pick in seat r for the element v changes the values by
gain[v] - loss[r] + extra[r, v] (Resende and Werneck 2007). A swap alters those terms only through
the items whose best or second-best offer it changes.
"""

from typing import NamedTuple

import numpy as np

from msm_core.threads import inlined, kernel

ROAM_EVERY = 4


class QuotaRows(NamedTuple):
    """The arrays of `Quotas`."""

    rows: np.ndarray
    least: np.ndarray
    most: np.ndarray


class Lists(NamedTuple):
    """A table's offers by item, best first, and by element; and the items' weights."""

    item_starts: np.ndarray
    elements: np.ndarray
    worths: np.ndarray
    element_starts: np.ndarray
    items: np.ndarray
    item_worths: np.ndarray
    share_starts: np.ndarray
    colors: np.ndarray
    weights: np.ndarray


class Seating(NamedTuple):
    """`picks[r]` is the element in seat r, and `seat` the inverse, with -1 for the rest."""

    picks: np.ndarray
    seat: np.ndarray
    second: np.ndarray
    """Each item's second-best offer among the picks."""
    values: np.ndarray
    gain: np.ndarray
    loss: np.ndarray
    extra: np.ndarray


@kernel
def book(lists: Lists, seating: Seating, items: np.ndarray, sign: float) -> int:
    """Adds the items' parts to all terms, or with a negative sign takes them out."""
    item_starts, elements, worths, _, _, _, share_starts, colors, weights = lists
    _, seat, seconds, values, gain, loss, extra = seating
    work = 0
    for item in items:
        begin, end = np.uint64(item_starts[item]), np.uint64(item_starts[item + 1])
        first, second, holder = 0.0, 0.0, -1
        for place in range(begin, end):
            if seat[np.uint32(elements[place])] >= 0:
                if holder >= 0:
                    second, end = worths[place], np.uint64(place)
                    break
                first, holder = worths[place], seat[elements[place]]
        seconds[item] = second
        row = np.uint32(max(holder, 0))
        for share in range(np.uint64(share_starts[item]), np.uint64(share_starts[item + 1])):
            color, weight = np.uint32(colors[share]), sign * weights[share]
            values[color] += weight * first
            loss[row, color] += weight * (first - second)
            for place in range(begin, end):
                worth, element = worths[place], np.uint32(elements[place])
                if worth <= second:
                    break
                if worth > first:
                    gain[color, element] += weight * (worth - first)
                if holder >= 0:
                    extra[row, color, element] += weight * (min(worth, first) - second)
                work += 1
        work += 12 + int(np.int64(end - begin))
    return work


@kernel
def swap(lists: Lists, seating: Seating, place: int, coming: int) -> int:
    """Gives the seat to another element. Returns the work done."""
    starts, items, worths, second = lists[3], lists[4], lists[5], seating.second
    leaving = seating.picks[place]
    length = starts[leaving + 1] - starts[leaving] + starts[coming + 1] - starts[coming]
    touched, count = np.empty(length, np.int32), 0
    for element in (leaving, np.int64(coming)):
        for entry in range(starts[element], starts[element + 1]):
            item = items[entry]
            if worths[entry] > second[item] or (
                element == leaving and worths[entry] == second[item]
            ):
                touched[count], second[item] = item, np.inf
                count += 1
    work = book(lists, seating, touched[:count], -1.0)
    seating.picks[place], seating.seat[leaving], seating.seat[coming] = coming, -1, place
    return length + work + book(lists, seating, touched[:count], 1.0)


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
def _strain(counts: np.ndarray, quotas: QuotaRows, row: int, change: int) -> int:
    """By how much a change of a row's count takes it further from its range."""
    before, after = counts[row], counts[row] + change
    least, most = quotas.least[row], quotas.most[row]
    return max(least - after, after - most, 0) - max(least - before, before - most, 0)


@inlined
def _swap_strain(counts: np.ndarray, quotas: QuotaRows, leaving: int, coming: int) -> int:
    strain = 0
    for column in range(quotas.rows.shape[1]):
        old, new = quotas.rows[leaving, column], quotas.rows[coming, column]
        if old != new:
            strain += _strain(counts, quotas, old, -1) + _strain(counts, quotas, new, 1)
    return strain


@kernel
def tabu(
    lists: Lists,
    seating: Seating,
    quotas: QuotaRows,
    counts: np.ndarray,
    strain: int,
    best_values: np.ndarray,
    floors: np.ndarray,
    targets: np.ndarray,
    color_weights: np.ndarray,
    pull: float,
    noise: np.ndarray,
    most_work: float,
) -> tuple[int, bool]:
    """Takes, step by step, the allowed swap with the least weighted squared shortfall from the
    colors' `targets`. A color that is not above its floor gains weight by `pull`.

    Returns its work, and whether it stopped at a selection fairer than the sorted `best_values`.
    `noise` has a row of uniform numbers for each step.

    `counts` has the picks in each row of the quotas, and `strain` how far they are from their
    ranges. A swap must lower a strain, and may cause one only now and then under several columns,
    where it can take two swaps to get from one selection to the next.
    """
    picks, seat, _, values, gain, loss, extra = seating
    seats, colors, size = extra.shape
    free_at = np.zeros(size, np.int64)
    costs, work = np.empty(size), 0
    for step in range(len(noise)):
        choice, least = (np.int64(-1), np.int64(-1)), np.inf
        roaming = quotas.rows.shape[1] > 1 and step % ROAM_EVERY == 1
        most_strain = -1 if strain else 2 * roaming
        for shift in range(seats):
            place = (shift + int(noise[step, 0] * seats)) % seats
            if free_at[picks[place]] > step:
                continue
            for element in range(size):
                costs[element] = np.inf if seat[element] >= 0 or free_at[element] > step else 0.0
            if quotas.rows.shape[1]:
                for element in range(size):
                    if _swap_strain(counts, quotas, picks[place], element) > most_strain:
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
        free_at[picks[choice[0]]] = step + 3 + int(noise[step, 1] * min(10, (size - seats) / 2))
        free_at[choice[1]] = step + 1 + int(noise[step, 2] * (1 + min(4, seats / 3)))
        strain += _swap_strain(counts, quotas, picks[choice[0]], choice[1])
        for column in range(quotas.rows.shape[1]):
            counts[quotas.rows[picks[choice[0]], column]] -= 1
            counts[quotas.rows[choice[1], column]] += 1
        work += 100 + swap(lists, seating, choice[0], choice[1])
        lowest = np.inf
        for color in range(colors):
            lowest = min(lowest, values[color])
            if values[color] <= floors[color] < targets[color] or values[color] < floors[color]:
                color_weights[color] *= 1 + pull
        if not strain and lowest >= best_values[0] * (1 - 1e-9) and _fairer(values, best_values):
            return work, True
        if work > most_work:
            break
    return work, False
