"""Warm medians, and peak memory in a process of its own."""

import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any, TypeVar

Answer = TypeVar("Answer")


def timed(work: Callable[[], Answer]) -> tuple[float, Answer]:
    began, answer = time.perf_counter(), work()
    return time.perf_counter() - began, answer


def seconds(work: Callable[[], object]) -> float:
    return timed(work)[0]


def medians(*works: Callable[[], object], repeats: int) -> list[float]:
    """The median time of each, after one round that warms up. They take turns, so that a busy
    spell of the machine slows all."""
    rounds = [[seconds(work) for work in works] for _ in range(repeats + 1)]
    return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]


def apart(work: Callable[..., Answer], *arguments: Any) -> tuple[Answer, float]:
    """Runs a module's function in a new process. Returns its answer and the peak gigabytes."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def _with_peak(work: Callable[..., Answer], *arguments: Any) -> tuple[Answer, float]:
    answer = work(*arguments)
    if sys.platform == "linux":
        # `ru_maxrss` starts at the parent's size there.
        with open("/proc/self/status") as status:
            kibibytes = next(line for line in status if line.startswith("VmHWM")).split()[1]
        return answer, int(kibibytes) * 1024 / 1e9
    return answer, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9
