"""GML: nested lists of keys and values. Labels are the ids if each node has its own."""

import html
import re
from collections.abc import Iterator

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport, shown
from msm_core.data.text_column import tidy
from msm_core.data.values import is_true
from msm_core.readers.collector import Collector, use_labels
from msm_core.readers.file_limits import MAX_COLUMNS, check_cells, check_depth, check_value
from msm_core.readers.files.text_file import COMMENTS, TextFile
from msm_core.readers.refusals import open_quote, second_graph
from msm_core.runtime.errors import InputError

_TOKEN = re.compile(r'"[^"]*+"?|[\[\]\n]|#[^\n]*+|[^\s\[\]"]++')
_ENTITY = re.compile(r"&#?\w{1,10};")
_KEY = re.compile(r"[^\W\d][\w.-]*")
_SIGN = re.compile(
    rf'(?i){COMMENTS}(?:\w++[ \t]++(?:"[^"]*+"|[\w.]++){COMMENTS}){{0,8}}graph\s*+\['
)


def fits(text: TextFile) -> bool:
    return bool(_SIGN.match(text.opening))


def read(text: TextFile, report: ReadReport) -> RawNetwork:
    collector = Collector(report, lambda: _forecast(text))
    labels: dict[str, str] = {}
    flag: str | None = None
    graphs = 0
    for kind, values, line in _records(text, collector):
        if kind == "node":
            label = values.pop("label", "")
            key = tidy(values.pop("id", label))
            collector.node(key, values, line)
            if labels.setdefault(key, label) != label:
                raise InputError(f"The node id {shown(key)} is used twice, again on line {line}.")
        elif kind == "edge":
            directed = is_true(values.pop("directed")) if "directed" in values else None
            values.pop("id", None)
            ends = values.pop("source", None), values.pop("target", None)
            collector.edge(*ends, values, line, directed)
        elif (graphs := graphs + 1) > 1:
            raise second_graph(line)
        else:
            flag = values.get("directed")
    raw = collector.finish(
        None if flag is None else is_true(flag), f"the file says directed {flag}"[:60]
    )
    use_labels(raw, [labels.get(key, "") for key in collector.index], report)
    return raw


def _forecast(text: TextFile) -> list[int]:
    """Counts the nodes and edges that open their lists as the first of them does."""
    first = re.search(rb"\b(?:node|edge)(\s*\[)", text.start)
    opening = first[1] if first else b" ["
    return text.count(b"node" + opening, b"edge" + opening)


def _records(text: TextFile, collector: Collector) -> Iterator[tuple[str, dict[str, str], int]]:
    """Each node, edge and graph, with its plain values and its first line."""
    stack: list[tuple[str, dict[str, str], int]] = [("", {}, 1)]
    key = None
    for token, line in _tokens(text):
        if key is None and token == "]" and len(stack) > 1:
            record = stack.pop()
            around = [name for name, _, _ in stack[1:]]
            if [*around, record[0]] in (["graph"], ["graph", "node"], ["graph", "edge"]):
                yield record
        elif key is None:
            if not _KEY.fullmatch(token):
                raise InputError(f"The GML has {shown(token)} on line {line}, where a key belongs.")
            key = token
        elif token == "[":
            stack.append((key.lower(), {}, line))
            check_depth(len(stack) - 1, line)
            key = None
        elif token == "]":
            raise InputError(f"The GML key {shown(key)} on line {line} has no value.")
        else:
            values = stack[-1][1]
            values[key] = _value(token, collector)
            if len(values) > MAX_COLUMNS:
                check_cells(1, len(values))
            key = None
    if len(stack) > 1:
        raise InputError(f"The GML is cut short: the list from line {stack[-1][2]} is not closed.")


def _value(token: str, collector: Collector) -> str:
    if token[0] != '"':
        return "" if token.upper() == "NAN" else token
    return collector.text(_ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1]))


def _tokens(text: TextFile) -> Iterator[tuple[str, int]]:
    line, rest = 1, ""
    for chunk in text.chunks():
        piece = rest + chunk.decode()
        tokens = _TOKEN.findall(piece)
        # A token that touches the end of the chunk may go on in the next.
        rest = tokens.pop() if tokens and piece.endswith(tokens[-1]) else ""
        for token in tokens:
            if token == "\n":
                line += 1
            elif token[0] != "#":
                yield token, line
                if token[0] == '"':
                    line += token.count("\n")
        check_value(len(rest), line)
    if rest.startswith('"'):
        raise open_quote(line)
