"""Samples directed worlds, in each of which every node is a root.

If cascades are large, listing all the nodes that reach each root takes quadratic space. But most
large cascades pass through one strong component, in which a *pivot* is chosen. The nodes that reach
the pivot are stored once, as the *hub*. A root that the pivot reaches gets a *child* set, which
lists only those of its ancestors that are not in the hub.
"""

from typing import NamedTuple

import numpy as np

from msm_core.problems.cascades.drawn import CHILD, HUB, PLAIN, Draw, note_set, with_room
from msm_core.problems.cascades.randomness import scramble
from msm_core.problems.cascades.skipping import Backward, live_tails
from msm_core.runtime.threads import inlined, kernel

SMALLEST_HUB = 8
"""The fewest nodes that must reach the pivot, and be reached from it, for a hub to be stored.
A hub saves about the product of the two counts in members, which is little below this."""


class _Lists(NamedTuple):
    """Node v's neighbors are `ends[starts[v]:starts[v + 1]]`."""

    starts: np.ndarray
    ends: np.ndarray


@kernel
def _live_graph(backward: Backward, world: np.uint64) -> tuple[_Lists, _Lists]:
    """One world's live arcs into each node, and out of it."""
    size = len(backward.starts) - 1
    into, tails = np.zeros(size + 1, np.int64), np.empty(len(backward.tails), np.int32)
    out, count = np.zeros(size + 2, np.int64), 0
    for node in range(size):
        count = live_tails(backward, node, world, tails, count)
        into[node + 1] = count
    # A counting sort by tail, as in `bucket`.
    for arc in range(count):
        out[tails[arc] + 2] += 1
    for node in range(size):
        out[node + 2] += out[node + 1]
    heads = np.empty(count, np.int32)
    for node in range(size):
        for arc in range(into[node], into[node + 1]):
            heads[out[tails[arc] + 1]] = node
            out[tails[arc] + 1] += 1
    return _Lists(into, tails), _Lists(out, heads)


@inlined
def _pivot(into: _Lists, out: _Lists) -> int:
    """The node with the most paths of two arcs through it."""
    pivot = most = 0
    for node in range(len(into.starts) - 1):
        entering = into.starts[node + 1] - into.starts[node]
        paths = entering * (out.starts[node + 1] - out.starts[node])
        if paths > most:
            pivot, most = node, paths
    return pivot


@inlined
def _search(arcs: _Lists, root: int, marks: np.ndarray, mark: int, found: np.ndarray) -> int:
    """Lists in `found` the nodes that `root` reaches, gives them `mark`, and returns their count.

    Nodes with this mark or a higher one are not entered, so a higher mark starts a new search.
    """
    starts, ends = arcs
    found[0], marks[root] = root, max(mark, marks[root])
    done, count = 0, 1
    while done < count:
        for arc in range(starts[found[done]], starts[found[done] + 1]):
            if marks[ends[arc]] < mark:
                marks[ends[arc]], found[count] = mark, ends[arc]
                count += 1
        done += 1
    return count


@inlined
def _roots_first(hub: np.ndarray, is_root: np.ndarray, members: np.ndarray) -> int:
    """Copies the hub to `members` with its roots first, and returns the number of roots."""
    roots, others = 0, 0
    for node in hub:
        members[roots if is_root[node] else len(hub) - 1 - others] = node
        roots, others = roots + is_root[node], others + 1 - is_root[node]
    return roots


@kernel
def shared_worlds(backward: Backward, most: int, key: np.uint64, first: int, last: int) -> Draw:
    """The sets of the worlds `first` to `last`. Gives up after `most` members."""
    size = len(backward.starts) - 1
    sets, members = np.empty(0, np.int32), np.empty(0, np.int32)
    alone, found = np.zeros(size, np.int32), np.empty(size, np.int32)
    count = used = 0
    in_hub = size + 1  # Above every root's own mark, so that a child's search stays out of the hub.
    for number in range(first, last):
        into, out = _live_graph(backward, scramble(key, number))
        pivot = _pivot(into, out)
        downstream, child_marks = np.zeros(size, np.int32), np.zeros(size, np.int32)
        below = _search(out, pivot, downstream, 1, found)
        above = _search(into, pivot, child_marks, in_hub, found)
        sets, members = with_room(sets, 3 * (count + size)), with_room(members, used + above)
        if min(above, below) < SMALLEST_HUB:
            downstream[:] = 0
        else:
            roots = _roots_first(found[:above], downstream, members[used:])
            used += above
            count = note_set(sets, count, above, roots, HUB)

        plain_marks = np.zeros(size, np.int32)
        for root in range(size):
            if downstream[root] and child_marks[root] == in_hub:
                continue  # It is one of the hub's own roots.
            marks = child_marks if downstream[root] else plain_marks
            length = _search(into, root, marks, root + 1, found)
            if length == 1 and not downstream[root]:
                alone[root] += 1
                continue
            if used + length > len(members):
                members = with_room(members, used + length)
            for place in range(length):
                members[used + place] = found[place]
            used += length
            count = note_set(sets, count, length, 1, CHILD if downstream[root] else PLAIN)
            if used > most:
                return sets[: 3 * count].copy(), members[:used].copy(), alone
    return sets[: 3 * count].copy(), members[:used].copy(), alone
