"""The form in which the three ways of sampling hand over what they drew.

Each draws sets of nodes, any one of which would activate the set's *roots*. A `Draw` is
`(sets, members, alone)`. `sets` has three numbers for each set: its size, how many of its leading
members are roots, and its kind. `members` has the sets one after another. A root that only
activates itself makes no set, and is counted in `alone[root]`.
"""

import numpy as np

from msm_core.runtime.threads import inlined, kernel

PLAIN, HUB, CHILD = 0, 1, 2
"""The kinds. A child's roots are also activated by any member of the hub before it."""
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
