"""Checks of the numbers that callers pass."""

from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from msm_core.runtime.errors import InputError

if TYPE_CHECKING:
    from numpy.random import Generator


def whole_number(value: Any, name: str, least: int) -> int:
    """The value as an int, or an error that names the setting."""
    number = isinstance(value, Real) and not isinstance(value, bool)
    if number and (isinstance(value, Integral) or float(value).is_integer()) and value >= least:
        return int(value)
    raise InputError(f"The {name} must be a whole number of at least {least}, not {value!r}.")


def positive_number(value: object, name: str) -> float:
    """The value as a float, or an error that names the setting."""
    if isinstance(value, Real) and float(value) > 0:
        return float(value)
    raise InputError(f"The {name} must be a number above 0, not {value!r}.")


def fraction(value: Any, what: str) -> float:
    """The value as a float in [0, 1]; `what` starts the message that refuses it."""
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"{what} must be a number from 0 to 1, not {value!r}.")
    return float(value)


def random_source(seed: Any) -> "Generator":
    """The random numbers of this seed."""
    from numpy.random import default_rng  # Late, since `msm --help` loads this module.

    return default_rng(whole_number(seed, "seed", 0))
