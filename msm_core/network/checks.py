"""Checks of the numbers that generators and colorings take."""

from numbers import Real
from typing import Any

import numpy as np

from msm_core.checks import whole_number
from msm_core.errors import InputError


def fraction(value: Any, what: str) -> float:
    """The value as a float in [0, 1]; `what` starts the message that refuses it."""
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"{what} must be a number from 0 to 1, not {value!r}.")
    return float(value)


def random_source(seed: Any) -> np.random.Generator:
    """The random numbers of this seed."""
    return np.random.default_rng(whole_number(seed, "seed", 0))
