"""Kernels that draw sets of nodes, any one of which would activate the set's *roots*.

Each returns `(sets, members, alone)`. A row of `sets` has a set's size, how many of its leading
members are roots, and its kind. A root that only activates itself is counted in `alone` instead.
"""

import numpy as np

from msm_core.problems.cascades.live_arcs import Arcs, live_ends, scramble
from msm_core.threads import inlined, kernel

PLAIN, HUB, CHILD = 0, 1, 2
SMALLEST_HUB = 8
Draw = tuple[np.ndarray, np.ndarray, np.ndarray]


@kernel
def _with_room(array: np.ndarray, length: int) -> np.ndarray:
    if length <= len(array):
        return array
    larger = np.empty(2 * length, np.int32)
    for place in range(len(array)):
        larger[place] = array[place]
    return larger


@inlined
def _note(sets: np.ndarray, count: int, size: int, roots: int, kind: int) -> int:
    sets[3 * count], sets[3 * count + 1], sets[3 * count + 2] = size, roots, kind
    return count + 1


@inlined
def _leader(parent: np.ndarray, node: int) -> int:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@kernel
def components(
    edges: Arcs,
    sources: np.ndarray,
    targets: np.ndarray,
    size: int,
    key: np.uint64,
    first: int,
    last: int,
) -> Draw:
    """The components of undirected worlds; `edges` has the numbers of all edges in one list."""
    live = np.empty(len(sources), np.int32)
    sets, members = np.empty(0, np.int32), np.empty(0, np.int32)
    alone = np.full(size, last - first, np.int32)
    parent, touched = np.full(size, -1, np.int32), np.empty(size, np.int32)
    weight, cursor = np.empty(size, np.int32), np.empty(size, np.int64)
    count = used = 0
    for number in range(first, last):
        seen = 0
        for edge in live[: live_ends(edges, 0, scramble(key, number), live, 0)]:
            for node in (sources[edge], targets[edge]):
                if parent[node] < 0:
                    parent[node], weight[node], touched[seen] = node, 1, node
                    seen += 1
            small, large = _leader(parent, sources[edge]), _leader(parent, targets[edge])
            if small != large:
                if weight[small] > weight[large]:
                    small, large = large, small
                parent[small] = large
                weight[large] += weight[small]
        sets, members = _with_room(sets, 3 * (count + seen)), _with_room(members, used + seen)
        for node in touched[:seen]:
            if parent[node] == node:
                cursor[node] = used
                used += weight[node]
                count = _note(sets, count, weight[node], weight[node], PLAIN)
        for node in touched[:seen]:
            leader = _leader(parent, node)
            members[cursor[leader]] = node
            cursor[leader] += 1
            alone[node] -= 1
        for node in touched[:seen]:
            parent[node] = -1
    return sets[: 3 * count].copy(), members[:used].copy(), alone


@kernel
def reverse_reachable(
    backward: Arcs, roots: np.ndarray, repeats: np.ndarray, key: np.uint64
) -> Draw:
    """For each root, the nodes that reach it in `repeats` worlds of its own."""
    size = len(backward.stride)
    tails = np.empty(size, np.int32)
    sets, members = np.empty(3 * repeats.sum(), np.int32), np.empty(0, np.int32)
    alone, inside, queue = (
        np.zeros(size, np.int32),
        np.zeros(size, np.bool_),
        np.empty(size, np.int32),
    )
    count = used = 0
    for place, root in enumerate(roots):
        for number in range(repeats[place]):
            world = scramble(scramble(key, root), number)
            queue[0], inside[root] = root, True
            done, end = 0, 1
            while done < end:
                for arc in range(live_ends(backward, queue[done], world, tails, 0)):
                    if not inside[tails[arc]]:
                        inside[tails[arc]], queue[end] = True, tails[arc]
                        end += 1
                done += 1
            for done in range(end):
                inside[queue[done]] = False
            if end == 1:
                alone[root] += 1
                continue
            if used + end > len(members):
                members = _with_room(members, used + end)
            for done in range(end):
                members[used + done] = queue[done]
            used += end
            count = _note(sets, count, end, 1, PLAIN)
    return sets[: 3 * count].copy(), members[:used].copy(), alone


