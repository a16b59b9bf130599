"""Compiles the kernels ahead of their first use, or loads them from Numba's cache."""

import threading
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

import msm_core as msm
from msm_core.problems.base import Problem
from msm_core.solvers.registry import NETWORK_PROBLEMS

_lock = threading.Lock()
_done: set[str] = set()


def compile_kernels(kinds: Iterable[str] = NETWORK_PROBLEMS) -> None:
    """Runs every algorithm on tiny problems of these kinds, once a process."""
    for kind in kinds:
        with _lock:
            if kind in _done:
                continue
            for problem in _tiny_problems(kind):
                for name, algorithm in msm.algorithms(kind).items():
                    least: dict[str, Any] = {
                        o.name: o.minimum for o in algorithm.options if o.name in _WORK
                    }
                    msm.solve(problem, 2, name, **least)
            _done.add(kind)


_WORK = ("effort", "guesses", "repetitions", "rounds", "steps")


def _tiny_problems(kind: str) -> Iterator[Problem]:
    """Rings, on which the greedy answer is not yet proven and so every stage of `auto` runs."""
    ids = tuple(map(str, range(13)))
    sources = np.arange(len(ids), dtype=np.int32)
    targets = np.roll(sources, -1)
    if kind == "cover":
        yield msm.FairCover(msm.Layers(ids, ("a", "b", "c"), sources, targets, sources % 3))
        return
    colors = [str(node % 3) for node in sources]
    ring, one_way = (
        msm.Network(ids, sources, targets, directed).with_column("color", colors)
        for directed in (False, True)
    )
    if kind == "centrality":
        yield msm.FairCentrality(ring, "color")
    else:
        yield msm.FairInfluence(one_way, "color")
        yield msm.FairInfluence(one_way, "color", samples=20)
        yield msm.FairInfluence(ring, "color", samples=20)
