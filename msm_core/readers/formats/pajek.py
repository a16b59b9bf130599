"""Pajek's .net and .paj files. Labels are the ids if each vertex has its own."""

import re

import numpy as np

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport, shown
from msm_core.data.values import is_number
from msm_core.readers.collector import Collector, use_labels
from msm_core.readers.file_limits import check_size_so_far
from msm_core.readers.files.text_file import COMMENTS, TextFile
from msm_core.readers.matrix_entries import is_symmetric
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import MAX_EDGES, MAX_NODES, check_size

_WORD = re.compile(r'"([^"]*+)"|(\S+)')
_SHAPES = frozenset({"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man"})
_DRAWING = frozenset({"x_fact", "y_fact", "s_size", "bw", "lc", "la", "lr", "lphi", "fos", "font"})
_LISTS = ("partition", "vector")
_IGNORED = ("permutation", "cluster", "hierarchy")
_SIGN = re.compile(
    rf"(?i){COMMENTS}(\*(vertices|network)\b|([^\n]*+\n){{1,20}}?[ \t]*\*vertices[ \t]+[0-9])"
)


def fits(text: TextFile) -> bool:
    return bool(_SIGN.match(text.opening))


def read(text: TextFile, report: ReadReport) -> RawNetwork:
    text.check_lines(MAX_EDGES, "edges", spare=MAX_NODES)
    reader = _Pajek(text, report)
    for line, content in text.numbered_lines():
        content = content.strip()
        if content.startswith("*"):
            reader.start_section(_words(content), line)
        elif content and not content.startswith(("%", "#")):
            reader.read_line(_words(content), line)
    return reader.finish(report)


def _words(content: str) -> list[str]:
    if '"' not in content:
        return content.split()
    return [quoted or bare for quoted, bare in _WORD.findall(content)]


def _whole(word: str, line: int) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 30):
        raise InputError(f"The Pajek file has {shown(word)} on line {line}, not a whole number.")
    return int(word)


