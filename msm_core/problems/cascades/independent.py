"""The independent cascade (Kempe et al. 2003): each arc is live with its own probability."""

from typing import NamedTuple

import numpy as np
from numba import uint64

from msm_core.problems.arcs import bucket, visit
from msm_core.problems.cascades.randomness import scramble, uniform

HIGHEST_RATE = 0.75
"""The most expected events per arc, reached at p = 0.53. Each event takes one or two random
numbers, so at higher rates it is cheaper to flip one coin for each arc."""
ARCS_A_BATCH = 512
"""The most arcs in one Poisson draw, so that its cutoff of exp(-rate × arcs) cannot underflow."""


class Arcs(NamedTuple):
    """An arc is live if it gets an event of a Poisson process with the rate -ln(1 - p).

    So the work is proportional to the live arcs. A node's events are drawn at the highest rate
    among its arcs, and then thinned: an arc keeps one with the chance `keep`, which is 1 for all
    if `even`. Events are drawn until a product of uniform numbers falls to the node's cutoff
    (Knuth 1969). A node with the cutoff 0 flips a coin for each arc, and `keep` then holds p.
    """

    starts: np.ndarray
    ends: np.ndarray
    keep: np.ndarray
    cutoffs: np.ndarray
    even: bool

    def pass_on(
        self, node: int, world: np.uint64, mark: int, marks: np.ndarray, found: np.ndarray, end: int
    ) -> int:
        first, last = uint64(self.starts[uint64(node)]), uint64(self.starts[uint64(node + 1)])
        cutoff, length = self.cutoffs[uint64(node)], last - first
        if cutoff == 0:
            live = uint64(end)
            for arc in range(first, last):
                found[live] = self.ends[arc]
                live += uint64(uniform(world, arc) <= self.keep[arc])
            for place in range(uint64(end), live):
                end = visit(found[place], mark, marks, found, end)
            return end
        number = (np.int64(node) + 1) << 32
        for _ in range(np.int64(length) // ARCS_A_BATCH + 1):
            product = 1.0
            while True:
                # The high 32 bits give the uniform number, and the low 32 choose the event's arc.
                bits, number = scramble(world, number), number + 2
                product *= (np.int64(bits >> uint64(32)) + 0.5) * 2.0**-32
                if product <= cutoff:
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
            keep = np.where((tops > HIGHEST_RATE) | (tops == 0), keep, rates / tops)
            even = bool(((keep == 1) | (tops > HIGHEST_RATE)).all())
        cutoffs = np.exp(-top * lengths / (lengths // ARCS_A_BATCH + 1))
    return Arcs(starts, ends, keep, np.where(top > HIGHEST_RATE, 0, cutoffs), bool(even))


def against(tails: np.ndarray, heads: np.ndarray, chance: np.ndarray, size: int) -> Arcs:
    return along(heads, tails, chance, size)
