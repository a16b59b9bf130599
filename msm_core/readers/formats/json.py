"""Node-link JSON, as NetworkX, D3, Cytoscape, graphology and vis.js write it."""

import json
import re
from typing import Any

import numpy as np

from msm_core.errors import InputError
from msm_core.network.raw_network import RawNetwork
from msm_core.network.report import ReadReport
from msm_core.network.text_column import tidy
from msm_core.readers.collector import Collector
from msm_core.readers.file_limits import check_depth
from msm_core.readers.files.json_stream import JsonStream
from msm_core.readers.files.text_file import TextFile

_ID_KEYS = ("id", "key", "name", "label", "Id", "ID")
_END_KEYS = (("source", "target"), ("from", "to"), ("Source", "Target"), ("src", "dst"))
_NESTED_VALUES = ("data", "attributes", "metadata", "properties")
_SIGN = re.compile(r'\s*+(\{\s*+("[^"\n]*+"\s*+:|\}\s*$)|\[\s*+(\{|\[|\]\s*$))')


def fits(text: TextFile) -> bool:
    return bool(_SIGN.match(text.opening))


def read(text: TextFile, report: ReadReport) -> RawNetwork:
    reader = _NodeLink(text, report)
    stream = reader.stream
    reader.read_part(depth=1)
    if stream.peek():
        raise InputError(f"The JSON goes on after its end, on line {stream.line}.")
    if not reader.collector.sources:
        raise InputError("The JSON has no edges: it needs a list under 'edges' or 'links'.")
    reader.resolve_positions()
    return reader.collector.finish(reader.directed, "the file's directed flag says so")


class _NodeLink:
    def __init__(self, text: TextFile, report: ReadReport) -> None:
        self.text, self.stream, self.report = text, JsonStream(text), report
        self.collector = Collector(report, self._forecast)
        self._node_key: str | None = "id"
        self._edge_key: str | None = None
        self.directed: bool | None = None
        self._have_ids = False

    def _forecast(self) -> list[int]:
        """Counts the keys that the nodes and edges so far have. Edges may have ids as well."""
        node_sign = f'"{self._node_key}"' if self._node_key else "{"
        edge_signs = [f'"{self._edge_key}"'] if self._edge_key else ['"source"', '"from"']
        if self._edge_key == "":
            edge_signs = ["],"]
        nodes, *edges = self.text.count(*(sign.encode() for sign in [node_sign, *edge_signs]))
        return [nodes - sum(edges) if self.collector.declared else 0, max(edges)]

    def read_part(self, depth: int) -> None:
        """An object that holds nodes and edges, or a list of both."""
        stream = self.stream
        check_depth(depth, stream.line)
        if stream.peek() == "[":
            for line in stream.items():
                item = _flat(stream.value())
                add = self._edge if isinstance(item, list) or _end_keys(item) else self._node
                add(item, line)
            return
        for key in stream.members():
            opening = stream.peek()
            if key in ("nodes", "vertices") and opening == "{":
                for name in stream.members():
                    values = _flat(stream.value())
                    values = values if isinstance(values, dict) else {}
                    self._node({**values, "id": name}, stream.line)
            elif key in ("nodes", "vertices", "edges", "links") and opening == "[":
                add = self._edge if key in ("edges", "links") else self._node
                for line in stream.items():
                    add(_flat(stream.value()), line)
            elif (key == "graph" and opening == "{") or (key == "elements" and opening in "[{"):
                self.read_part(depth + 1)
            else:
                self._setting(key, stream.value(), depth)

    def _setting(self, key: str, value: Any, depth: int) -> None:
        if key == "directed" and (depth == 1 or self.directed is None):
            self.directed = _is_true(value)
        elif key == "options" and isinstance(value, dict) and "type" in value:
            self.directed = value["type"] != "undirected"

    def _node(self, item: Any, line: int) -> None:
        if not isinstance(item, dict):
            item = {"name": item}
        key = next((key for key in _ID_KEYS if key in item), None)
        self._node_key = key
        self._have_ids |= key in ("id", "key")
        name = _text(item.pop(key)) if key else str(len(self.collector.declared))
        self.collector.node(name, _values(item), line)

    def _edge(self, item: Any, line: int) -> None:
        if pair := isinstance(item, list):
            item = dict(zip(("source", "target", "weight"), item, strict=False))
        if not isinstance(item, dict) or not (keys := _end_keys(item)):
            raise InputError(f"The edge on line {line} has neither a source nor a target.")
        self._edge_key = "" if pair else keys[0]
        source, target = (_end(item.pop(key, None)) for key in keys)
        directed = _is_true(item.pop("directed")) if "directed" in item else None
        if _is_true(item.pop("undirected", None)):
            directed = False
        item.pop("id", None)
        item.pop("key", None)
        self.collector.edge(source, target, _values(item), line, directed)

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
    if isinstance(item, dict):
        for key in _NESTED_VALUES:
            if isinstance(item.get(key), dict):
                item = item.pop(key) | item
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


def _is_true(value: Any) -> bool:
    return str(value).lower() in ("true", "1")


def _text(value: Any) -> str:
    if isinstance(value, list):
        return f"({', '.join(map(_text, value))})"
    text = value if isinstance(value, str) else "" if value is None else json.dumps(value)
    # JSON can spell half a surrogate pair, which is no text.
    return text if text.isascii() else tidy(text.encode(errors="replace").decode())


def _values(item: dict[str, Any]) -> dict[str, str]:
    return {_text(key): _text(value) for key, value in item.items() if not isinstance(value, dict)}
