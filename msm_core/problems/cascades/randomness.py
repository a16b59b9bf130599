"""Random numbers as pure functions of a key, so that they are the same on every thread."""

import numpy as np
from numba import uint64

from msm_core.threads import inlined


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


def as_odds(chance: np.ndarray) -> np.ndarray:
    """Probabilities as 64-bit binary fractions."""
    return np.minimum(chance * 2.0**64, np.nextafter(2.0**64, 0)).astype(np.uint64)


@inlined
def coin_flips(key: np.uint64, odds: np.uint64) -> np.uint64:
    """A bit for each of 64 random binary fractions, set if it is below `odds`.

    All are compared at once, digit by digit, until each has differed.
    """
    below, tied, digit = uint64(0), ~uint64(0), 0
    while tied and odds:
        one, zeros = uint64(0) - (odds >> uint64(63)), scramble(key, digit)
        below |= tied & zeros & one
        tied &= zeros ^ one
        odds <<= uint64(1)
        digit += 1
    return below
