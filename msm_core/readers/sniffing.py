"""Which format a text is in, by its content and only then by its name."""

import re

from msm_core.errors import InputError
from msm_core.readers.text import Text

_COMMENTS = r"(?:\s*+[#%][^\n]*+)*+\s*+"
_SIGNS = {
    "mtx": r"(?i)\s*%+ ?MatrixMarket",
    "pajek": rf"(?i){_COMMENTS}\*(vertices|network)\b",
    "gml": rf'(?i){_COMMENTS}(?:\w++[ \t]++(?:"[^"]*+"|[\w.]++){_COMMENTS}){{0,8}}graph\s*+\[',
    "json": r'\s*+(\{\s*+("[^"\n]*+"\s*+:|\}\s*$)|\[\s*+(\{|\[|\]\s*$))',
}
_UNSUPPORTED = {
    "Graphviz DOT": r"(?i)\s*(strict\s+)?(di)?graph\b[^\n{,;]{0,100}\s*\{\s",
    "UCINET DL": r"(?i)\s*dl[\s,]+n\s*=",
    "GDF": r"(?i)\s*nodedef>",
    "Netdraw VNA": r"(?i)\s*\*(node|tie) data",
    "DIMACS": r"(c\b.*\n)*+p (edge|sp|col|max) +\d+ +\d+",
    "an adjacency list of NetworkX": r"#.*\n# GMT \w{3} \w{3} ",
    "a pointer of Git LFS, not the data": r"version https://git-lfs",
}
_XML = re.compile(r"(?i)\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|html|graph|svg|table)[\s>])")
_SIF_LINE = re.compile(r"\S+(\s+(pp|pd|pr|rc|cr|gl|pm|mp)\s+\S.*)?")
_SUFFIXES = {".graphml": "graphml", ".gexf": "gexf", ".sif": "sif"}


def format_of(text: Text) -> str | None:
    """None for a table, which may be an edge list or a matrix."""
    start = text.start[: 1 << 18].decode(errors="ignore")
    if _XML.match(start):
        root = re.search(r"<(?:\w+:)?(graphml|gexf)[\s>/]", start)
        if root or "<!ENTITY" in start:
            return root[1] if root else "graphml"
        kind = "a web page" if re.search(r"(?i)<html", start) else "XML of another kind"
        raise InputError(f"It is {kind}, which is not supported: give GraphML, GEXF or a table.")
    for name, sign in _SIGNS.items():
        if re.match(sign, start):
            return name
    for name, sign in _UNSUPPORTED.items():
        if re.match(sign, start):
            raise InputError(
                f"It is {name}; that format is not supported. Export an edge list or GraphML."
            )
    suffix = text.content.suffix
    if suffix == ".adjlist":
        raise InputError("Adjacency lists are not supported. Export an edge list or GraphML.")
    if suffix == ".sif" or _is_sif(start):
        return "sif"
    return _SUFFIXES.get(suffix) if start.lstrip().startswith("<") else None


def _is_sif(start: str) -> bool:
    lines = [line.strip() for line in start.split("\n", 200)[:-1] if line.strip()]
    matches = [_SIF_LINE.fullmatch(line) for line in lines]
    kinds = {match[2] for match in matches if match and match[2]}
    return all(matches) and bool(kinds) and kinds.isdisjoint(line.split()[0] for line in lines)