@kernel
def _live_graph(backward: Arcs, world: np.uint64) -> tuple[np.ndarray, ...]:
    """One world's live arcs, listed by head and then by tail."""
    size = len(backward.stride)
    into, live = np.zeros(size + 1, np.int64), np.empty(len(backward.ends), np.int32)
    out, count = np.zeros(size + 2, np.int64), 0
    for node in range(size):
        count = live_ends(backward, node, world, live, count)
        into[node + 1] = count
    for arc in range(count):
        out[live[arc] + 2] += 1
    for node in range(size):
        out[node + 2] += out[node + 1]
    heads = np.empty(count, np.int32)
    for node in range(size):
        for arc in range(into[node], into[node + 1]):
            heads[out[live[arc] + 1]] = node
            out[live[arc] + 1] += 1
    return into, live, out, heads


@inlined
def _search(
    starts: np.ndarray, ends: np.ndarray, root: int, marks: np.ndarray, mark: int, queue: np.ndarray
) -> int:
    """Queues what `root` reaches, past nodes whose mark is at least `mark`, and marks it."""
    queue[0], marks[root] = root, max(mark, marks[root])
    done, end = 0, 1
    while done < end:
        for arc in range(starts[queue[done]], starts[queue[done] + 1]):
            if marks[ends[arc]] < mark:
                marks[ends[arc]], queue[end] = mark, ends[arc]
                end += 1
        done += 1
    return end


@kernel
def shared_worlds(backward: Arcs, key: np.uint64, first: int, last: int, most: int) -> Draw:
    """The nodes that reach each node, in directed worlds. Gives up after `most` members.

    Large cascades pass through one strong component. All that reach it make a hub. The nodes
    downstream are its children, and list only those that reach them but not the hub.
    """
    size = len(backward.stride)
    sets, members = np.empty(0, np.int32), np.empty(0, np.int32)
    alone, queue = np.zeros(size, np.int32), np.empty(size, np.int32)
    count = used = 0
    for number in range(first, last):
        into, tails, out, heads = _live_graph(backward, scramble(key, number))
        pivot = busiest = 0
        for node in range(size):
            paths = (into[node + 1] - into[node]) * (out[node + 1] - out[node])
            if paths > busiest:
                pivot, busiest = node, paths
        downstream, skip_hub = np.zeros(size, np.int32), np.zeros(size, np.int32)
        below = _search(out, heads, pivot, downstream, 1, queue)
        above = _search(into, tails, pivot, skip_hub, size + 1, queue)
        sets, members = _with_room(sets, 3 * (count + size)), _with_room(members, used + above)
        if min(above, below) < SMALLEST_HUB:
            downstream[:] = 0
        else:
            roots, rest = 0, above
            for node in queue[:above]:
                roots, rest = roots + downstream[node], rest - 1 + downstream[node]
                members[used + (roots - 1 if downstream[node] else rest)] = node
            used += above
            count = _note(sets, count, above, roots, HUB)
        marks = np.zeros(size, np.int32)
        for root in range(size):
            if not downstream[root]:
                end = _search(into, tails, root, marks, root + 1, queue)
            elif skip_hub[root] <= size:
                end = _search(into, tails, root, skip_hub, root + 1, queue)
            else:
                continue
            if end == 1 and not downstream[root]:
                alone[root] += 1
                continue
            if used + end > len(members):
                members = _with_room(members, used + end)
            for place in range(end):
                members[used + place] = queue[place]
            used += end
            count = _note(sets, count, end, 1, CHILD if downstream[root] else PLAIN)
            if used > most:
                return sets[: 3 * count].copy(), members[:used].copy(), alone
    return sets[: 3 * count].copy(), members[:used].copy(), alone
