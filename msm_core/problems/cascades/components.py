"""Samples undirected worlds, where a seed activates exactly its connected component."""

import numpy as np

from msm_core.problems.cascades.drawn import PLAIN, Draw, note_set, with_room
from msm_core.problems.cascades.randomness import scramble
from msm_core.problems.cascades.skipping import Backward, live_tails
from msm_core.runtime.threads import inlined, kernel


@inlined
def _find(parent: np.ndarray, node: int) -> int:
    """The representative of the node's component: a union-find lookup with path halving."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@inlined
def _union(parent: np.ndarray, sizes: np.ndarray, one: int, other: int) -> None:
    small, large = _find(parent, one), _find(parent, other)
    if small != large:
        if sizes[small] > sizes[large]:
            small, large = large, small
        parent[small] = large
        sizes[large] += sizes[small]


@kernel
def components(
    edges: Backward,
    sources: np.ndarray,
    targets: np.ndarray,
    size: int,
    key: np.uint64,
    first: int,
    last: int,
) -> Draw:
    """The components of the worlds `first` to `last`. Node 0 of `edges` has all the edges."""
    sets, members = np.empty(0, np.int32), np.empty(0, np.int32)
    alone = np.full(size, last - first, np.int32)
    live = np.empty(len(sources), np.int32)
    # A union-find forest over the nodes that have a live edge; the others have parent -1.
    parent, sizes = np.full(size, -1, np.int32), np.empty(size, np.int32)
    linked, next_place = np.empty(size, np.int32), np.empty(size, np.int64)
    count = used = 0
    for number in range(first, last):
        seen = 0
        for edge in live[: live_tails(edges, 0, scramble(key, number), live, 0)]:
            for node in (sources[edge], targets[edge]):
                if parent[node] < 0:
                    parent[node], sizes[node], linked[seen] = node, 1, node
                    seen += 1
            _union(parent, sizes, sources[edge], targets[edge])

        # Each component gets a slice of `members`, which its nodes then fill.
        sets, members = with_room(sets, 3 * (count + seen)), with_room(members, used + seen)
        for node in linked[:seen]:
            if parent[node] == node:
                next_place[node] = used
                used += sizes[node]
                count = note_set(sets, count, sizes[node], sizes[node], PLAIN)
        for node in linked[:seen]:
            component = _find(parent, node)
            members[next_place[component]] = node
            next_place[component] += 1
            alone[node] -= 1
        for node in linked[:seen]:
            parent[node] = -1
    return sets[: 3 * count].copy(), members[:used].copy(), alone
