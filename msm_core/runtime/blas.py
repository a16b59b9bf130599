"""Keeps SciPy's OpenBLAS on one thread for a while.

Its threads wait for each other by spinning. When another process wants a core, the eigenvalues of
a matrix with 400 rows then take ten times as long as on one thread.
"""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from scipy.linalg import cython_blas

_lock = threading.Lock()
_before: list[int] = []
"""For each block that is running, the number of threads before the first of them began."""


@cache
def _getter_and_setter() -> tuple[Any, Any] | None:
    """Under the names of SciPy's wheels, or of a system's OpenBLAS. Other libraries have none."""
    for prefix in ("scipy_openblas", "openblas"):
        with suppress(AttributeError, OSError):
            library = ctypes.CDLL(cython_blas.__file__)
            return library[f"{prefix}_get_num_threads"], library[f"{prefix}_set_num_threads"]
    return None


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """The setting is the whole process's, so the last block to end restores it."""
    get, set_to = _getter_and_setter() or (lambda: 1, lambda _: None)
    with _lock:
        _before.append(_before[0] if _before else get())
        set_to(1)
    try:
        yield
    finally:
        with _lock:
            number = _before.pop()
            set_to(1 if _before else number)
