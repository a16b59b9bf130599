"""Checks of the numbers that callers pass."""

import math
from numbers import Integral, Real

from msm_core.errors import InputError


def whole_number(value: object, name: str, least: int) -> int:
    """The value as an int, or an error that names the setting."""
    if isinstance(value, Real) and not isinstance(value, bool):
        whole = isinstance(value, Integral) or float(value).is_integer()
        if whole and not value < least:
            return int(math.floor(value))
    raise InputError(f"The {name} must be a whole number of at least {least}, not {value!r}.")


def positive_number(value: object, name: str) -> float:
    """The value as a float, or an error that names the setting."""
    if isinstance(value, Real) and float(value) > 0:
        return float(value)
    raise InputError(f"The {name} must be a number above 0, not {value!r}.")
