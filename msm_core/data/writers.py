"""Writes a network for other graph tools, with all its node and edge columns."""

import re
from collections.abc import Iterator
from dataclasses import replace
from xml.sax.saxutils import escape

import numpy as np

from msm_core.data.dataset import Columns
from msm_core.data.decimals import UNSETTLED, plain_numbers
from msm_core.data.naming import LENGTHS, WEIGHTS, words
from msm_core.data.network import Network
from msm_core.data.values import parse_numbers
from msm_core.runtime.errors import InputError, listing

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_DECIMAL = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]+)?")


def write_network(network: Network, format: str) -> bytes:
    """The network as a "graphml" or "gexf" file."""
    writers = {"graphml": _graphml, "gexf": _gexf}
    if format not in writers:
        raise InputError(f"Cannot write the format {format!r}. Formats: {listing(writers)}.")
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        *writers[format](_with_plain_numbers(network)),
        "",
    ]
    return "\n".join(lines).encode()


def _with_plain_numbers(network: Network) -> Network:
    """Other tools would read 1.200 as 1.2, whatever the file that it came from meant."""
    nodes, edges = (
        {name: plain_numbers(column, signs.get(name, "")) for name, column in columns.items()}
        for columns, signs in (
            (network.node_columns, network.metadata.node_thousands),
            (network.edge_columns, network.metadata.edge_thousands),
        )
    )
    return replace(network, node_columns=nodes, edge_columns=edges)


def _xml(text: str) -> str:
    if found := _NOT_XML.search(text):
        raise InputError(f"{text[:60]!r} holds the character {found[0]!r}, which XML cannot.")
    return escape(text, _ESCAPES)


def _type(network: Network, owner: str, name: str) -> str:
    """Numbers are declared as such, so that other tools can rank and size by them."""
    column = (network.node_columns if owner == "node" else network.edge_columns)[name]
    if network.thousands(owner, name, insist=False) == UNSETTLED:
        return "string"
    for pattern, kind in ((_INTEGER, "long"), (_DECIMAL, "double")):
        if len(column.categories) and all(pattern.fullmatch(str(x)) for x in column.categories):
            return kind
    return "string"


def _values(columns: Columns, count: int, template: str) -> np.ndarray:
    """The elements that hold each row's values; `template` takes a column's number and a value."""
    rows = np.full(count, "", dtype=object)
    for i, column in enumerate(columns.values()):
        elements = [template.format(i, _xml(str(value))) for value in column.categories]
        rows += np.array([*elements, ""], dtype=object)[column.codes]
    return rows


def _graphml(network: Network) -> Iterator[str]:
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for kind, columns in (("node", network.node_columns), ("edge", network.edge_columns)):
        for i, name in enumerate(columns):
            described = f'attr.name="{_xml(name)}" attr.type="{_type(network, kind, name)}"'
            yield f'  <key id="{kind}{i}" for="{kind}" {described}/>'
    yield f'  <graph edgedefault="{"directed" if network.directed else "undirected"}">'
    ids = [_xml(node) for node in network.ids]
    values = _values(network.node_columns, len(ids), '<data key="node{}">{}</data>')
    for node, data in zip(ids, values, strict=True):
        yield f'    <node id="{node}">{data}</node>'
    values = _values(network.edge_columns, len(network.sources), '<data key="edge{}">{}</data>')
    for source, target, data in zip(network.sources, network.targets, values, strict=True):
        yield f'    <edge source="{ids[source]}" target="{ids[target]}">{data}</edge>'
    yield "  </graph>\n</graphml>"


def _gexf(network: Network) -> Iterator[str]:
    yield '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">'
    yield f'  <graph defaultedgetype="{"directed" if network.directed else "undirected"}">'
    for kind, columns in (("node", network.node_columns), ("edge", network.edge_columns)):
        yield f'    <attributes class="{kind}">'
        for i, name in enumerate(columns):
            described = f'title="{_xml(name)}" type="{_type(network, kind, name)}"'
            yield f'      <attribute id="{i}" {described}/>'
        yield "    </attributes>"
    ids = [_xml(node) for node in network.ids]
    template = '<attvalue for="{}" value="{}"/>'
    yield "    <nodes>"
    values = _values(network.node_columns, len(ids), template)
    for node, label, data in zip(ids, _labels(network), values, strict=True):
        yield f'      <node id="{node}" label="{label or node}">{_attvalues(data)}</node>'
    yield "    </nodes>\n    <edges>"
    weights = _weights(network)
    for i, data in enumerate(_values(network.edge_columns, len(network.sources), template)):
        ends = f'source="{ids[network.sources[i]]}" target="{ids[network.targets[i]]}"'
        yield f'      <edge id="{i}" {ends}{weights[i]}>{_attvalues(data)}</edge>'
    yield "    </edges>\n  </graph>\n</gexf>"


def _labels(network: Network) -> np.ndarray:
    """Each node's text in the column "label", or else "name"; empty where it has none."""
    for wanted in ("label", "name"):
        for name, column in network.node_columns.items():
            if name.casefold() == wanted:
                return _values({name: column}, len(network.ids), "{1}")
    return np.full(len(network.ids), "")


def _weights(network: Network) -> np.ndarray:
    """Each edge's attribute `weight`, from the column "weight" or else one named like it."""
    for name in sorted(network.edge_columns, key=lambda name: name.casefold() != "weight"):
        if not WEIGHTS.isdisjoint(words(name)) and LENGTHS.isdisjoint(words(name)):
            column = network.edge_columns[name]
            numbers = parse_numbers(map(str, column.categories))
            weights = [f' weight="{number}"' if np.isfinite(number) else "" for number in numbers]
            if any(weights):
                return np.array([*weights, ""], dtype=object)[column.codes]
    return np.full(len(network.sources), "")


def _attvalues(elements: str) -> str:
    return elements and f"<attvalues>{elements}</attvalues>"
