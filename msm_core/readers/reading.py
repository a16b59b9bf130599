"""From files to a network or layers: unpack, decode, parse, join the node table, sort."""

import zipfile
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from msm_core.errors import InputError, listing
from msm_core.network.layers import Layers
from msm_core.network.network import Network
from msm_core.network.raw_network import RawNetwork, network_fields, to_layers
from msm_core.network.read_options import FORMATS, ReadOptions
from msm_core.network.report import FileReport, ReadReport
from msm_core.readers import Source, sheets
from msm_core.readers.collector import preview
from msm_core.readers.content import load, name_of
from msm_core.readers.errors import refusals_of
from msm_core.readers.formats import (
    gexf,
    gml,
    graphml,
    matrix_market,
    node_link,
    pajek,
    sif,
)
from msm_core.readers.formats.workbook import Workbook
from msm_core.readers.sniffing import format_of
from msm_core.readers.tables.edge_list import read_edge_list
from msm_core.readers.tables.matrix import find_shape, read_matrix
from msm_core.readers.tables.names import find_column
from msm_core.readers.tables.node_table import join_nodes
from msm_core.readers.tables.table import Hints, Table
from msm_core.readers.text import Text

_PARSERS: dict[str, Callable[[Text, ReadReport], RawNetwork]] = {
    "gexf": gexf.read,
    "gml": gml.read,
    "graphml": graphml.read,
    "json": node_link.read,
    "mtx": matrix_market.read,
    "pajek": pajek.read,
    "sif": sif.read,
}


def network_from(source: Source, nodes: Source | None, options: ReadOptions) -> Network:
    report = ReadReport(options, FileReport(name_of(source)))
    with refusals_of(report.edge_file.name, report):
        raw, book = _read_edges(source, report, layer=None)
        if nodes is not None:
            with refusals_of(name_of(nodes), report):
                _read_nodes(nodes, raw, report)
        elif book:
            sheets.join_node_sheet(raw, book, report, report.edge_file.name, own=True)
        if book:
            sheets.note_unused(book, report)
        network = replace(Network(*network_fields(raw, report)), report=report)
    if network.has_weights:
        report.notes.append("The edges have weights. Centrality counts hops and does not use them.")
    return network


def layers_from(source: Source, layer: str, options: ReadOptions) -> Layers:
    report = ReadReport(options, FileReport(name_of(source)))
    with refusals_of(report.edge_file.name, report):
        raw, book = _read_edges(source, report, layer)
        if book:
            sheets.note_unused(book, report)
        return to_layers(raw, _layer_column(raw, layer, report), report)


def _read_edges(
    source: Source, report: ReadReport, layer: str | None
) -> tuple[RawNetwork, Workbook | None]:
    options, file = report.options, report.edge_file
    content = load(source)
    book = None
    if isinstance(content, zipfile.ZipFile):
        book = Workbook(content)
        raw = _read_table(sheets.edge_sheet(book, report), report, layer)
    else:
        text = Text(content, options.encoding)
        text.describe(file, report.warnings)
        if options.sheet is not None:
            report.warnings.append(f"{file.name!r} is not a workbook, so the sheet is ignored.")
        file.format = options.format or format_of(text)
        if file.format in _PARSERS:
            raw = _PARSERS[file.format](text, report)
            preview(raw, report)
        else:
            raw = _read_table(Table(text, Hints.for_edges(options), file), report, layer)
    if np.array_equal(raw.sources, raw.targets):
        loops = " but self-loops" if len(raw.sources) else ""
        raise InputError(f"The file has no edges{loops}.")
    return raw, book


def _read_table(table: Table, report: ReadReport, layer: str | None) -> RawNetwork:
    options = report.options
    matrix = options.format == "matrix"
    listed = options.format == "edges" or options.source_column or options.target_column or layer
    shape = find_shape(table, insist=matrix) if matrix or not listed else None
    table.file.format = "matrix" if shape else "edges"
    return read_matrix(table, shape, report) if shape else read_edge_list(table, report, layer)


def _read_nodes(source: Source, raw: RawNetwork, report: ReadReport) -> None:
    options = report.options
    report.node_file = file = FileReport(name_of(source))
    content = load(source)
    if isinstance(content, zipfile.ZipFile):
        sheets.join_node_sheet(raw, Workbook(content), report, file.name, own=False)
        return
    text = Text(content, options.node_encoding, likely=report.edge_file.encoding)
    text.describe(file, report.warnings)
    if (kind := format_of(text)) not in (None, "sif"):
        raise InputError(f"It is {FORMATS[kind or '']}; a node table is delimited text or xlsx.")
    join_nodes(raw, Table(text, Hints.for_nodes(options), file), report)


def _layer_column(raw: RawNetwork, layer: str, report: ReadReport) -> str:
    names = list(raw.edge_columns)
    for candidates in (report.edge_file.columns, names):
        try:
            if (name := candidates[find_column(layer, candidates)]) in names:
                return name
        except InputError:
            continue
    if layer == "layer" and report.edge_file.header is False and len(names) == 1:
        report.warnings.append(f"The file has no header; {names[0]!r} was taken as the layer.")
        return names[0]
    raise InputError(
        f"The edges have no column {layer!r} with the layers. Other columns: {listing(names)}."
    )
