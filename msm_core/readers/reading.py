"""From files to a network or layers: unpack, decode, parse, join the node table, sort."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from msm_core.data.decimals import settle_file
from msm_core.data.layers import Layers
from msm_core.data.metadata import refuse_blank
from msm_core.data.network import Network
from msm_core.data.pairs import note_pairs
from msm_core.data.raw_network import RawNetwork
from msm_core.data.read_options import FORMATS, ReadOptions
from msm_core.data.report import PREVIEW_ROWS, FileReport, ReadReport
from msm_core.data.simple_graph import layers_fields, network_fields
from msm_core.data.streets import direct_streets
from msm_core.data.text_column import TextColumn
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.files.unpacking import Content, name_of, unpack
from msm_core.readers.node_tables.joining import join_nodes
from msm_core.readers.python_objects import (
    FRAME,
    frame_content,
    frame_table,
    is_frame,
    is_matrix,
    read_matrix,
)
from msm_core.readers.refusals import refusals_of
from msm_core.readers.registry import FORMAT_READERS, SHAPE_READERS, find_format, find_shape
from msm_core.readers.tables.column_names import find_column
from msm_core.readers.tables.delimited import Hints, Table
from msm_core.readers.workbooks import sheet_choice
from msm_core.readers.workbooks.workbook import WORKBOOKS, Workbook
from msm_core.runtime.errors import InputError, listing


def network_from(source: object, nodes: object, options: ReadOptions) -> Network:
    edges, table = _Input(source, of_nodes=False), _Input(nodes, of_nodes=True)
    network, listed = _network(edges, table, options)
    if listed and options.na_is_id is None:
        network, _ = _network(edges, table, replace(options, na_is_id=True))
    return network


def layers_from(source: object, layer: str, options: ReadOptions) -> Layers:
    edges = _Input(source, of_nodes=False)
    report = ReadReport(options, FileReport(edges.name))
    with refusals_of(edges.name, report):
        raw, book = _read_edges(edges, report, layer)
        if book:
            sheet_choice.note_unused(book, report)
        return Layers(*layers_fields(raw, _layer_column(raw, layer, report), report))


class _Input:
    """What the user gave. It is unpacked once, since a stream may not go back to its start."""

    def __init__(self, given: object, of_nodes: bool) -> None:
        self.given, self._of_nodes = given, of_nodes
        self.name = FRAME if is_frame(given) else "matrix" if is_matrix(given) else name_of(given)

    @cached_property
    def content(self) -> Content:
        if is_frame(self.given):
            return frame_content(self.given, self._of_nodes)
        return unpack(self.given)


def _network(edges: _Input, nodes: _Input, options: ReadOptions) -> tuple[Network, bool]:
    """The network, and whether its node table lists an endpoint that was taken for missing."""
    report = ReadReport(options, FileReport(edges.name))
    with refusals_of(edges.name, report):
        raw, book = _read_edges(edges, report, layer=None)
        direct_streets(raw, report)
        settle_file(raw, report)
        note_pairs(raw, report)
        if nodes.given is not None:
            with refusals_of(nodes.name, report):
                _read_nodes(nodes, raw, report)
        elif book:
            sheet_choice.join_node_sheet(raw, book, report, edges.name, own=True)
        if book:
            sheet_choice.note_unused(book, report)
        network = Network(**network_fields(raw, report), report=report)
    if network.has_weights:
        report.notes.append(
            "The edges have weights. Centrality counts hops, unless a column is set as the length."
        )
    return network, any(blank in network.ids for blank in raw.blanks)


def _read_edges(
    edges: _Input, report: ReadReport, layer: str | None
) -> tuple[RawNetwork, Workbook | None]:
    options, file = report.options, report.edge_file
    hints, book = Hints.for_edges(options, layer), None
    if is_matrix(edges.given):
        raw = read_matrix(edges.given, report)
    elif is_frame(edges.given):
        raw = _read_table(frame_table(edges.content, hints, file), report)
    elif edges.content.packing in WORKBOOKS:
        book = Workbook(edges.content)
        raw = _read_table(sheet_choice.edge_sheet(book, hints, report), report)
    else:
        raw = _read_text(TextFile(edges.content, options.encoding), hints, report)
    if options.roles and not file.roles:
        report.warnings.append(f"{file.name!r} has no columns of edges, so the roles are ignored.")
    if np.array_equal(raw.sources, raw.targets):
        loops = " but self-loops" if len(raw.sources) else ""
        raise InputError(f"The file has no edges{loops}.")
    return raw, book


def _read_text(text: TextFile, hints: Hints, report: ReadReport) -> RawNetwork:
    file = report.edge_file
    text.describe(file, report.warnings)
    if report.options.sheet is not None:
        report.warnings.append(f"{file.name!r} is not a workbook, so the sheet is ignored.")
    file.format = report.options.format or find_format(text)
    if file.format not in FORMAT_READERS:
        return _read_table(Table(text, hints, file), report)
    raw = FORMAT_READERS[file.format].read(text, report)
    _preview(raw, report)
    return raw


def _read_table(table: Table, report: ReadReport) -> RawNetwork:
    table.file.format = shape = find_shape(table, report.options)
    return replace(SHAPE_READERS[shape].read(table, report), text_cells=table.text_cells)


def _preview(raw: RawNetwork, report: ReadReport) -> None:
    """Shows the first edges of a format that has no rows of its own."""
    columns = [TextColumn(raw.ids, raw.sources), TextColumn(raw.ids, raw.targets)]
    columns += raw.edge_columns.values()
    rows = range(min(PREVIEW_ROWS, len(raw.sources)))
    report.edge_file.columns = [
        "source",
        "target",
        *(f"{name} (edge)" if name in ("source", "target") else name for name in raw.edge_columns),
    ]
    report.edge_file.preview = [[column.at(row)[:200] for column in columns] for row in rows]


def _read_nodes(nodes: _Input, raw: RawNetwork, report: ReadReport) -> None:
    options, content = report.options, nodes.content
    report.node_file = file = FileReport(nodes.name)
    if is_frame(nodes.given):
        join_nodes(raw, frame_table(content, Hints(), file), report)
        return
    if content.packing in WORKBOOKS:
        sheet_choice.join_node_sheet(raw, Workbook(content), report, file.name, own=False)
        return
    text = TextFile(content, options.node_encoding, likely=report.edge_file.encoding)
    text.describe(file, report.warnings)
    if (kind := find_format(text)) not in (None, "sif", "metis"):
        raise InputError(
            f"It is {FORMATS[kind or '']}; a node table is delimited text or a workbook."
        )
    join_nodes(raw, Table(text, Hints.for_nodes(options), file), report)


def _layer_column(raw: RawNetwork, layer: str, report: ReadReport) -> str:
    names = list(raw.edge_columns)
    for candidates in (report.edge_file.columns, names):
        try:
            if (name := candidates[find_column(layer, candidates)]) in names:
                return name
        except InputError:
            continue
    refuse_blank(layer, raw.blank_columns)
    if layer == "layer" and report.edge_file.header is False and len(names) == 1:
        report.warnings.append(f"The file has no header; {names[0]!r} was taken as the layer.")
        return names[0]
    raise InputError(
        f"The edges have no column {layer!r} with the layers. Other columns: {listing(names)}."
    )
