"""Reverse breadth-first searches that stop wherever they do not shorten a distance.

Stopping is sound because `distance` rises by at most one along an arc. `closeness[d]` is what a
node counts at distance d. It is in fixed point, so sums are exact and do not depend on their order.
`link` is the length of a pick's new edge.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from msm_core.problems.bits import prefetch, trailing_zeros
from msm_core.runtime.threads import bare, inlined, kernel

WIDE = 32
"""A frontier with over 1/32 of the nodes is wide: its arcs then outweigh a scan of all nodes."""
AHEAD = 8
"""How many nodes ahead a search prefetches, so that their arcs are in the cache when it arrives."""


class Arcs(NamedTuple):
    """`tails[starts[u]:starts[u + 1]]` have an arc to u. `heads` lists u's own arcs likewise."""

    starts: np.ndarray
    tails: np.ndarray
    head_starts: np.ndarray
    heads: np.ndarray


@inlined
def _mark_leads(
    arcs: Arcs, distance: np.ndarray, level: int, frontier: int, leads: np.ndarray
) -> bool:
    """A bottom-up step, for when the nodes beyond `level` are at most a quarter of a wide frontier.

    Returns whether that is so. Then `leads` marks the only nodes whose arcs are worth following.
    """
    if frontier * WIDE < len(distance):
        return False
    beyond = 0
    for node in range(len(distance)):
        beyond += distance[node] > level
    if 4 * beyond > frontier:
        return False
    for node in range(len(distance)):
        leads[node] = False
    for node in range(len(distance)):
        if distance[node] > level:
            for arc in range(arcs.head_starts[node], arcs.head_starts[node + 1]):
                leads[arcs.heads[arc]] = True
    return True


@inlined
def _look_ahead(arcs: Arcs, frontier: np.ndarray, place: int, end: int) -> None:
    if place + 2 * AHEAD < end:
        prefetch(arcs.starts, frontier[place + 2 * AHEAD])
        prefetch(arcs.tails, arcs.starts[frontier[place + AHEAD]])


@kernel
def shorten(arcs: Arcs, distance: np.ndarray, source: int, level: int) -> np.ndarray:
    """Puts `source` at distance `level`. Returns the nodes that came closer."""
    queue, leads = np.empty(len(distance) + 1, np.uint32), np.empty(len(distance), np.bool_)
    done, end = 0, int(level < distance[source])
    queue[0], distance[source] = source, min(level, distance[source])
    while done < end:
        level, last = level + 1, end
        marked = _mark_leads(arcs, distance, level, last - done, leads)
        for place in range(done, last):
            node = queue[place]
            if marked and not leads[node]:
                continue
            _look_ahead(arcs, queue, place, last)
            for arc in range(arcs.starts[node], arcs.starts[node + 1]):
                tail = queue[uint64(end)] = arcs.tails[arc]
                end += level < distance[tail]
                distance[tail] = min(level, distance[tail])
        done = last
    return queue[:end].copy()


@bare
def gains(
    arcs: Arcs,
    distance: np.ndarray,
    closeness: np.ndarray,
    slots: np.ndarray,
    amounts: np.ndarray,
    link: int,
    worth: np.ndarray,
    batch: np.ndarray,
    sums: np.ndarray,
    words: np.ndarray,
    carried: np.ndarray,
    lists: np.ndarray,
    leads: np.ndarray,
) -> None:
    """Adds the gains of a batch to the columns of `sums`, 64 searches at a time with one bit each.

    `worth` is what each node counts already, at least the closeness at its distance.
    The arrays after `sums` are scratch space; `words` comes zeroed and is left so.
    """
    frontier, waiting, touched = lists[0], lists[1], lists[2]
    for first in range(0, len(batch), 64):
        size = visited = 0
        for bit in range(min(64, len(batch) - first)):
            node = waiting[size] = batch[first + bit]
            if distance[node] > link:
                size += words[node, 1] == 0
                words[node, 1] |= uint64(1) << uint64(bit)
        level = link
        while size:
            if size * WIDE > 4 * len(distance):
                # Sorting a frontier of over an eighth of the nodes makes memory access sequential.
                size = 0
                for node in range(len(distance)):
                    waiting[size] = node
                    size += words[node, 1] != 0
            # Column 0 of `words` has the searches that were at a node, column 1 those arriving.
            active = size
            for place in range(active):
                here = frontier[place] = touched[visited] = waiting[place]
                arrived = carried[place] = words[here, 1]
                visited += words[here, 0] == 0
                words[here, 0], words[here, 1] = words[here, 0] | arrived, 0
                step = max(closeness[level] - worth[here], 0)
                for column in range(slots.shape[1]):
                    slot, bits = slots[here, column], arrived
                    part = np.int64(step * amounts[here, column])
                    while slot >= 0 and bits:
                        sums[slot, uint64(first + trailing_zeros(bits))] += part
                        bits &= bits - uint64(1)
            size, level = 0, level + 1
            marked = _mark_leads(arcs, distance, level, active, leads)
            for place in range(active):
                here, bits = frontier[place], carried[place]
                if marked and not leads[here]:
                    continue
                _look_ahead(arcs, frontier, place, active)
                for arc in range(arcs.starts[here], arcs.starts[here + 1]):
                    tail = arcs.tails[arc]
                    if level < distance[tail]:
                        new, pending = bits & ~words[tail, 0], words[tail, 1]
                        words[tail, 1] = pending | new
                        waiting[size] = tail
                        size += (pending == 0) & (new != 0)
        for place in range(visited):
            words[touched[place], 0] = 0


