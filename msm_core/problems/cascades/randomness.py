"""Random numbers as pure functions of a key, so that they are the same on every thread."""

import numpy as np
from numba import uint64

from msm_core.runtime.threads import inlined


@inlined
def scramble(key: np.uint64, number: int) -> np.uint64:
    """The `number`-th output of the SplitMix64 generator that starts at `key`."""
    bits = uint64(key) + (uint64(number) + uint64(1)) * uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> uint64(27))) * uint64(0x94D049BB133111EB)
    return bits ^ (bits >> uint64(31))


@inlined
def uniform(key: np.uint64, number: int) -> float:
    """That output as a number in (0, 1]."""
    return (np.int64(scramble(key, number) >> uint64(11)) + 1) * 2.0**-53


@inlined
def attends(node: int, world: np.uint64, attendance: np.ndarray) -> bool:
    """Whether a pick becomes a seed in this world. The offset 2**62 avoids the arcs' numbers."""
    return attendance[node] == 1 or uniform(world, 2**62 + np.int64(node)) <= attendance[node]
