"""Turns drawn sets into a `Coverage`, in which equal small sets are one item."""

import numpy as np

from msm_core.problems.arcs import bucket
from msm_core.problems.cascades.drawn import CHILD, HUB, PLAIN
from msm_core.problems.cascades.randomness import scramble
from msm_core.problems.coverage import Coverage
from msm_core.problems.groups import Groups
from msm_core.runtime.threads import kernel, spread

LARGEST_REPEAT = 8
"""The most nodes in a set that is checked for duplicates. Larger sets are seldom drawn twice."""


def assemble(
    sets: np.ndarray, members: np.ndarray, weights: np.ndarray, groups: Groups
) -> Coverage:
    """Covering set i counts its roots' people `weights[i]` times. `drawn` explains the arrays."""
    slots, amounts, width = groups.slots, groups.amounts, len(groups.total_weights)
    offsets = np.concatenate([[0], np.cumsum(sets[:, 0], dtype=np.int64)])
    item_of, children = _number_items(sets, offsets, members)
    copies = bucket(item_of, int(item_of.max()) + 1)
    jobs = [
        lambda: _by_node(offsets, members, *copies, len(slots)),
        lambda: _shares(sets, offsets, members, *copies, weights, slots, amounts, width),
    ]
    covers, shares = spread(lambda job: job(), jobs)
    return Coverage._make((*covers, *shares, children))


@kernel
def _number_items(
    sets: np.ndarray, offsets: np.ndarray, members: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Numbers the hubs, then the children, then the rest. Sets with one hash share a number."""
    kinds, small = np.zeros(3, np.int64), 0
    for row in range(len(sets)):
        kinds[sets[row, 2]] += 1
        small += sets[row, 2] == PLAIN and sets[row, 0] <= LARGEST_REPEAT
    hub, child, plain = 0, kinds[HUB], kinds[HUB] + kinds[CHILD]
    children, item_of = np.full(kinds[HUB] + 1, plain), np.empty(len(sets), np.int32)
    capacity = small + small // 2 + 1
    hashes, numbers = np.zeros(capacity, np.uint64), np.empty(capacity, np.int32)
    for row in range(len(sets)):
        if sets[row, 2] == HUB:
            item_of[row], children[hub] = hub, child
            hub += 1
        elif sets[row, 2] == CHILD:
            item_of[row] = child
            child += 1
        elif sets[row, 0] > LARGEST_REPEAT:
            item_of[row] = plain
            plain += 1
        else:
            code = np.uint64(0)
            for place in range(offsets[row], offsets[row + 1]):
                code += scramble(np.uint64(0), members[place])
            cell = int(np.int64(code >> np.uint64(33))) * capacity >> 31
            while hashes[cell] and hashes[cell] != code:
                cell = cell + 1 if cell + 1 < capacity else 0
            if not hashes[cell]:
                hashes[cell], numbers[cell] = code, plain
                plain += 1
            item_of[row] = numbers[cell]
    return item_of, children


@kernel
def _by_node(
    offsets: np.ndarray, members: np.ndarray, firsts: np.ndarray, rows: np.ndarray, size: int
) -> tuple[np.ndarray, np.ndarray]:
    starts = np.zeros(size + 2, np.int64)
    for item in range(len(firsts) - 1):
        row = rows[firsts[item]]
        for place in range(offsets[row], offsets[row + 1]):
            starts[members[place] + 2] += 1
    for node in range(size):
        starts[node + 2] += starts[node + 1]
    items = np.empty(starts[-1], np.int32)
    for item in range(len(firsts) - 1):
        row = rows[firsts[item]]
        for place in range(offsets[row], offsets[row + 1]):
            items[starts[members[place] + 1]] = item
            starts[members[place] + 1] += 1
    return starts[:-1], items


@kernel
def _shares(
    sets: np.ndarray,
    offsets: np.ndarray,
    members: np.ndarray,
    firsts: np.ndarray,
    rows: np.ndarray,
    set_weights: np.ndarray,
    node_slots: np.ndarray,
    amounts: np.ndarray,
    width: int,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    most = 0
    for row in range(len(sets)):
        most += min(width, sets[row, 1] * node_slots.shape[1])
    shares = np.zeros(len(firsts), np.int32)
    slots, weights = np.empty(most, np.int32), np.empty(most)
    where, count = np.full(width, -1), 0
    for item in range(len(firsts) - 1):
        for copy in range(firsts[item], firsts[item + 1]):
            row = rows[copy]
            for place in range(offsets[row], offsets[row] + sets[row, 1]):
                for column in range(node_slots.shape[1]):
                    slot = node_slots[members[place], column]
                    if slot < 0:
                        continue
                    if where[slot] < shares[item]:
                        where[slot], slots[count], weights[count] = count, slot, 0
                        count += 1
                    weights[where[slot]] += set_weights[row] * amounts[members[place], column]
        shares[item + 1] = count
    return shares, slots[:count].copy(), weights[:count].copy()
