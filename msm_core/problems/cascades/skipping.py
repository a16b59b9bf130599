"""The live arcs into a node under the independent cascade, each listed once.

The distance from one live arc to the next is geometric, so the dead arcs are skipped unread.
"""

from typing import NamedTuple

import numpy as np

from msm_core.problems.arcs import bucket
from msm_core.problems.cascades.randomness import uniform
from msm_core.runtime.threads import inlined


class Backward(NamedTuple):
    """Arcs by their head.

    A node's skips use the largest probability p among its arcs, and `stride` holds -1/ln(1 - p).
    An arc that a skip lands on is then live with the chance `keep`, which is 1 for all if `even`.
    """

    starts: np.ndarray
    tails: np.ndarray
    keep: np.ndarray
    stride: np.ndarray
    even: bool


def by_head(tails: np.ndarray, heads: np.ndarray, chance: np.ndarray, size: int) -> Backward:
    possible = chance > 0
    tails, heads, chance = tails[possible], heads[possible], chance[possible]
    starts, order = bucket(heads, size)
    top = np.full(size, 1e-300)
    np.maximum.at(top, heads, chance)
    keep = (chance / top[heads])[order]
    with np.errstate(divide="ignore"):
        return Backward(starts, tails[order], keep, -1 / np.log1p(-top), bool((keep == 1).all()))


@inlined
def live_tails(arcs: Backward, node: int, world: np.uint64, found: np.ndarray, count: int) -> int:
    """Appends the tails of the node's live arcs to `found[:count]`; returns the new count."""
    arc, stop, stride = arcs.starts[node], arcs.starts[node + 1], arcs.stride[node]
    while arc < stop:
        draw = uniform(world, 2 * arc)
        # 1 - x ≤ -ln x, so most nodes with few arcs are settled without the logarithm.
        if (1 - draw) * stride >= stop - arc:
            break
        skip = -np.log(draw) * stride
        if skip >= stop - arc:
            break
        arc += int(skip)
        if arcs.even or uniform(world, 2 * arc + 1) <= arcs.keep[arc]:
            found[count] = arcs.tails[arc]
            count += 1
        arc += 1
    return count
