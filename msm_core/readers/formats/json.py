"""JSON of nodes and edges, from NetworkX, D3, Cytoscape, graphology, Gephi Lite and Neo4j."""

import json
import re
from typing import Any

import numpy as np

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.data.text_column import tidy
from msm_core.data.values import is_true
from msm_core.readers.collector import Collector
from msm_core.readers.file_limits import check_depth, check_size_so_far
from msm_core.readers.files.json_stream import JsonStream
from msm_core.readers.files.text_file import TextFile
from msm_core.runtime.errors import InputError

_ID_KEYS = ("id", "key", "name", "label", "Id", "ID")
_END_KEYS = (("source", "target"), ("from", "to"), ("Source", "Target"), ("src", "dst"))
_NODE_LISTS = ("nodes", "vertices", "nodeData")
_EDGE_LISTS = ("edges", "links", "rels")
_DRAWING = ("layout", "nodeRenderingData", "edgeRenderingData")
_PARTS = ("graph", "elements", "graphDataset", "fullGraph")
# Where a record keeps its id while it has a value that is called id too.
_OWN_ID = "\0id"
_NESTED_VALUES = ("data", "attributes", "metadata", "properties")
_SIGN = re.compile(r'\s*+(\{\s*+("[^"\n]*+"\s*+:|\}\s*$)|\[\s*+(\{|\[|\]\s*$))')


def fits(text: TextFile) -> bool:
    return bool(_SIGN.match(text.opening))


def read(text: TextFile, report: ReadReport) -> RawNetwork:
    reader = _NodeLink(text, report)
    stream = reader.stream
    if _has_record_lines(text):
        while stream.peek():
            reader.read_record(stream.line)
    else:
        reader.read_part(depth=1)
    if stream.peek():
        raise InputError(f"The JSON goes on after its end, on line {stream.line}.")
    reader.read_skipped()
    if not reader.collector.sources:
        raise InputError("The JSON has no edges: it needs a list under 'edges' or 'links'.")
    reader.resolve_positions()
    return reader.collector.finish(reader.directed, "the file's directed flag says so")


def _has_record_lines(text: TextFile) -> bool:
    """Whether the file has one node or edge a line, with no list around them."""
    try:
        first, end = json.JSONDecoder().raw_decode(text.opening.lstrip())
    except (ValueError, RecursionError):
        return False
    whole = isinstance(first, dict) and not first.keys().isdisjoint(_EDGE_LISTS + _PARTS)
    return not whole and text.opening.lstrip()[end:].lstrip().startswith("{")


