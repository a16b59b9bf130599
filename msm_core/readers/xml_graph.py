"""What GraphML and GEXF share."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.readers.collector import Collector
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.files.xml_stream import Attributes, XmlReader
from msm_core.readers.refusals import second_graph
from msm_core.runtime.errors import InputError

_XML = re.compile(r"(?i)\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|html|graph|svg|table)[\s>])")


def xml_format(text: TextFile) -> str | None:
    """Whether the text is "graphml" or "gexf". Any other XML is refused."""
    start = text.opening
    if not _XML.match(start):
        return text.content.suffix[1:] if start.lstrip().startswith("<") else None
    root = re.search(r"<(?:\w+:)?(graphml|gexf)[\s>/]", start)
    if root or "<!ENTITY" in start:
        return root[1] if root else "graphml"
    kind = "a web page" if re.search(r"(?i)<html", start) else "XML of another kind"
    raise InputError(f"It is {kind}, which is not supported: give GraphML, GEXF or a table.")


class Element(NamedTuple):
    tag: str
    attributes: Attributes
    values: dict[str, str]
    line: int


class XmlGraph(XmlReader):
    """`open` has the nodes and edges that have started and not ended."""

    def __init__(self, text: TextFile, report: ReadReport) -> None:
        super().__init__()
        self.collector = Collector(report, lambda: text.count(b"<node ", b"<edge "))
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.open: list[Element] = []
        self._file = text
        self._directed: bool | None = None
        self._has_graph = False

    def read(self, flag: str) -> RawNetwork:
        """`flag` names the attribute that gives the graph's direction."""
        self.parse(_declaration_first(self._file.chunks()))
        return self.collector.finish(self._directed, f"the file's {flag} says so")

    def start_graph(self, directed: bool | None) -> None:
        if self._has_graph:
            raise second_graph(self.line)
        self._has_graph, self._directed = True, directed

    def end_node(self) -> None:
        _, attributes, values, line = self.open.pop()
        self.collector.node(attributes.get("id"), values, line)

    def end_edge(self, directed: bool | None) -> None:
        _, attributes, values, line = self.open.pop()
        ends = attributes.get("source"), attributes.get("target")
        self.collector.edge(*ends, values, line, directed)


def _declaration_first(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Moves blank lines behind the declaration, which XML wants first."""
    for i, chunk in enumerate(chunks):
        if i == 0 and chunk.lstrip().startswith(b"<?xml"):
            blank, _, rest = chunk.partition(b"<?xml")
            chunk = b"<?xml" + rest.replace(b"?>", b"?>" + blank, 1)
        yield chunk
