"""Bounded caches that pages and background jobs share."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from msm_core.data.dataset import Dataset
from msm_core.data.fingerprints import graph_key

T = TypeVar("T")


class Cache(Generic[T]):
    """Keeps the values used last, within a count and a size. The newest always stays."""

    def __init__(self, entries: int, nbytes: float, size: Callable[[T], float]) -> None:
        self._entries, self._nbytes, self._size = entries, nbytes, size
        self._values: OrderedDict[Hashable, T] = OrderedDict()
        self._makers: dict[Hashable, threading.Lock] = {}
        self._lock = threading.Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._values

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        """The value under this key. Threads that ask for a missing one together make it once."""
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
                return self._values[key]
            maker = self._makers.setdefault(key, threading.Lock())
        try:
            with maker:
                if (value := self._values.get(key)) is None:
                    value = make()
                    with self._lock:
                        self._values[key] = value
                    self.trim()
                return value
        finally:
            self._makers.pop(key, None)

    def trim(self) -> None:
        """Drops the oldest values until the rest fit. Call it when a value has grown."""
        with self._lock:
            while len(self._values) > 1 and (
                len(self._values) > self._entries
                or sum(map(self._size, self._values.values())) > self._nbytes
            ):
                self._values.popitem(last=False)


_indices: Cache[dict[str, int]] = Cache(32, 10**7, len)


def node_index(data: Dataset) -> dict[str, int]:
    """Each id's place among the nodes."""
    return _indices.get(graph_key(data), lambda: {name: v for v, name in enumerate(data.ids)})
