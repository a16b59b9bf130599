"""The arrays that `components`, `separate_worlds` and `shared_worlds` return.

Each of them draws sets of nodes. Seeding any member of a set would activate the set's *roots*.
A `Draw` is `(sets, members, alone)`. `sets` has three numbers for each set: its size, how many of
its first members are roots, and its kind. `members` lists the sets one after another. A root that
no other node would activate gets no set, and is counted in `alone[root]`.
"""

import numpy as np

from msm_core.runtime.threads import inlined, kernel

PLAIN, HUB, CHILD = 0, 1, 2
"""The kinds of set. Any member of a hub also activates the roots of the children that follow it."""
Draw = tuple[np.ndarray, np.ndarray, np.ndarray]


@kernel
def with_room(array: np.ndarray, length: int) -> np.ndarray:
    """The array, or a longer copy if it is shorter than this."""
    if length <= len(array):
        return array
    larger = np.empty(2 * length, np.int32)
    for place in range(len(array)):
        larger[place] = array[place]
    return larger


@inlined
def note_set(sets: np.ndarray, count: int, size: int, roots: int, kind: int) -> int:
    """Describes one more set after the first `count`, and returns the new count."""
    sets[3 * count], sets[3 * count + 1], sets[3 * count + 2] = size, roots, kind
    return count + 1
