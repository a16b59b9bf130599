"""What to call a node in front of a person: its name, if a node column has one, or else its id."""

from collections.abc import Iterable
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.dataset import Dataset
from msm_core.data.naming import spelling, words
from msm_core.data.values import is_number

_NAME_WORDS = {"name", "fullname", "username", "label", "title", "naam", "nom", "nombre", "nome"}


class NodeNames:
    """The names in one column. A name that several nodes have is followed by the id."""

    def __init__(self, ids: tuple[str, ...], column: str, values: pd.Categorical | None) -> None:
        self.column = column
        """Empty if the nodes go by their ids."""
        self._ids, self._values = ids, values

    def at(self, nodes: Iterable[int]) -> list[str]:
        """The labels of the nodes with these indices. No two are alike."""
        nodes = np.fromiter(nodes, np.int64)
        ids = [self._ids[node] for node in nodes]
        if self._values is None:
            return ids
        codes = self._values.codes[nodes]
        names = self._values.categories.take(codes).tolist() if len(self._counts) else ids
        return [
            f"id {node}" if code < 0 else name if self._counts[code] == 1 else f"{name} ({node})"
            for node, code, name in zip(ids, codes, names, strict=True)
        ]

    def of(self, ids: Iterable[str]) -> list[str]:
        """The labels of the nodes with these ids."""
        ids = list(ids)
        if self._values is None or not ids:
            return ids
        nodes = np.flatnonzero(pc.is_in(self._id_array, pa.array(ids, pa.large_string())))
        labels = dict(zip((self._ids[node] for node in nodes), self.at(nodes), strict=True))
        return [labels.get(each, each) for each in ids]

    def search(self, query: str, most: int) -> list[str]:
        """Ids of nodes whose name or id contains the query, in any case, the shortest first."""
        lengths = _matching_lengths(self._id_array, query)
        if self._values is not None:
            by_name = np.append(_matching_lengths(self._name_array, query), np.inf)
            lengths = np.minimum(lengths, by_name[self._values.codes])
        nodes = np.flatnonzero(np.isfinite(lengths))
        return [self._ids[v] for v in nodes[np.argsort(lengths[nodes], kind="stable")[:most]]]

    def called(self, label: str) -> list[str]:
        """The ids of the nodes that have this name, or this label."""
        if self._values is None:
            return []
        name, _, node = label.removesuffix(")").rpartition(" (")
        code, shared = self._values.categories.get_indexer([label, name])
        if max(code, shared) < 0:
            return []
        nodes = np.flatnonzero(self._values.codes == (shared if code < 0 else code))
        return [self._ids[v] for v in nodes if code >= 0 or self._ids[v] == node]

    @cached_property
    def _counts(self) -> np.ndarray:
        assert self._values is not None
        return np.bincount(self._values.codes[self._values.codes >= 0])

    @cached_property
    def _id_array(self) -> pa.Array:
        return pa.array(self._ids, pa.large_string())

    @cached_property
    def _name_array(self) -> pa.Array:
        assert self._values is not None
        return pa.array(self._values.categories.astype(str), pa.large_string())


def _matching_lengths(texts: pa.Array, query: str) -> np.ndarray:
    """The length of each text that contains the query, and infinity for the others."""
    found = pc.match_substring(texts, query, ignore_case=True)
    return np.where(found, pc.utf8_length(texts), np.inf)


def guessed_column(data: Dataset) -> str:
    """The column that looks most like names, or "": it is called so, and few values repeat."""
    fitting = {}
    for name, column in data.node_columns.items():
        distinct, head = len(column.categories), list(map(str, column[:100].dropna()))
        if (
            not _NAME_WORDS.isdisjoint(words(name))
            and 2 * distinct > np.count_nonzero(column.codes >= 0)
            and not all(map(is_number, head))
            and tuple(head) != data.ids[:100]
        ):
            fitting[name] = (len(words(name)) == 1, distinct)
    return max(fitting, key=fitting.__getitem__, default="")


_known: WeakKeyDictionary[Dataset, dict[str | None, NodeNames]] = WeakKeyDictionary()


def node_names(data: Dataset, column: str | None = None) -> NodeNames:
    """The names in this column; the ids if it is empty; a guess if it is None or missing."""
    known = _known.setdefault(data, {})
    if column not in known:
        columns = data.node_columns
        chosen = spelling(column or "", columns)
        if column != "" and chosen not in columns:
            chosen = guessed_column(data)
        known[column] = NodeNames(data.ids, chosen, columns.get(chosen) if chosen else None)
    return known[column]
