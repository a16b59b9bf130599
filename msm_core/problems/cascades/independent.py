"""The independent cascade (Kempe et al. 2003): each arc is live with its own probability."""

from typing import NamedTuple

import numpy as np

from msm_core.problems.arcs import bucket
from msm_core.problems.cascades.randomness import as_odds, coin_flips, scramble, uniform

INDEPENDENT = True


class Backward(NamedTuple):
    """Arcs by their head, which are walked in geometric skips.

    The skips use the largest probability in a node's list, of which `stride` holds
    -1/ln(1 - p). An arc that is hit is live with its `keep` share of that probability, and
    `even` says that every share is 1.
    """

    starts: np.ndarray
    tails: np.ndarray
    keep: np.ndarray
    stride: np.ndarray
    even: bool

    def live_tails(self, node: int, world: np.uint64, found: np.ndarray, count: int) -> int:
        arc, stop, stride = self.starts[node], self.starts[node + 1], self.stride[node]
        while arc < stop:
            draw = uniform(world, 2 * arc)
            # 1 - x ≤ -ln x, so most nodes with few arcs are settled without the logarithm.
            if (1 - draw) * stride >= stop - arc:
                break
            skip = -np.log(draw) * stride
            if skip >= stop - arc:
                break
            arc += int(skip)
            if self.even or uniform(world, 2 * arc + 1) <= self.keep[arc]:
                found[count] = self.tails[arc]
                count += 1
            arc += 1
        return count


class Forward(NamedTuple):
    """Arcs by their tail, with their probabilities as `odds`."""

    starts: np.ndarray
    heads: np.ndarray
    odds: np.ndarray

    def live_worlds(self, arc: int, block: np.uint64) -> np.uint64:
        return coin_flips(scramble(block, arc), self.odds[arc])


def backward(tails: np.ndarray, heads: np.ndarray, chance: np.ndarray, size: int) -> Backward:
    possible = chance > 0
    tails, heads, chance = tails[possible], heads[possible], chance[possible]
    starts, order = bucket(heads, size)
    top = np.full(size, 1e-300)
    np.maximum.at(top, heads, chance)
    keep = (chance / top[heads])[order]
    with np.errstate(divide="ignore"):
        return Backward(starts, tails[order], keep, -1 / np.log1p(-top), bool((keep == 1).all()))


def forward(tails: np.ndarray, heads: np.ndarray, chance: np.ndarray, size: int) -> Forward:
    starts, order = bucket(tails, size)
    return Forward(starts, heads[order], as_odds(chance[order]))