class _NodeLink:
    def __init__(self, text: TextFile, report: ReadReport) -> None:
        self.text, self.stream, self.report = text, JsonStream(text), report
        self.collector = Collector(report, self._forecast)
        self._node_key: str | None = "id"
        self._edge_key: str | None = None
        self.directed: bool | None = None
        self._have_ids = False
        # Gephi Lite keeps the values of its edges apart, under their keys.
        self._edge_values: dict[str, Any] = {}
        self._undirected = False
        self._adjacency_first = False

    def _forecast(self) -> list[int]:
        """Counts the keys that the nodes and edges so far have. Edges may have ids as well."""
        node_sign = f'"{self._node_key}"' if self._node_key else "{"
        edge_signs = [f'"{self._edge_key}"'] if self._edge_key else ['"source"', '"from"']
        if self._edge_key == "":
            edge_signs = ["],"]
        # In these kinds of file, edges and values name their nodes by the same key.
        signs = [node_sign, '"adjacency"', '"relationship"', '"nodeData"', *edge_signs]
        counts = self.text.count(*(sign.encode() for sign in signs))
        countable = len(self.collector.declared) and not any(counts[1:4])
        return [counts[0] - sum(counts[4:]) if countable else 0, max(counts[4:])]

    def read_record(self, line: int) -> None:
        item = _flat(self.stream.value())
        (self._edge if isinstance(item, list) or _end_keys(item) else self._node)(item, line)

    def read_part(self, depth: int) -> None:
        """An object that holds nodes and edges, or a list of both."""
        stream = self.stream
        check_depth(depth, stream.line)
        if stream.peek() == "[":
            for line in stream.items():
                self.read_record(line)
            return
        for key in stream.members():
            opening = stream.peek()
            add = self._edge if key in _EDGE_LISTS else self._node
            if key in _NODE_LISTS + _EDGE_LISTS and opening == "[":
                for line in stream.items():
                    add(_flat(stream.value()), line)
            elif key in _NODE_LISTS + _EDGE_LISTS and opening == "{":
                for name in stream.members():
                    item = stream.value()
                    item = _flat(item if isinstance(item, dict) else {})
                    if item.get("id") == name:
                        del item["id"]
                    if key in _NODE_LISTS or _end_keys(item):
                        add({**item, _OWN_ID: name}, stream.line)
            elif key == "adjacency" and opening == "[" and depth == 1:
                self._read_adjacency()
            elif key == "edgeData" and opening == "{":
                self._read_edge_values()
            elif key in _DRAWING:
                stream.skip()
            elif key in _PARTS and (opening == "{" or (key, opening) == ("elements", "[")):
                self.read_part(depth + 1)
            else:
                self._setting(key, stream.value(), depth)

    def _read_adjacency(self) -> None:
        """NetworkX's list of neighbors for each node, in the order of the nodes."""
        keys, declared = list(self.collector.index), self.collector.declared
        if not (self._adjacency_first or declared):
            self._adjacency_first = True
            return self.stream.skip()
        for i, line in enumerate(self.stream.items()):
            if i >= len(declared):
                raise InputError(f"The adjacency list on line {line} belongs to no node.")
            for line in self.stream.items():
                item = self.stream.value()
                values = item if isinstance(item, dict) else {}
                self._edge({**values, "source": keys[declared[i]], "target": _end(item)}, line)

    def read_skipped(self) -> None:
        """Goes back for lists of neighbors that stand before their nodes, as with sorted keys."""
        if self._adjacency_first:
            self.stream = JsonStream(self.text)
            for key in self.stream.members():
                if key == "adjacency":
                    return self._read_adjacency()
                self.stream.skip()

    def _read_edge_values(self) -> None:
        for name in self.stream.members():
            values = self.stream.value()
            if values and isinstance(values, dict):
                self._edge_values[name] = values
                check_size_so_far(edges=len(self._edge_values))

    def _setting(self, key: str, value: Any, depth: int) -> None:
        stated = value.get("type") if isinstance(value, dict) else None
        if key == "directed" and (depth == 1 or self.directed is None):
            self.directed = is_true(value)
        elif key == "metadata" and stated == "undirected" and depth > 1:
            self.directed, self._undirected = False, True
        elif key == "options" and stated and not self._undirected:
            self.directed = stated != "undirected"

    def _node(self, item: Any, line: int) -> None:
        if not isinstance(item, dict):
            item = {"name": item}
        key = next((key for key in (_OWN_ID, *_ID_KEYS) if key in item), None)
        self._node_key = "key" if key == _OWN_ID else key
        self._have_ids |= key in (_OWN_ID, "id", "key")
        name = _text(item.pop(key)) if key else str(len(self.collector.declared))
        self.collector.node(name, self._values(item), line)

    def _edge(self, item: Any, line: int) -> None:
        if pair := isinstance(item, list):
            item = dict(zip(("source", "target", "weight"), item, strict=False))
        if not isinstance(item, dict) or not (keys := _end_keys(item)):
            raise InputError(f"The edge on line {line} has neither a source nor a target.")
        self._edge_key = "" if pair else keys[0]
        source, target = (_end(item.pop(key, None)) for key in keys)
        directed = is_true(item.pop("directed")) if "directed" in item else None
        if is_true(item.pop("undirected", None)):
            directed = False
        if self._edge_values:
            item = self._edge_values.pop(_text(item.get("key")), {}) | item
        for key in ("id", "key", _OWN_ID):
            item.pop(key, None)
        self.collector.edge(source, target, self._values(item), line, directed)

    def _values(self, item: dict[str, Any]) -> dict[str, str]:
        return {
            _text(key): self.collector.text(_text(each)) if type(each) is str else _text(each)
            for key, each in item.items()
            if not isinstance(each, dict)
        }

    def resolve_positions(self) -> None:
        """D3's edges may give the position of a node in the list, in place of its id."""
        collector = self.collector
        declared = np.asarray(collector.declared)
        ends = np.unique(np.concatenate([collector.sources, collector.targets]))
        known = np.isin(ends, declared)
        if known.all() or (self._have_ids and known.any() and "0" not in collector.index):
            return
        keys = list(collector.index)
        wanted = [keys[end] for end in ends]
        if all(key.isascii() and key.isdigit() and len(key) < 9 for key in wanted):
            places = np.array(wanted, dtype=np.int64)
            if places.max() < len(declared):
                nodes = np.zeros(len(keys), np.int32)
                nodes[ends] = declared[places]
                collector.redirect_edges(nodes)
                (self.report.warnings if known.any() else self.report.notes).append(
                    "The edges were read as giving each node's position in the list of nodes."
                )


def _flat(item: Any) -> Any:
    """With nested values beside the others. One that is called `id` does not name the node."""
    if not isinstance(item, dict):
        return item
    if item.get("type") == "relationship" and "start" in item:
        item["source"], item["target"] = item.pop("start"), item.pop("end", None)
        del item["type"]
    elif item.get("type") == "node" and isinstance(item.get("labels"), list):
        item["labels"] = ":".join(map(_text, item["labels"]))
        del item["type"]
    for key in _NESTED_VALUES:
        if isinstance(values := item.get(key), dict):
            del item[key]
            if "id" in values and (own := next((k for k in ("id", "key") if k in item), None)):
                item[_OWN_ID] = item.pop(own)
            item = values | item
    return item


def _end_keys(item: Any) -> tuple[str, str] | None:
    if not isinstance(item, dict):
        return None
    both = (keys for keys in _END_KEYS if keys[0] in item and keys[1] in item)
    either = (keys for keys in _END_KEYS if keys[0] in item or keys[1] in item)
    return next(both, None) or next(either, None)


def _end(value: Any) -> str:
    if isinstance(value, dict):
        value = next((value[key] for key in _ID_KEYS if key in value), None)
    return _text(value)


def _text(value: Any) -> str:
    if isinstance(value, list):
        return f"({', '.join(map(_text, value))})"
    text = value if isinstance(value, str) else "" if value is None else json.dumps(value)
    # JSON can spell half a surrogate pair, which is no text.
    return text if text.isascii() else tidy(text.encode(errors="replace").decode())
