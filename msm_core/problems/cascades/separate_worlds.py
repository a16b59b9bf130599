"""Reverse-reachable sets (Borgs et al. 2014): each root is observed in worlds of its own."""

import numpy as np

from msm_core.problems.cascades.drawn import PLAIN, Draw, note_set, with_room
from msm_core.problems.cascades.randomness import scramble
from msm_core.problems.cascades.skipping import Backward, live_tails
from msm_core.runtime.threads import kernel


@kernel
def separate_worlds(
    backward: Backward, roots: np.ndarray, repeats: np.ndarray, key: np.uint64
) -> Draw:
    """For each root, the nodes that reach it in each of its `repeats` worlds."""
    size = len(backward.starts) - 1
    sets, members = np.empty(3 * repeats.sum(), np.int32), np.empty(0, np.int32)
    alone, inside = np.zeros(size, np.int32), np.zeros(size, np.bool_)
    queue, tails = np.empty(size, np.int32), np.empty(size, np.int32)
    count = used = 0
    for place, root in enumerate(roots):
        for number in range(repeats[place]):
            world = scramble(scramble(key, root), number)
            queue[0], inside[root] = root, True
            done, end = 0, 1
            while done < end:
                for arc in range(live_tails(backward, queue[done], world, tails, 0)):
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
                members = with_room(members, used + end)
            for done in range(end):
                members[used + done] = queue[done]
            used += end
            count = note_set(sets, count, end, 1, PLAIN)
    return sets[: 3 * count].copy(), members[:used].copy(), alone
