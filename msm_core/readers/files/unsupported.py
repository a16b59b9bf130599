"""Kinds of files that are refused by name."""

import re

from msm_core.runtime.errors import InputError

UNPACK = "Unpack it first"
EXPORT = "Export the network as CSV, xlsx or GraphML"
_BINARY = [
    (rb"%PDF-", "a PDF document", EXPORT),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "an image", EXPORT),
    (rb"\x80[\x02-\x05]", "a Python pickle, which could run code", EXPORT),
    (rb"SQLite format 3", "an SQLite database", EXPORT),
    (rb"PAR1\x15|ARROW1\0|\x93NUMPY|\x89HDF|MATLAB \d|RD[XA]\d\n", "a binary data file", EXPORT),
    (rb"\{\\rtf", "an RTF document", "Save it as plain text"),
    (rb"BZh\d1AY&SY", "a bzip2 archive", UNPACK),
    (rb"\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "an xz, 7z, rar or zstd archive", UNPACK),
    (rb"(?s).{257}ustar(\0|  \0)", "a tar archive", UNPACK),
]
_TEXT = {
    "Graphviz DOT": r"(?i)\s*(strict\s+)?(di)?graph\b[^\n{,;]{0,100}\s*\{\s",
    "UCINET DL": r"(?i)\s*dl[\s,]+n\s*=",
    "GDF": r"(?i)\s*nodedef>",
    "Netdraw VNA": r"(?i)\s*\*(node|tie) data",
    "DIMACS": r"(c\b.*\n)*+p (edge|sp|col|max) +\d+ +\d+",
    "an adjacency list of NetworkX": r"#.*\n# GMT \w{3} \w{3} ",
    "a pointer of Git LFS, not the data": r"version https://git-lfs",
}


def refuse_known_binary(start: bytes) -> None:
    for signature, kind, advice in _BINARY:
        if re.match(signature, start):
            raise InputError(f"It is {kind}; that format is not supported. {advice}.")


def refuse_known_text(opening: str, suffix: str) -> None:
    advice = "Export an edge list or GraphML."
    for kind, sign in _TEXT.items():
        if re.match(sign, opening):
            raise InputError(f"It is {kind}; that format is not supported. {advice}")
    if suffix == ".adjlist":
        raise InputError(f"Adjacency lists are not supported. {advice}")