class _Pajek:
    def __init__(self, text: TextFile, report: ReadReport) -> None:
        self.text = text
        self.collector = Collector(report, self._forecast)
        self.line = 0
        self.count: int | None = None
        self.first_mode = 0
        self.labels: dict[int, str] = {}
        self.section = ""
        self.relation: dict[str, str] = {}
        self.position = 0
        self.base = 1
        self.matrix = False
        # Each partition and vector: its name, its first line and its values in order.
        self.lists: list[tuple[str, int, list[str]]] = []

    def _forecast(self) -> list[int]:
        """Counts the edges from here to the next section."""
        edges = 0
        for first, block in self.text.blocks() if self.section.startswith(("arc", "edge")) else ():
            rest = block.split(b"\n", max(self.line - first + 1, 0))[-1]
            rest, star, _ = rest.partition(b"*")
            lines = rest.count(b"\n")
            edges += len(rest.split()) - lines if self.section.endswith("list") else lines
            check_size_so_far(edges=edges)
            if star:
                break
        return [0, edges]

    def start_section(self, words: list[str], line: int) -> None:
        self.line = line
        self._check_matrix()
        section = words[0][1:].lower()
        if section == "vertices" and self.section in _LISTS + _IGNORED and not self.position:
            return
        self.section, self.position = section, 0
        if section == "vertices":
            if self.count is not None:
                raise InputError(f"A second network starts on line {line}. Save one a file.")
            self.count = _whole(words[1] if words[1:] else "", line)
            self.first_mode = _whole(words[2], line) if words[2:] and words[2].isdigit() else 0
            check_size(nodes=self.count)
        elif section in _LISTS:
            name = " ".join(words[1:]).removesuffix(".clu").removesuffix(".vec") or section
            self.lists.append((name, line, []))
        elif section in ("arcs", "edges", "arcslist", "edgeslist", "matrix"):
            named = words[1:] and words[1].startswith(":")
            self.relation = {"layer": words[-1].lstrip(":")} if named else {}
            self.matrix |= section == "matrix"
        elif section != "network" and section not in _IGNORED and self.count is not None:
            raise InputError(f"The section {shown(words[0])} on line {line} is not supported.")

    def _check_matrix(self) -> None:
        rows, columns = self._matrix_shape()
        if self.section == "matrix" and self.position != rows * columns:
            raise InputError(f"The *Matrix has {self.position:,} entries, not {rows * columns:,}.")

    def _matrix_shape(self) -> tuple[int, int]:
        count = self.count or 0
        return self.first_mode or count, count - self.first_mode

    def _vertex(self, word: str, line: int) -> str:
        number = _whole(word, line)
        if self.count is None:
            raise InputError(f"The Pajek file has no *Vertices line above line {line}.")
        if not self.base <= number < self.count + self.base:
            raise InputError(f"Vertex {number} on line {line} is not one of the {self.count:,}.")
        return str(number)

    def read_line(self, words: list[str], line: int) -> None:
        directed = self.section.startswith("arcs")
        if self.section == "vertices":
            self._declare(words, line)
        elif self.section in ("arcs", "edges"):
            ends = [self._vertex(word, line) for word in words[:2]]
            values = {"weight": words[2]} if words[2:] and is_number(words[2]) else {}
            values |= self.relation | _named_values(words[2 + len(values) :])
            self.collector.edge(ends[0], ends[1] if ends[1:] else None, values, line, directed)
        elif self.section in ("arcslist", "edgeslist"):
            source = self._vertex(words[0], line)
            for word in words[1:]:
                self.collector.edge(source, self._vertex(word, line), self.relation, line, directed)
        elif self.section == "matrix":
            self._matrix_entries(words, line)
        elif self.section in _LISTS:
            self.lists[-1][2].append(words[0])
            self.position += 1
            check_size_so_far(nodes=self.position)

    def _declare(self, words: list[str], line: int) -> None:
        if words[0] == "0" and not self.labels:
            self.base = 0
        key = self._vertex(words[0], line)
        label = words[1] if words[1:] else key
        if self.labels.setdefault(int(key), label) != label:
            raise InputError(f"Vertex {key} is listed twice, again on line {line}.")
        rest = words[2:]
        while rest and (is_number(rest[0]) or rest[0] in _SHAPES):
            del rest[0]
        self.collector.node(key, _named_values(rest), line)

    def _matrix_entries(self, words: list[str], line: int) -> None:
        columns = max(self._matrix_shape()[1], 1)
        for word in words:
            if not is_number(word):
                raise InputError(f"The *Matrix has {shown(word)} on line {line}, not a number.")
            if word.lower().partition("e")[0].strip("0.,-+"):
                row, column = divmod(self.position, columns)
                ends = (row + self.base, column + self.first_mode + self.base)
                source, target = (self._vertex(str(end), line) for end in ends)
                values = self.relation | ({} if word == "1" else {"weight": word})
                self.collector.edge(source, target, values, line, not self.first_mode)
            self.position += 1

    def finish(self, report: ReadReport) -> RawNetwork:
        self._check_matrix()
        for name, line, values in self.lists:
            if len(values) > (self.count or 0):
                raise InputError(f"The list from line {line} has more values than vertices.")
            for number, value in enumerate(values, self.base):
                self.collector.node(str(number), {name: value}, line)
        raw = self.collector.finish(False, "the file has no *Arcs", all_declared=True)
        if np.any(raw.arcs):
            raw.reason = "the matrix is not symmetric" if self.matrix else "the file has *Arcs"
        weights = raw.edge_columns.get("weight")
        codes = None if weights is None else weights.codes
        if self.matrix and is_symmetric(raw.sources, raw.targets, codes):
            raw.arcs, raw.reason, raw.mirrored = False, "the matrix is symmetric", True
        raw.complete_numbering(self.base, self.count or 0)
        if self.labels:
            numbers = raw.ids.to_pylist()
            use_labels(raw, [self.labels.get(int(key), key) for key in numbers], report)
        return raw


def _named_values(words: list[str]) -> dict[str, str]:
    """The pairs that end a line, in which NetworkX keeps attributes."""
    pairs = zip(words[::2], words[1::2], strict=False)
    return {name: value for name, value in pairs if name not in _DRAWING and not is_number(name)}
