"""Reverse breadth-first searches that stop wherever they do not shorten a distance.

`tails[starts[u]:starts[u + 1]]` are the nodes with an arc to u. Stopping is sound because
`distance` rises by at most one along an arc. `closeness[d]` is what a node counts there, in fixed
point, which makes sums exact and so independent of their order. A pick comes to distance `link`.
"""

import numpy as np
from numba import uint64

from msm_core.problems.bits import trailing_zeros
from msm_core.threads import kernel


@kernel
def shorten(
    starts: np.ndarray, tails: np.ndarray, distance: np.ndarray, source: int, level: int
) -> np.ndarray:
    """Puts `source` at distance `level`. Returns the nodes that came closer."""
    queue, done, end = np.empty(len(distance), np.int32), 0, int(level < distance[source])
    queue[0] = source
    distance[source] = min(level, distance[source])
    while done < end:
        node = queue[done]
        done += 1
        level = distance[node] + 1
        for arc in range(starts[node], starts[node + 1]):
            tail = tails[arc]
            if level < distance[tail]:
                queue[end], distance[tail] = tail, level
                end += 1
    return queue[:end].copy()


@kernel
def gains(
    starts: np.ndarray,
    tails: np.ndarray,
    distance: np.ndarray,
    closeness: np.ndarray,
    slots: np.ndarray,
    amounts: np.ndarray,
    link: int,
    worth: np.ndarray,
    batch: np.ndarray,
    width: int,
    words: np.ndarray,
    lists: np.ndarray,
) -> np.ndarray:
    """The gains of a batch, 64 searches at a time with one bit each.

    `worth` is what each node counts already, at least the closeness at its distance.
    `words` and `lists` are scratch space; `words` comes zeroed and is left so.
    """
    result = np.zeros((len(batch), width), np.int64)
    sums = np.zeros((width, 64), np.int64)
    frontier, waiting, touched = lists[0], lists[1], lists[2]
    carried = np.empty(len(distance), np.uint64)
    for first in range(0, len(batch), 64):
        searches = min(64, len(batch) - first)
        size = visited = 0
        for bit in range(searches):
            node = batch[first + bit]
            if distance[node] > link:
                if words[node, 1] == 0:
                    waiting[size] = node
                    size += 1
                words[node, 1] |= uint64(1) << uint64(bit)
        level = link
        while size:
            # Column 0 of `words` has the searches that were at a node, column 1 those arriving.
            active = 0
            for node in waiting[:size]:
                arrived = words[node, 1]
                words[node, 1] = 0
                if words[node, 0] == 0:
                    touched[visited] = node
                    visited += 1
                words[node, 0] |= arrived
                frontier[active], carried[active] = node, arrived
                active += 1
                step = max(closeness[level] - worth[node], 0)
                for column in range(slots.shape[1]):
                    slot, bits = slots[node, column], arrived
                    part = np.int64(step * amounts[node, column])
                    while slot >= 0 and bits:
                        sums[slot, trailing_zeros(bits)] += part
                        bits &= bits - uint64(1)
            size = 0
            level += 1
            for place in range(active):
                node, bits = frontier[place], carried[place]
                for arc in range(uint64(starts[node]), uint64(starts[node + 1])):
                    tail = uint64(tails[arc])
                    if level < distance[tail]:
                        new, pending = bits & ~words[tail, 0], words[tail, 1]
                        words[tail, 1] = pending | new
                        waiting[size] = tail
                        size += (pending == 0) & (new != 0)
        for node in touched[:visited]:
            words[node, 0] = 0
        for slot in range(width):
            for bit in range(searches):
                result[first + bit, slot] = sums[slot, bit]
                sums[slot, bit] = 0
    return result


@kernel
def walk_ceilings(
    starts: np.ndarray,
    tails: np.ndarray,
    distance: np.ndarray,
    closeness: np.ndarray,
    slots: np.ndarray,
    amounts: np.ndarray,
    width: int,
    depth: int,
) -> np.ndarray:
    """Upper bounds on all gains, from counting walks where a search counts nodes.

    Row u at a level bounds what is gained behind u when u comes to that distance. No row exceeds
    the gain of bringing every node there, which also stands in for walks longer than `depth`.
    """
    size = len(distance)
    behind, ahead = np.zeros((size, width)), np.zeros((size, width))
    for level in range(depth, 0, -1):
        everything = np.zeros(width)
        for node in range(size):
            ahead[node] = 0
            for column in range(slots.shape[1]):
                if level < distance[node] and slots[node, column] >= 0:
                    step = (closeness[level] - closeness[distance[node]]) * amounts[node, column]
                    ahead[node, slots[node, column]] = step
                    everything[slots[node, column]] += step
        for node in range(size):
            if level >= distance[node]:
                continue
            for arc in range(starts[node], starts[node + 1]):
                tail = tails[arc]
                if level + 1 < distance[tail]:
                    for slot in range(width):
                        ahead[node, slot] += behind[tail, slot]
            for slot in range(width):
                if level == depth or ahead[node, slot] > everything[slot]:
                    ahead[node, slot] = everything[slot]
        behind, ahead = ahead, behind
    return behind


@kernel
def relax(
    starts: np.ndarray,
    tails: np.ndarray,
    distance: np.ndarray,
    link: int,
    support: np.ndarray,
    mass: np.ndarray,
) -> None:
    """Lowers each distance to the one within which the fractional picks add up to a whole."""
    size, length = len(distance), (len(support) + 63) // 64
    seen, arriving = np.zeros((size, length), np.uint64), np.zeros((size, length), np.uint64)
    carried = np.empty((size, length), np.uint64)
    gathered, queued = np.zeros(size), np.zeros(size, np.int32)
    frontier, waiting = np.empty(size, np.int32), np.empty(size, np.int32)
    for place, node in enumerate(support):
        arriving[node, place // 64] = uint64(1) << uint64(place % 64)
        waiting[place] = node
    count, level = len(support), link
    while count:
        active = 0
        for node in waiting[:count]:
            before = gathered[node]
            for word in range(length):
                bits = carried[active, word] = arriving[node, word] & ~seen[node, word]
                seen[node, word] |= bits
                while bits:
                    gathered[node] += mass[word * 64 + np.int64(trailing_zeros(bits))]
                    bits &= bits - uint64(1)
            if gathered[node] >= 1 - 1e-9:
                distance[node] = min(level, distance[node])
            if gathered[node] > before or distance[node] == level:
                frontier[active] = node
                active += 1
        count = 0
        level += 1
        for place in range(active):
            node = frontier[place]
            for arc in range(starts[node], starts[node + 1]):
                tail = tails[arc]
                if level < distance[tail]:
                    if distance[node] < level:
                        distance[tail] = level
                    for word in range(length):
                        arriving[tail, word] |= carried[place, word]
                    if queued[tail] != level:
                        queued[tail], waiting[count] = level, tail
                        count += 1
