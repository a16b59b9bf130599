"""GraphML, as Gephi, igraph, NetworkX, yEd and Cytoscape write it."""

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.data.text_column import tidy
from msm_core.data.values import BOOLEANS
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.files.xml_stream import Attributes
from msm_core.readers.xml_graph import Element, XmlGraph, xml_format
from msm_core.runtime.errors import InputError


def fits(text: TextFile) -> bool:
    return xml_format(text) == "graphml"


def read(text: TextFile, report: ReadReport) -> RawNetwork:
    reader = _GraphML(text, report)
    raw = reader.read("edgedefault")
    declared = (key.get("attr.name") for key in reader.keys.values() if key.get("for") != "graph")
    known = {*raw.node_columns, *raw.edge_columns}
    raw.blank_columns += [name for name in declared if name and tidy(name) not in known]
    return raw


class _GraphML(XmlGraph):
    def __init__(self, text: TextFile, report: ReadReport) -> None:
        super().__init__(text, report)
        self._edge_defaults: list[bool | None] = []
        self.keys: dict[str, Attributes] = {}
        self._key: Attributes = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        if "data" in self.path:
            return
        if tag in ("node", "edge"):
            self.open.append(Element(tag, attributes, dict(self.defaults[tag]), self.line))
        elif tag == "data":
            key = attributes.get("key", "")
            self._key = self.keys.get(key) or {"id": key}
        elif tag == "key":
            self._key = self.keys[attributes.get("id", "")] = attributes
        elif tag == "graph":
            stated = attributes.get("edgedefault", "").strip().lower()
            self._edge_defaults.append(stated == "directed" if stated else None)
            if len(self._edge_defaults) == 1:
                self.start_graph(self._edge_defaults[0])
        elif tag == "hyperedge":
            raise InputError(f"The hyperedge on line {self.line} is not supported.")

    def end(self, tag: str, text: str) -> None:
        if "data" in self.path:
            if tag == "NodeLabel" and self.open and text.strip():
                self.open[-1].values.setdefault("label", text)
        elif tag == "data" and self.path[-1:] in (["node"], ["edge"]):
            self._set(self.open[-1].values, text)
        elif tag == "default":
            for kind, defaults in self.defaults.items():
                if self._key.get("for", "all") in (kind, "all"):
                    self._set(defaults, text)
        elif tag == "node":
            self.end_node()
        elif tag == "edge":
            default = self._edge_defaults[-1] if self._edge_defaults else None
            self.end_edge(
                BOOLEANS.get(self.open[-1].attributes.get("directed", "").lower(), default)
            )
        elif tag == "graph":
            self._edge_defaults.pop()

    def _set(self, values: dict[str, str], text: str) -> None:
        # igraph writes NaN for a number that is missing.
        typed = self._key.get("attr.type") in ("double", "float")
        missing, text = typed and text == "NaN", text if typed else self.collector.text(text)
        values[self._key.get("attr.name") or self._key.get("id", "")] = "" if missing else text
