"""The hashes of data, for the keys of caches and for the files of comparisons."""

import hashlib
import json
from collections.abc import Callable, Hashable, Iterable
from weakref import WeakKeyDictionary

import numpy as np

from msm_core.data.dataset import Content, Dataset

_known: WeakKeyDictionary[Dataset, dict[Hashable, str]] = WeakKeyDictionary()


def digest(texts: object, arrays: Iterable[np.ndarray]) -> str:
    """A hash of JSON types and of integers, which is the same on every machine."""
    state = hashlib.sha256(json.dumps(texts, sort_keys=True).encode())
    for array in arrays:
        state.update(np.ascontiguousarray(array, "<i4").data)
    return state.hexdigest()[:32]


def part_key(data: Dataset, part: Hashable, content: Callable[[], Content]) -> str:
    """The hash of one part of the data. It is worked out once."""
    known = _known.setdefault(data, {})
    if part not in known:
        known[part] = digest(*content())
    return known[part]


def graph_key(data: Dataset) -> str:
    """Equal for equal nodes and edges, whatever their columns."""
    return part_key(data, "graph", data.content)
