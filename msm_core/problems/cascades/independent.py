"""The independent cascade (Kempe et al. 2003): each arc is live with its own probability."""

from typing import NamedTuple

import numpy as np
from numba import uint64

from msm_core.problems.arcs import bucket, visit
from msm_core.problems.cascades.randomness import scramble, uniform

STEEPEST = 0.75
"""With a higher rate than this, flipping a coin for each arc is quicker than throwing darts."""
ARCS_A_THROW = 512
"""Longer lists get their darts in several throws, so that a throw's floor does not underflow."""


class Arcs(NamedTuple):
    """An arc is live if a dart hits it, where darts fall on it at the rate -ln(1 - p).

    So the work goes with the live arcs and not with all. A node's darts fall at the highest rate
    in its list, and count with the arc's `keep` share of that; `even` says that every share is 1.
    They are thrown until a product of uniform numbers falls to the node's floor, which makes
    their number Poisson (Knuth 1969). A floor of 0 asks for coins, and `keep` then holds p.
    """

    starts: np.ndarray
    ends: np.ndarray
    keep: np.ndarray
    floors: np.ndarray
    even: bool

    def pass_on(
        self, node: int, world: np.uint64, mark: int, marks: np.ndarray, found: np.ndarray, end: int
    ) -> int:
        first, last = uint64(self.starts[uint64(node)]), uint64(self.starts[uint64(node + 1)])
        floor, length = self.floors[uint64(node)], last - first
        if floor == 0:
            live = uint64(end)
            for arc in range(first, last):
                found[live] = self.ends[arc]
                live += uint64(uniform(world, arc) <= self.keep[arc])
            for place in range(uint64(end), live):
                end = visit(found[place], mark, marks, found, end)
            return end
        number = (np.int64(node) + 1) << 32
        for _ in range(np.int64(length) // ARCS_A_THROW + 1):
            product = 1.0
            while True:
                # The high half of the bits is the uniform number, and the low half aims the dart.
                bits, number = scramble(world, number), number + 2
                product *= (np.int64(bits >> uint64(32)) + 0.5) * 2.0**-32
                if product <= floor:
                    break
                arc = first + ((bits & uint64(0xFFFFFFFF)) * length >> uint64(32))
                if self.even or uniform(world, number - 1) <= self.keep[arc]:
                    end = visit(self.ends[arc], mark, marks, found, end)
        return end


def fitted(heads: np.ndarray, chance: np.ndarray) -> tuple[np.ndarray, tuple[str, ...]]:
    return chance, ()


def along(tails: np.ndarray, heads: np.ndarray, chance: np.ndarray, size: int) -> Arcs:
    starts, order = bucket(tails, size)
    ends, lengths = heads[order].view(np.uint32), np.diff(starts)
    with np.errstate(divide="ignore", invalid="ignore"):
        if even := chance.min(initial=1) >= chance.max(initial=0):
            keep, top = chance, np.full(size, -np.log1p(-chance.max(initial=0)))
        else:
            keep, top = chance[order], np.zeros(size)
            rates = -np.log1p(-keep)
            top[lengths > 0] = np.maximum.reduceat(rates, starts[:-1][lengths > 0])
            tops = np.repeat(top, lengths)
            keep = np.where((tops > STEEPEST) | (tops == 0), keep, rates / tops)
            even = bool(((keep == 1) | (tops > STEEPEST)).all())
        floors = np.exp(-top * lengths / (lengths // ARCS_A_THROW + 1))
    return Arcs(starts, ends, keep, np.where(top > STEEPEST, 0, floors), bool(even))


def against(tails: np.ndarray, heads: np.ndarray, chance: np.ndarray, size: int) -> Arcs:
    return along(heads, tails, chance, size)
