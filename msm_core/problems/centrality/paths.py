"""Reverse Dijkstra searches that stop wherever they do not shorten a distance.

`tails[starts[u]:starts[u + 1]]` are the nodes with an arc to u, and `lengths` the arcs' lengths.
Stopping is sound because `distance` rises by at most its length along an arc.

A heap has four children a place. It is the first `size` of `keys` and `entries`, and may hold
outdated entries, which are skipped.
"""

import numpy as np
from numba import uint64

from msm_core.threads import bare, inlined, kernel


@inlined
def _push(keys: np.ndarray, entries: np.ndarray, size: int, key: float, entry: int) -> int:
    place = uint64(size)
    while place:
        parent = (place - uint64(1)) >> uint64(2)
        if keys[parent] <= key:
            break
        keys[place], entries[place], place = keys[parent], entries[parent], parent
    keys[place], entries[place] = key, entry
    return size + 1


@inlined
def _drop_first(keys: np.ndarray, entries: np.ndarray, size: int) -> int:
    last, place = uint64(size - 1), uint64(0)
    key, entry = keys[last], entries[last]
    # With these beyond the end, every place has four children to choose from without a branch.
    keys[last] = keys[last + uint64(1)] = keys[last + uint64(2)] = np.inf
    while uint64(4) * place + uint64(1) < last:
        left, right = uint64(4) * place + uint64(1), uint64(4) * place + uint64(3)
        left += uint64(keys[left + uint64(1)] < keys[left])
        right += uint64(keys[right + uint64(1)] < keys[right])
        child = left + uint64(keys[right] < keys[left]) * (right - left)
        if key <= keys[child]:
            break
        keys[place], entries[place], place = keys[child], entries[child], child
    keys[place], entries[place] = key, entry
    return size - 1


@bare
def shorten(
    starts: np.ndarray,
    tails: np.ndarray,
    lengths: np.ndarray,
    distance: np.ndarray,
    source: int,
    level: float,
    keys: np.ndarray,
    entries: np.ndarray,
    nodes: np.ndarray,
) -> int:
    """Puts `source` at distance `level`. Lists in `nodes` those that came closer, and counts."""
    count = size = 0
    if level < distance[source]:
        distance[source], size = level, _push(keys, entries, size, level, source)
    while size:
        level, node = keys[0], uint64(entries[0])
        size = _drop_first(keys, entries, size)
        if level > distance[node]:
            continue
        nodes[count], count = node, count + 1
        for arc in range(uint64(starts[node]), uint64(starts[node + uint64(1)])):
            tail, further = uint64(tails[arc]), level + lengths[arc]
            if further < distance[tail]:
                distance[tail], size = further, _push(keys, entries, size, further, tails[arc])
    return count


@bare
def gains(
    starts: np.ndarray,
    tails: np.ndarray,
    lengths: np.ndarray,
    distance: np.ndarray,
    slots: np.ndarray,
    amounts: np.ndarray,
    link: float,
    covering: bool,
    worth: np.ndarray,
    batch: np.ndarray,
    result: np.ndarray,
    trial: np.ndarray,
    keys: np.ndarray,
    entries: np.ndarray,
    nodes: np.ndarray,
) -> None:
    """Adds the batch's gains to `result`. `trial` is a copy of `distance`, and is left so.

    A node that comes closer counts 1 / distance in place of its `worth`, or 1 if `covering`.
    """
    for row in range(len(batch)):
        count = shorten(starts, tails, lengths, trial, batch[row], link, keys, entries, nodes)
        for place in range(count):
            node = uint64(nodes[place])
            step = max((1.0 if covering else 1 / trial[node]) - worth[node], 0.0)
            trial[node] = distance[node]
            for column in range(slots.shape[1]):
                if slots[node, column] >= 0:
                    result[row, uint64(slots[node, column])] += step * amounts[node, column]


@kernel
def relax(
    starts: np.ndarray,
    tails: np.ndarray,
    lengths: np.ndarray,
    distance: np.ndarray,
    link: float,
    support: np.ndarray,
    mass: np.ndarray,
) -> None:
    """Lowers each distance to the one within which the fractional picks add up to a whole.

    All picks spread at once. An entry is a node and, in its low 20 bits, a place in `support`.
    The place after the last stands for a whole pick, which a node sends on once it has one.
    """
    whole, size = len(support), 0
    seen, gathered = np.zeros((len(distance), whole // 8 + 1), np.uint8), np.zeros(len(distance))
    keys, entries = np.empty(4096 + whole), np.empty(4096 + whole, np.int64)
    for place in range(whole):
        size = _push(keys, entries, size, link, support[place] << 20 | place)
    while size:
        level, node, place = keys[0], entries[0] >> 20, entries[0] & 0xFFFFF
        size = _drop_first(keys, entries, size)
        if level >= distance[node] or seen[node, place >> 3] >> (place & 7) & 1:
            continue
        seen[node, place >> 3] |= 1 << (place & 7)
        gathered[node] += 1.0 if place == whole else mass[place]
        if gathered[node] >= 1 - 1e-9:
            distance[node], place = level, whole
        if size + starts[node + 1] - starts[node] + 4 > len(keys):
            room = 2 * (size + starts[node + 1] - starts[node] + 4)
            keys, entries = (
                np.append(keys, np.empty(room)),
                np.append(entries, np.empty(room, np.int64)),
            )
        for arc in range(starts[node], starts[node + 1]):
            tail, further = np.int64(tails[arc]), level + lengths[arc]
            if further < distance[tail] and not seen[tail, place >> 3] >> (place & 7) & 1:
                size = _push(keys, entries, size, further, tail << 20 | place)
