"""Array operations that give the same result on every processor.

NumPy picks its sorts, and BLAS its dot products, by the processor's instruction set. They then
order ties and round sums differently, and a seed would give other picks on another machine. So
whatever decides a pick sorts with `kind="stable"` or `leading`, and multiplies with `dot`.
"""

from typing import Any

import numpy as np

PROBES = 2**13
"""The scores that `leading` sorts to find a threshold. Sorting so many takes under 0.1 ms."""


def dot(left: np.ndarray, right: np.ndarray) -> Any:
    """`left @ right`, where at least one of them is a vector."""
    return np.einsum("...i,i->..." if right.ndim == 1 else "i,ij->j", left, right)


def leading(scores: np.ndarray, count: int) -> np.ndarray:
    """The places of the `count` largest scores, largest first, and of equal ones the earliest.

    A few probes rule out most places. NumPy's partition alone is slow among many ties.
    """
    probes = np.sort(scores[:: max(1, len(scores) // max(PROBES, count))])
    least = probes[-min(count, len(probes))] if len(probes) else 0
    above = np.flatnonzero(scores > least)
    if len(above) < count:
        above = np.append(above, np.flatnonzero(scores == least)[: count - len(above)])
    return above[np.argsort(-scores[above], kind="stable")[:count]]
