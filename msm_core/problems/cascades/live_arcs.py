"""Random live-edge graphs ("worlds"), drawn one node at a time.

A node's live arcs are a pure function of the world's key and the node. So a world needs no
storage, is the same from whichever node it is explored, and on whichever thread.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from msm_core.problems.arcs import bucket
from msm_core.threads import inlined


class Arcs(NamedTuple):
    """Adjacency lists that are walked in geometric skips.

    The skips use the largest probability in a node's list, of which `stride` holds
    -1/ln(1 - p). An arc that is hit is live with its `keep` share of that probability.
    """

    starts: np.ndarray
    ends: np.ndarray
    keep: np.ndarray
    stride: np.ndarray
    even: bool


def arcs_from(origins: np.ndarray, ends: np.ndarray, chance: np.ndarray, size: int) -> Arcs:
    """Lists `ends` by their origin."""
    possible = chance > 0
    origins, ends, chance = origins[possible], ends[possible], chance[possible]
    starts, order = bucket(origins, size)
    top = np.full(size, 1e-300)
    np.maximum.at(top, origins, chance)
    keep = (chance / top[origins])[order]
    with np.errstate(divide="ignore"):
        return Arcs(starts, ends[order], keep, -1 / np.log1p(-top), bool((keep == 1).all()))


@inlined
def scramble(key: np.uint64, number: int) -> np.uint64:
    """The `number`-th output of the SplitMix64 generator that starts at `key`."""
    bits = uint64(key) + uint64(number + 1) * uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> uint64(27))) * uint64(0x94D049BB133111EB)
    return bits ^ (bits >> uint64(31))


@inlined
def uniform(key: np.uint64, number: int) -> float:
    """That output as a number in (0, 1]."""
    return (np.int64(scramble(key, number) >> uint64(11)) + 1) * 2.0**-53


@inlined
def live_ends(arcs: Arcs, node: int, world: np.uint64, found: np.ndarray, count: int) -> int:
    """Appends the ends of the node's live arcs to `found[:count]`, and returns the new count."""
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
            found[count] = arcs.ends[arc]
            count += 1
        arc += 1
    return count
