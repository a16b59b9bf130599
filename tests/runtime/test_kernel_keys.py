import sys
from types import ModuleType

import numba
import pytest

from msm_core.runtime.kernel_keys import Key, tuple_classes

SOURCE = """
import sys
from typing import NamedTuple
import numpy as np
from numba import njit, uint32
from numba.extending import intrinsic

other = sys.modules[__name__]
LIMIT, TABLE, PAIR, FAR, UNUSED, Index = 1, np.arange(2000), (2, 3.0), 4, 5, uint32

class Made(NamedTuple):
    first: int
    second: int = 6

class Given(NamedTuple):
    at: int
    def step(self):
        return deep(self.at) + 7
    def plain(self):
        return 8

@intrinsic
def instruction(context):
    return "add"

@njit(fastmath=False)
def deep(x, default=9):
    return x in {"a", "b"} or deep(x - 10)

@njit
def kernel(given):
    def inner():
        return other.FAR + instruction()
    return given[0].step() + LIMIT + TABLE[0] + PAIR[1] + Made(1).first + inner() + Index(np.sum(0))
"""


def key(source, monkeypatch):
    module = ModuleType("toy")
    module.__file__ = "toy.py"
    monkeypatch.setitem(sys.modules, "toy", module)
    exec(source, vars(module))
    classes = tuple_classes([numba.typeof((module.Given(1), 2.0))])
    return Key("toy", [module.kernel, *classes]).digest


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("= 1, np", "= 1.0, np"),
        ("np.arange(2000)", "np.arange(2000) * (np.arange(2000) != 999)"),
        ("3.0", "3.5"),
        ("), 4,", "), 40,"),
        ("5, uint32", "5, np.int64"),
        ("    first: int\n", "    zeroth: int\n"),
        ("int = 6", "int = 60"),
        ("+ 7", "- 7"),
        ('"add"', '"sub"'),
        ("fastmath=False", "fastmath=True"),
        ("default=9", "default=90"),
        ('"b"', '"c"'),
        ("x - 10", "x - 11"),
        ("np.sum", "np.max"),
    ],
)
def test_the_key_follows_all_that_a_kernel_is_built_from(monkeypatch, old, new):
    assert key(SOURCE.replace(old, new), monkeypatch) != key(SOURCE, monkeypatch)


@pytest.mark.parametrize(
    ("old", "new"), [("4, 5,", "4, 50,"), ("return 8", "return 80"), ("\n@", "\n# Note.\n@")]
)
def test_the_key_follows_nothing_else(monkeypatch, old, new):
    assert old in SOURCE
    assert key(SOURCE.replace(old, new), monkeypatch) == key(SOURCE, monkeypatch)
