"""A copy of the package with a few small kernels of its own, which can be upgraded and run."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import msm_core

PARTS = """
from typing import NamedTuple, Protocol
from msm_core.runtime.threads import inlined, kernel_method

RATE = 3

@inlined
def scaled(x):
    return x * 29

class Stepping(Protocol):
    @kernel_method
    def step(self): ...

class Walk(NamedTuple):
    at: int
    def step(self):
        return self.at + 1

class Pair(NamedTuple):
    left: int
    right: int

walk, pair = Walk(10), Pair(5, 6)
"""
KERNELS = """
from msm_core.problems.parts import RATE, scaled
from msm_core.runtime.threads import bare as kernel

@kernel
def inlining(x):
    return scaled(x)

@kernel
def constant(x):
    return x * RATE

@kernel
def method(walk):
    return walk.step()

@kernel
def field(pair):
    return pair.left
"""
PROGRAM = """
import json, sys
from msm_core.problems import parts, toys

given = {"inlining": 1, "constant": 1, "method": parts.walk, "field": parts.pair}
values = {name: getattr(toys, name)(given[name]) for name in sys.argv[1:] or given}
print(json.dumps([values, [name for name in values if getattr(toys, name).stats.cache_misses]]))
"""


class Installation:
    def __init__(self, folder, **variables):
        self.package = folder / "msm_core"
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(Path(msm_core.__file__).parent, self.package, ignore=ignored)
        (self.package / "problems/parts.py").write_text(PARTS)
        (self.package / "problems/toys.py").write_text(KERNELS)
        self._variables = {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": folder / "home", **variables}

    def edit(self, name, old, new):
        file = self.package / name
        assert old in file.read_text()
        file.write_text(file.read_text().replace(old, new))

    def python(self, program, *words):
        return subprocess.run(
            [sys.executable, "-B", "-c", program, *words],
            cwd=self.package.parent,
            env=os.environ | {name: str(value) for name, value in self._variables.items()},
            capture_output=True,
            text=True,
        )

    def run(self, *kernels):
        """The kernels' values, and the names of those that had to be compiled."""
        done = self.python(PROGRAM, *kernels)
        assert (done.returncode, done.stderr) == (0, ""), done.stderr
        return tuple(json.loads(done.stdout))