@bare
def walk_step(
    arcs: Arcs,
    distance: np.ndarray,
    closeness: np.ndarray,
    slots: np.ndarray,
    amounts: np.ndarray,
    level: int,
    most: np.ndarray,
    behind: np.ndarray,
    ahead: np.ndarray,
    nodes: tuple[int, int],
) -> None:
    """Row u of `ahead` bounds the gain of u and of all that reach it, if u is at distance `level`.

    It adds up the rows `behind`, which hold the same for the next level. So it counts a node once
    for each walk, which is why it is only a bound. No row exceeds `most`.
    """
    for node in range(*nodes):
        if level >= distance[node]:
            continue
        step = closeness[level] - closeness[distance[node]]
        for column in range(slots.shape[1]):
            if slots[node, column] >= 0:
                ahead[node, slots[node, column]] = step * amounts[node, column]
        for arc in range(arcs.starts[node], arcs.starts[node + 1]):
            prefetch(behind, arcs.tails[min(int(np.int64(arc)) + 4 * AHEAD, len(arcs.tails) - 1)])
            for slot in range(len(most)):
                ahead[node, slot] += behind[arcs.tails[arc], slot]
        for slot in range(len(most)):
            ahead[node, slot] = min(ahead[node, slot], most[slot])


@bare
def relax(
    arcs: Arcs,
    distance: np.ndarray,
    link: int,
    support: np.ndarray,
    mass: np.ndarray,
    words: np.ndarray,
    gathered: np.ndarray,
    lists: np.ndarray,
    leads: np.ndarray,
) -> None:
    """Lowers each node's distance to the radius in which fractional picks sum to 1.

    The arrays after `mass` are zeroed scratch space. `words` has a bit for each pick.
    """
    seen, arriving, carried, length = words[0], words[1], words[2], words.shape[2]
    frontier, waiting, queued = lists[0], lists[1], lists[2]
    for place in range(len(support)):
        arriving[support[place], place // 64] = uint64(1) << uint64(place % 64)
        waiting[place] = support[place]
    count, level = len(support), link
    while count:
        if count * WIDE > 4 * len(distance) and level > link:
            count = 0
            for other in range(len(distance)):
                waiting[count] = other
                count += queued[other] == level
        active = 0
        for place in range(count):
            node = waiting[place]
            before = gathered[node]
            for word in range(length):
                bits = carried[active, word] = arriving[node, word] & ~seen[node, word]
                seen[node, word] |= bits
                while bits and gathered[node] < 1:
                    gathered[node] += mass[word * 64 + np.int64(trailing_zeros(bits))]
                    bits &= bits - uint64(1)
            if gathered[node] >= 1 - 1e-9:
                distance[node] = min(level, distance[node])
            if gathered[node] > before or distance[node] == level:
                frontier[active] = node
                active += 1
        count, level = 0, level + 1
        marked = _mark_leads(arcs, distance, level, active, leads)
        for place in range(active):
            node = frontier[place]
            if marked and not leads[node]:
                continue
            _look_ahead(arcs, frontier, place, active)
            for arc in range(arcs.starts[node], arcs.starts[node + 1]):
                tail = arcs.tails[arc]
                if level < distance[tail]:
                    if distance[node] < level:
                        distance[tail] = level
                    for word in range(length):
                        arriving[tail, word] |= carried[place, word]
                    if queued[tail] != level:
                        queued[tail], waiting[count] = level, tail
                        count += 1
