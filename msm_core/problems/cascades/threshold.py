"""The linear threshold model (Kempe et al. 2003): at most one arc into each node is live, and the
arcs' weights are their chances of being that one."""

from typing import NamedTuple

import numpy as np
from numba import uint64

from msm_core.problems.arcs import bucket, visit
from msm_core.problems.cascades.randomness import uniform
from msm_core.runtime.text import count


class Against(NamedTuple):
    """Arcs by their head. A node's draw chooses the first arc whose `high` is not below it."""

    starts: np.ndarray
    tails: np.ndarray
    highs: np.ndarray

    def pass_on(
        self, node: int, world: np.uint64, mark: int, marks: np.ndarray, found: np.ndarray, end: int
    ) -> int:
        arc, last, draw = self.starts[node], self.starts[node + 1], uniform(world, node)
        if arc == last or draw > self.highs[last - 1]:
            return end
        length = last - arc
        while length > 1:
            half = length >> 1
            arc, length = arc + half * (self.highs[uint64(arc + half - 1)] < draw), length - half
        return visit(self.tails[arc], mark, marks, found, end)


class Along(NamedTuple):
    """Arcs by their tail. One is live if its head's uniform draw lies in (low, high]."""

    starts: np.ndarray
    heads: np.ndarray
    lows: np.ndarray
    highs: np.ndarray

    def pass_on(
        self, node: int, world: np.uint64, mark: int, marks: np.ndarray, found: np.ndarray, end: int
    ) -> int:
        live = uint64(end)
        for arc in range(uint64(self.starts[node]), uint64(self.starts[node + 1])):
            found[live], draw = self.heads[arc], uniform(world, self.heads[arc])
            live += uint64((self.lows[arc] < draw) & (draw <= self.highs[arc]))
        for place in range(uint64(end), live):
            end = visit(found[place], mark, marks, found, end)
        return end


def fitted(heads: np.ndarray, chance: np.ndarray) -> tuple[np.ndarray, tuple[str, ...]]:
    sums = np.bincount(heads, chance)
    note = (
        f"At {count(int((sums > 1 + 1e-9).sum()), 'node')} the weights of the incoming edges sum "
        "to more than 1. They are scaled to sum to 1."
    )
    return chance / np.maximum(sums, 1)[heads], (note,) if sums.max(initial=0) > 1 + 1e-9 else ()


def against(tails: np.ndarray, heads: np.ndarray, chance: np.ndarray, size: int) -> Against:
    starts, order, _, highs = _intervals(heads, chance, size)
    return Against(starts, tails[order].view(np.uint32), highs)


def along(tails: np.ndarray, heads: np.ndarray, chance: np.ndarray, size: int) -> Along:
    _, by_head, lows, highs = _intervals(heads, chance, size)
    starts, order = bucket(tails[by_head], size)
    return Along(starts, heads[by_head[order]].view(np.uint32), lows[order], highs[order])


def _intervals(heads: np.ndarray, chance: np.ndarray, size: int) -> tuple[np.ndarray, ...]:
    """Sorts the arcs by head, and gives each an interval of (0, 1] as long as its weight."""
    starts, order = bucket(heads, size)
    sums = np.concatenate([[0], np.cumsum(chance[order])])
    before = sums[starts[heads[order]]]
    return starts, order, sums[:-1] - before, sums[1:] - before
