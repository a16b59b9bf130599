"""Reverse Dijkstra searches that stop wherever they do not shorten a distance.

`tails[starts[u]:starts[u + 1]]` are the nodes with an arc to u, and `lengths` the arcs' lengths.
Stopping is sound because `distance` rises by at most its length along an arc.

The heap is 4-ary, and lies in the first `size` places of `keys` and `entries`. A node whose
distance falls is pushed again, and its outdated entry is skipped.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from msm_core.runtime.threads import bare, inlined, kernel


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
    # Infinite keys past the end give every parent four children, which saves a branch.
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


class Arcs(NamedTuple):
    starts: np.ndarray
    tails: np.ndarray
    lengths: np.ndarray


class Scratch(NamedTuple):
    """A heap with room for all arcs and sources, and a list with room for all nodes."""

    keys: np.ndarray
    entries: np.ndarray
    nodes: np.ndarray


class Counting(NamedTuple):
    """A node counts its `worth` now. Once closer, it counts 1 / distance, or 1 if `covering`."""

    slots: np.ndarray
    amounts: np.ndarray
    worth: np.ndarray
    covering: bool


@bare
def search(
    arcs: Arcs, distance: np.ndarray, sources: np.ndarray, level: float, most: int, scratch: Scratch
) -> tuple[int, int]:
    """Puts the sources at distance `level`, and lists the `most` nearest nodes that come closer.

    Returns their number, and the size of the heap, which has any others that were changed.
    """
    (starts, tails, lengths), (keys, entries, nodes) = arcs, scratch
    count = size = np.int64(0)
    for source in sources:
        if level < distance[source]:
            distance[source], size = level, _push(keys, entries, size, level, source)
    while size and count < most:
        level, node = keys[0], uint64(entries[0])
        size = _drop_first(keys, entries, size)
        if level > distance[node]:
            continue
        nodes[count], count = node, count + 1
        for arc in range(uint64(starts[node]), uint64(starts[node + uint64(1)])):
            tail, further = uint64(tails[arc]), level + lengths[arc]
            if further < distance[tail]:
                distance[tail], size = further, _push(keys, entries, size, further, tails[arc])
    return int(count), int(size)


@inlined
def _count(
    counting: Counting, nodes: np.ndarray, at: np.ndarray, sign: int, sums: np.ndarray
) -> None:
    """Adds to `sums` what the nodes gain at the distances `at`, times `sign`."""
    slots, amounts, worth, covering = counting
    for node in nodes:
        step = sign * max((1.0 if covering else 1 / at[node]) - worth[node], 0.0)
        for column in range(slots.shape[1]):
            if slots[node, column] >= 0:
                sums[uint64(slots[node, column])] += step * amounts[node, column]


@inlined
def _restore(trial: np.ndarray, distance: np.ndarray, nodes: np.ndarray) -> None:
    for node in nodes:
        trial[node] = distance[node]


@bare
def gains(
    arcs: Arcs,
    distance: np.ndarray,
    counting: Counting,
    link: float,
    batch: np.ndarray,
    result: np.ndarray,
    trial: np.ndarray,
    scratch: Scratch,
) -> None:
    """Adds the batch's gains to `result`. `trial` is a copy of `distance`, and is left so."""
    for row in range(len(batch)):
        count, _ = search(arcs, trial, batch[row : row + 1], link, len(trial), scratch)
        _count(counting, scratch.nodes[:count], trial, 1, result[row])
        _restore(trial, distance, scratch.nodes[:count])


@bare
def cluster(
    arcs: Arcs, most: int, centers: np.ndarray, trial: np.ndarray, scratch: Scratch
) -> None:
    """A node with no cluster starts one, and adds those of its `most` nearest that have none.

    Writes each node's cluster center to `centers`, which must be all -1. `trial` must be infinite.
    """
    for center in range(len(centers)):
        if centers[center] < 0:
            centers[center] = center
            count, size = search(arcs, trial, centers[center : center + 1], 0.0, most, scratch)
            for node in scratch.nodes[:count]:
                trial[node], centers[node] = np.inf, center if centers[node] < 0 else centers[node]
            for node in scratch.entries[:size]:
                trial[node] = np.inf


@bare
def ceilings(
    arcs: Arcs,
    distance: np.ndarray,
    counting: Counting,
    link: float,
    bounds: np.ndarray,
    members: np.ndarray,
    near: int,
    result: np.ndarray,
    trials: np.ndarray,
    scratch: Scratch,
    own_scratch: Scratch,
) -> None:
    """Upper bounds on the gains in the clusters `members[bounds[i]:bounds[i + 1]]`.

    A member gains no more than its whole cluster would. That bound is loosest near the member, so
    its `near` nearest nodes count at their true distances. `trials` has two copies of `distance`.
    """
    together, alone = trials[0], trials[1]
    for place in range(len(bounds) - 1):
        own = members[bounds[place] : bounds[place + 1]]
        count, _ = search(arcs, together, own, link, len(distance), scratch)
        _count(counting, scratch.nodes[:count], together, 1, result[own[0]])
        for at in range(len(own) - 1, -1, -1):
            for slot in range(result.shape[1]):
                result[own[at], slot] = result[own[0], slot]
            found, size = search(arcs, alone, own[at : at + 1], link, near, own_scratch)
            _count(counting, own_scratch.nodes[:found], together, -1, result[own[at]])
            _count(counting, own_scratch.nodes[:found], alone, 1, result[own[at]])
            _restore(alone, distance, own_scratch.nodes[:found])
            _restore(alone, distance, own_scratch.entries[:size])
        _restore(together, distance, scratch.nodes[:count])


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
    """Lowers each node's distance to the radius in which fractional picks sum to 1.

    One heap runs the searches of all picks. An entry packs a node and, in its low 20 bits, a place
    in `support`. Once a node's sum is 1, it passes on one whole pick, at the place `whole`.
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
            keys = np.append(keys, np.empty(room))
            entries = np.append(entries, np.empty(room, np.int64))
        for arc in range(starts[node], starts[node + 1]):
            tail, further = np.int64(tails[arc]), level + lengths[arc]
            if further < distance[tail] and not seen[tail, place >> 3] >> (place & 7) & 1:
                size = _push(keys, entries, size, further, tail << 20 | place)
