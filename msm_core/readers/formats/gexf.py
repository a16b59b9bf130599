"""GEXF, Gephi's format, in any version."""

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

_TYPES = {"directed": True, "undirected": False, "mutual": False}
_BUILT_IN = {"node": ("label",), "edge": ("weight", "label", "kind")}


def read(text: Text, report: ReadReport) -> RawNetwork:
    reader = _Gexf(graph_collector(text, report))
    reader.parse(graph_chunks(text))
    if reader.dynamic:
        report.warnings.append(
            "The network changes over time. All its edges were read, and the last of each value."
        )
    if reader.directed is None:
        return reader.collector.raw(False, "the file does not say otherwise")
    return reader.collector.raw(reader.directed, "the file's defaultedgetype says so")


class _Gexf(XmlReader):
    def __init__(self, collector: Collector) -> None:
        super().__init__()
        self.collector = collector
        self.directed: bool | None = None
        self.dynamic = False
        self._graphs = 0
        self._class = self._title = ""
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._open: list[tuple[str, Attributes, dict[str, str], int]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("node", "edge"):
            values = {name: attributes[name] for name in _BUILT_IN[tag] if name in attributes}
            if tag == "node" and values.get("label") == attributes.get("id"):
                values.pop("label", None)
            self._open.append((tag, attributes, self._defaults[tag] | values, self.line))
        elif tag == "attvalue" and self._open:
            kind, _, values, _ = self._open[-1]
            key = attributes.get("for") or attributes.get("id", "")
            values[self._titles.get((kind, key), key)] = attributes.get("value", "")
        elif tag == "attributes":
            self._class = attributes.get("class", "node")
        elif tag == "attribute":
            key = attributes.get("id", "")
            self._title = self._titles[self._class, key] = attributes.get("title") or key
        elif tag == "graph":
            self._graphs += 1
            if self._graphs > 1:
                raise InputError(f"The file has a second graph, on line {self.line}.")
            self.directed = _TYPES.get(attributes.get("defaultedgetype", "").lower())
            self.dynamic = attributes.get("mode") == "dynamic"

    def end(self, tag: str, text: str) -> None:
        if tag == "default" and self._class in self._defaults:
            self._defaults[self._class][self._title] = text
        elif tag == "node":
            _, attributes, values, line = self._open.pop()
            self.collector.node(attributes.get("id"), values, line)
        elif tag == "edge":
            _, attributes, values, line = self._open.pop()
            values.pop("networkx_key", None)
            directed = _TYPES.get(attributes.get("type", "").lower())
            ends = attributes.get("source"), attributes.get("target")
            self.collector.edge(*ends, values, line, directed)
