"""Bounded caches that pages and background jobs share, and the keys of networks in them."""

import hashlib
import json
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from msm_core import Layers, Network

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


_digests: WeakKeyDictionary[Network | Layers, dict[Hashable, str]] = WeakKeyDictionary()


def graph_key(data: Network | Layers) -> str:
    """Equal for equal nodes and edges, whatever their columns."""
    known = _digests.setdefault(data, {})
    if "graph" not in known:
        arrays = [data.sources, data.targets]
        if isinstance(data, Layers):
            known["graph"] = _digest([data.ids, data.names], [*arrays, data.layer])
        else:
            known["graph"] = _digest([data.ids, data.directed], arrays)
    return known["graph"]


def data_key(data: Network | Layers, colors: Iterable[str] = ()) -> tuple[str, ...]:
    """Equal for equal nodes and edges, edge columns, and values in these node columns."""
    if isinstance(data, Layers):
        return (graph_key(data),)
    columns = {("edge", name): column for name, column in data.edge_columns.items()}
    columns |= {("node", name): data.column(name) for name in colors}
    columns |= {("shortest", name): column for name, column in data.shortest.items()}
    return graph_key(data), *(_column_key(data, *each) for each in columns.items())


def _column_key(network: Network, name: tuple[str, str], column: pd.Categorical) -> str:
    known = _digests.setdefault(network, {})
    if name not in known:
        owner = "node" if name[0] == "node" else "edge"
        reading = network.thousands(owner, name[1], insist=False), network.metadata.pairs
        known[name] = _digest([name, list(map(str, column.categories)), reading], [column.codes])
    return known[name]


def _digest(words: object, arrays: Iterable[np.ndarray]) -> str:
    digest = hashlib.sha256(json.dumps(words).encode())
    for array in arrays:
        digest.update(np.ascontiguousarray(array, np.int32).data)
    return digest.hexdigest()[:32]


_indices: Cache[dict[str, int]] = Cache(32, 10**7, len)


def node_index(data: Network | Layers) -> dict[str, int]:
    """Each id's place among the nodes."""
    return _indices.get(graph_key(data), lambda: {name: v for v, name in enumerate(data.ids)})
