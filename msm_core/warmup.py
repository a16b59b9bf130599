"""Compiles the kernels ahead of their first use, or loads them from the cache."""

import os
import threading
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from msm_core.data.distances import StraightLines
from msm_core.data.layers import Layers
from msm_core.data.network import Network
from msm_core.data.region import Region
from msm_core.engine.search.compiling import search_once
from msm_core.problems.base import Problem
from msm_core.problems.registry import KINDS
from msm_core.problems.spec import ProblemSpec
from msm_core.runtime import kernel_folder
from msm_core.solvers.registry import algorithms
from msm_core.solving import solve

_WORK = ("effort", "guesses", "repetitions", "rounds", "steps")
_lock = threading.Lock()
_done: set[str] = set()


def compile_kernels(kinds: Iterable[str] = KINDS) -> None:
    """Runs every algorithm on tiny problems of these kinds, once a process."""
    for kind in kinds:
        with _lock:
            if kind in _done:
                continue
            for problem in _tiny_problems(kind):
                problem.score_roughly()
                for name, algorithm in algorithms(kind).items():
                    least: dict[str, Any] = {
                        o.name: o.minimum for o in algorithm.options if o.name in _WORK
                    }
                    solve(problem, 2, name, **least)
            _done.add(kind)


def _tiny_problems(kind: str) -> Iterator[Problem]:
    """Rings, on which the greedy answer is not yet proven and so every stage of `auto` runs."""
    ids = tuple(map(str, range(13)))
    sources = np.arange(len(ids), dtype=np.int32)
    targets, thirds = np.roll(sources, -1), sources % 3
    for settings in KINDS[kind].warm_ups:
        spec = ProblemSpec(kind, **settings)
        if spec.declared.data == Layers.noun:
            yield spec.build(Layers(ids, ("a", "b", "c"), sources, targets, thirds))
            continue
        if spec.declared.data == Region.noun:
            places = Network(ids, sources[:0], sources[:0]).with_column("color", map(str, thirds))
            circle = np.column_stack([np.cos(sources / 2.07), np.sin(sources / 2.07)]) / 100
            region = Region(places, places, StraightLines(circle, circle))
            yield spec.changed(color=("color",)).build(region)
            continue
        for directed in (True, False):
            ring = Network(ids, sources, targets, directed).with_column("color", map(str, thirds))
            yield spec.changed(color=("color",)).build(ring)


if __name__ == "__main__":
    # First what a solve beside this process would need last, and the default before the rest.
    for each in (False, True):
        search_once(graded=each)
    for tiny in (next(_tiny_problems(kind)) for kind in KINDS):
        solve(tiny, 2, effort=0.01)
    if hasattr(os, "nice"):
        os.nice(10)
    compile_kernels()
    if folder := kernel_folder.current():
        folder.mark_full()
