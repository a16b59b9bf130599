"""GraphML, as Gephi, igraph, NetworkX, yEd and Cytoscape write it."""

from msm_core.errors import InputError
from msm_core.network.raw_network import RawNetwork
from msm_core.network.report import ReadReport
from msm_core.readers.collector import Collector
from msm_core.readers.formats.xml_events import (
    Attributes,
    XmlReader,
    graph_chunks,
    graph_collector,
)
from msm_core.readers.text import Text

_FLAGS = {"true": True, "1": True, "false": False, "0": False}


def read(text: Text, report: ReadReport) -> RawNetwork:
    reader = _GraphML(graph_collector(text, report))
    reader.parse(graph_chunks(text))
    if reader.directed is None:
        return reader.collector.raw(False, "the file does not say otherwise")
    return reader.collector.raw(reader.directed, "the file's edgedefault says so")


class _GraphML(XmlReader):
    def __init__(self, collector: Collector) -> None:
        super().__init__()
        self.collector = collector
        self.directed: bool | None = None
        self._graphs = 0
        self._edge_defaults: list[bool | None] = []
        self._keys: dict[str, Attributes] = {}
        self._key: Attributes = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._open: list[tuple[Attributes, dict[str, str], int]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if "data" in self.path:
            return
        if tag in ("node", "edge"):
            self._open.append((attributes, dict(self._defaults[tag]), self.line))
        elif tag == "data":
            key = attributes.get("key", "")
            self._key = self._keys.get(key) or {"id": key}
        elif tag == "key":
            self._key = self._keys[attributes.get("id", "")] = attributes
        elif tag == "graph":
            self._start_graph(attributes)
        elif tag == "hyperedge":
            raise InputError(f"The hyperedge on line {self.line} is not supported.")

    def _start_graph(self, attributes: Attributes) -> None:
        stated = attributes.get("edgedefault", "").strip().lower()
        directed = stated == "directed" if stated else None
        if not self._edge_defaults:
            self._graphs += 1
            self.directed = directed
        if self._graphs > 1:
            raise InputError(f"A second graph starts on line {self.line}. Save one graph a file.")
        self._edge_defaults.append(directed)

    def end(self, tag: str, text: str) -> None:
        if "data" in self.path:
            if tag == "NodeLabel" and self._open and text.strip():
                self._open[-1][1].setdefault("label", text)
        elif tag == "data" and self.path[-1:] in (["node"], ["edge"]):
            self._set(self._open[-1][1], text)
        elif tag == "default":
            for kind, defaults in self._defaults.items():
                if self._key.get("for", "all") in (kind, "all"):
                    self._set(defaults, text)
        elif tag == "node":
            attributes, values, line = self._open.pop()
            self.collector.node(attributes.get("id"), values, line)
        elif tag == "edge":
            attributes, values, line = self._open.pop()
            default = self._edge_defaults[-1] if self._edge_defaults else None
            directed = _FLAGS.get(attributes.get("directed", "").lower(), default)
            ends = attributes.get("source"), attributes.get("target")
            self.collector.edge(*ends, values, line, directed)
        elif tag == "graph":
            self._edge_defaults.pop()

    def _set(self, values: dict[str, str], text: str) -> None:
        # igraph writes NaN for a number that is missing.
        missing = text == "NaN" and self._key.get("attr.type") in ("double", "float")
        values[self._key.get("attr.name") or self._key.get("id", "")] = "" if missing else text
