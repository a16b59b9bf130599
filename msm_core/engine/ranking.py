"""The leading entries of long arrays."""

import numpy as np

PROBES = 2**13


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
