"""Counting the bits of a 64-bit word, inside kernels."""

from collections.abc import Callable

from numba.cpython.unsafe import numbers

trailing_zeros: Callable[..., int] = numbers.trailing_zeros
