"""Runs kernels on all cores.

Kernels release the GIL and run under one thread pool. Numba's `parallel=True` is avoided because
its fallback threading layer aborts the process when two Python threads enter it.
"""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, wraps
from itertools import count
from typing import Any, TypeVar

from numba import njit, types
from numba.extending import overload_method

from msm_core.runtime import cgroups
from msm_core.runtime.kernel_cache import cached

Item = TypeVar("Item")
Answer = TypeVar("Answer")
Decorator = Callable[[Callable[..., Answer]], Callable[..., Answer]]

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_BARE: dict[str, Any] = _OPTIONS | {"_nrt": False}
_INLINED: dict[str, Any] = _BARE | {"forceinline": True, "no_cpython_wrapper": True}


def _kernel(**options: Any) -> Decorator:
    return lambda function: cached(njit(nogil=True, **options)(function), kernel_method)


kernel = _kernel(**_OPTIONS)
bare = _kernel(**_BARE)
"""A kernel that allocates nothing. It counts no references, which can halve its time."""
fastmath = _kernel(fastmath=True, **_OPTIONS)
"""A kernel whose rounding may differ between processors, and so only for drawings."""
inlined: Decorator = njit(**_INLINED)
"""A part of a kernel. It allocates nothing."""


def kernel_method(declared: Callable[..., Answer]) -> Callable[..., Answer]:
    """Lets kernels call this method of a protocol on the named tuples that have it."""
    name = declared.__name__
    options: dict[str, Any] = {"strict": False, "jit_options": _INLINED}

    @overload_method(types.BaseNamedTuple, name, **options)
    @wraps(declared)  # Numba reads the parameters from here.
    def _find(owner: Any, *_: Any) -> Callable[..., Any] | None:
        return getattr(getattr(owner, "instance_class", None), name, None)

    return declared


def _default_threads() -> int:
    if (setting := os.environ.get("MSM_THREADS", "")).isdecimal():
        return max(1, int(setting))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *cgroups.cores()])


_threads = _default_threads()


def thread_count() -> int:
    """How many threads share a kernel's work."""
    return _threads


def set_threads(number: int) -> None:
    """Changes that number for this process. Results do not depend on it."""
    global _threads
    _threads = max(1, number)


@cache
def _pool(workers: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(workers, thread_name_prefix="msm-kernel")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


def spread(work: Callable[[Item], Answer], items: Sequence[Item]) -> list[Answer]:
    """`work` on every item, in order. The caller works too, so a busy pool never blocks it."""
    answers: list[Any] = [None] * len(items)
    tickets = count()

    def drain() -> None:
        while (index := next(tickets)) < len(items):
            answers[index] = work(items[index])

    helpers = [_pool(_threads - 1).submit(drain) for _ in range(min(_threads, len(items)) - 1)]
    try:
        drain()
    finally:
        tickets = count(len(items))
        for helper in helpers:
            if not helper.cancel():
                helper.result()
    return answers


class PerThread(threading.local):
    """Attributes that each thread has for itself. A pickled copy starts without any."""

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return PerThread, ()


def slices(length: int, step: int) -> list[slice]:
    """Consecutive pieces of `range(length)`."""
    return [slice(start, min(start + step, length)) for start in range(0, length, step)]
