"""Counting the bits of a 64-bit word, inside kernels."""

from collections.abc import Callable

import numpy as np
from numba import uint64
from numba.cpython.unsafe import numbers

from msm_core.threads import inlined

trailing_zeros: Callable[..., int] = numbers.trailing_zeros


@inlined
def ones(word: np.uint64) -> np.int64:
    """The number of set bits. The compiler turns this loop into one instruction."""
    count = np.int64(0)
    while word:
        word &= word - uint64(1)
        count += 1
    return count
