"""GEXF, Gephi's format, in any version."""

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.data.values import EDGE_TYPES
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.files.xml_stream import Attributes
from msm_core.readers.xml_graph import Element, XmlGraph, xml_format

_BUILT_IN = {"node": ("label",), "edge": ("weight", "label", "kind")}


def fits(text: TextFile) -> bool:
    return xml_format(text) == "gexf"


def read(text: TextFile, report: ReadReport) -> RawNetwork:
    return _Gexf(text, report).read("defaultedgetype")


class _Gexf(XmlGraph):
    def __init__(self, text: TextFile, report: ReadReport) -> None:
        super().__init__(text, report)
        self._class = self._title = ""
        self._titles: dict[tuple[str, str], str] = {}
        self._strings: set[tuple[str, str]] = set()

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("node", "edge"):
            values = {name: attributes[name] for name in _BUILT_IN[tag] if name in attributes}
            if tag == "node" and values.get("label") == attributes.get("id"):
                values.pop("label", None)
            self.open.append(Element(tag, attributes, self.defaults[tag] | values, self.line))
        elif tag == "attvalue" and self.open:
            kind, _, values, _ = self.open[-1]
            key = attributes.get("for") or attributes.get("id", "")
            values[self._titles.get((kind, key), key)] = value = attributes.get("value", "")
            if (kind, key) in self._strings:
                self.collector.text(value)
        elif tag == "attributes":
            self._class = attributes.get("class", "node")
        elif tag == "attribute":
            key = attributes.get("id", "")
            self._title = self._titles[self._class, key] = attributes.get("title") or key
            if attributes.get("type") == "string":
                self._strings.add((self._class, key))
        elif tag == "graph":
            self.start_graph(EDGE_TYPES.get(attributes.get("defaultedgetype", "").lower()))
            if attributes.get("mode") == "dynamic":
                self.collector.report.warnings.append(
                    "The network changes over time. All its edges were read, and the last of "
                    "each value."
                )

    def end(self, tag: str, text: str) -> None:
        if tag == "default" and self._class in self.defaults:
            self.defaults[self._class][self._title] = text
        elif tag == "node":
            self.end_node()
        elif tag == "edge":
            edge = self.open[-1]
            edge.values.pop("networkx_key", None)
            self.end_edge(EDGE_TYPES.get(edge.attributes.get("type", "").lower()))
