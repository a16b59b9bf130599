"""A table with one edge a row."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.errors import InputError, listing
from msm_core.network.raw_network import RawNetwork
from msm_core.network.report import ReadReport, counted, shown
from msm_core.network.text_column import TextColumn, mask, positions, strings, whole_numbers
from msm_core.network.values import parse_numbers
from msm_core.readers.collector import missing_endpoint
from msm_core.readers.tables import direction, edge_rows
from msm_core.readers.tables.edge_columns import expand_records, take_endpoint_colors
from msm_core.readers.tables.edge_layout import Layout, find_layout
from msm_core.readers.tables.edge_rows import EdgeRows
from msm_core.readers.tables.names import distinct_names
from msm_core.readers.tables.table import Table


def read_edge_list(table: Table, report: ReadReport, layer: str | None = None) -> RawNetwork:
    """`layer` is a column that the caller needs, and so is no endpoint."""
    layout = find_layout(table, report, layer and layer.casefold())
    rows = edge_rows.read_rows(table, layout)
    edge_rows.drop_comments(rows, table, layout, report)
    edge_rows.drop_repeated_headers(rows, table, layout)
    edge_rows.drop_count_line(rows, table, layout, report)
    table.file.skip("blank row", rows.drop(~np.logical_or(*rows.present())))
    if not len(rows.lines):
        raise InputError("The file has no edges.")
    _check_widths(rows, table, layout, report)
    _tidy_ids(rows, report)
    complete = _complete_rows(rows, layout, report)
    report.warnings += table.doubts()
    if layout.indexes:
        names = listing(layout.names[i] for i in layout.indexes)
        report.notes.append(f"Left out as row numbers: {names}.")
    columns = _named_columns(rows, table, layout, layer, report)
    raw = RawNetwork(rows.ids, rows.ends[0], rows.ends[1], edge_columns=columns, lines=rows.lines)
    if layout.header and layer is None:
        take_endpoint_colors(raw, layout, report)
    if not complete.all():
        raw.sources, raw.targets = rows.ends[:, complete]
        raw.edge_columns = {name: column[complete] for name, column in columns.items()}
        raw.lines = rows.lines[complete]
    direction.from_comments(raw, table, report)
    direction.from_column(raw, layer, report)
    return raw


def _check_widths(rows: EdgeRows, table: Table, layout: Layout, report: ReadReport) -> None:
    """A row with cells to spare may have a separator inside an id, which would shift the ids."""
    if layout.header:
        named = len(layout.header.cells)
        wide = np.flatnonzero(
            rows.widths > (named if table.separator == " " else layout.header.size)
        )
        if len(wide) and not table.sheet:
            raise table.too_wide(rows.lines[wide[0]], rows.widths[wide[0]], named)
        if len(unnamed := rows.lines[rows.widths > named]):
            report.warnings.append(f"There are cells under no heading, first on line {unnamed[0]}.")
        if table.separator == " " and len(short := rows.lines[rows.widths < named]):
            report.warnings.append(f"There are fewer cells than headings on line {short[0]}.")
        return
    complete = rows.present().all(axis=0)
    counts = np.bincount(rows.widths[complete], minlength=1)
    if np.count_nonzero(counts) < 2 or report.options.source_column or table.has_records:
        return
    least = int(np.flatnonzero(counts)[0])
    first = np.flatnonzero(rows.widths > least)[0]
    if np.count_nonzero(counts) > 3 or _spills(rows, least, table.separator):
        raise InputError(
            f"{table.too_wide(rows.lines[first], rows.widths[first], least)} "
            "A file that lists all neighbors of a node on one line is not supported."
        )
    report.warnings.append(
        f"Rows differ in their number of cells (line {rows.lines[first]} has {rows.widths[first]}, "
        f"others {least}). Only two cells of each row were read as nodes."
    )


def _spills(rows: EdgeRows, least: int, separator: str) -> bool:
    """Whether the cells that only some rows have are ids or parts of ids."""
    nodes = rows.ids.filter(rows.uses(slice(None)) > 0)
    extras = [column for i, column in rows.columns.items() if i >= least]
    all_nodes = least == 2 and len(extras) > 1
    for column in extras:
        values = column.values.filter(column.used() & mask(pc.not_equal(column.values, "")))
        text = np.isnan(parse_numbers(values))
        known = positions(values, nodes) >= 0
        if (text & (known | (separator == " " and least == 2))).any():
            return True
        all_nodes &= bool(known.all())
    return all_nodes


def _tidy_ids(rows: EdgeRows, report: ReadReport) -> None:
    """Reads a column of `1.0, 2.0` as `1, 2`, unless the other column has those as other ids."""
    used = [TextColumn(rows.ids, end).used() for end in rows.ends]
    whole = whole_numbers(rows.ids, used[0] | used[1])
    for side in (0, 1):
        if whole is rows.ids and not (used[side] & used[1 - side]).any():
            whole = whole_numbers(rows.ids, used[side])
    if whole is not rows.ids:
        changed = np.flatnonzero(mask(pc.not_equal(whole, rows.ids)))[0]
        example = f"{shown(rows.ids[changed].as_py())} is {shown(whole[changed].as_py())}"
        report.notes.append(f"The ids are whole numbers written as decimals: {example}.")
        ends = TextColumn(rows.ids, rows.ends).respelled(whole)
        rows.ids, rows.ends = ends.values, ends.codes
    # Ids of dropped rows go, and a missing end gets the code -1.
    kept = TextColumn(rows.ids, rows.ends).used() & mask(pc.not_equal(rows.ids, ""))
    if not kept.all():
        codes = np.where(kept, np.cumsum(kept) - 1, -1).astype(np.int32)
        rows.ids, rows.ends = rows.ids.filter(kept), codes[rows.ends]
    _doubt_ids(rows.ids, report)


def _doubt_ids(ids: pa.Array, report: ReadReport) -> None:
    errors = strings(["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!"])
    suspects = ids.filter(pc.or_(pc.is_in(ids, errors), pc.match_substring(ids, "E+")))
    for text in suspects[:100].to_pylist():
        if re.fullmatch(r"#.*[A!?]|[0-9][.,]?[0-9]*E\+[0-9]+", text):
            report.warnings.append(
                f"The id {shown(text)} looks like a spreadsheet's error or rounded number; "
                "different nodes may have become one."
            )
            return


def _complete_rows(rows: EdgeRows, layout: Layout, report: ReadReport) -> np.ndarray:
    complete = rows.ends.min(axis=0) >= 0
    if len(lacking := np.flatnonzero(~complete)):
        first = lacking[0]
        side = "source" if rows.ends[0, first] < 0 else "target"
        if not complete.any():
            name = layout.names[getattr(layout, side)]
            raise InputError(f"The file has no edges: column {name!r} gives no row a {side}.")
        if not report.options.keep_incomplete:
            raise missing_endpoint(rows.lines[first], side, len(lacking))
        report.notes.append(
            f"Kept the node, without an edge, of {counted(len(lacking), 'row')} with one "
            f"endpoint, first on line {rows.lines[first]}."
        )
    return complete


def _named_columns(
    rows: EdgeRows, table: Table, layout: Layout, layer: str | None, report: ReadReport
) -> dict[str, TextColumn]:
    names = distinct_names(layout.names, max(len(layout.names), 3))
    columns = {i: column for i, column in rows.columns.items() if column.filled().any()}
    if table.has_records and columns:
        records = expand_records(columns.pop(max(columns)))
        return {names[i]: column for i, column in columns.items()} | records
    if layout.header is None and layer is None and 2 in columns:
        some = columns[2][:1000]
        if not np.isnan(parse_numbers(some.values.take(some.codes[some.filled()]))).any():
            names[2] = "weight"
            report.notes.append("The third column holds numbers and is called 'weight'.")
    return {names[i]: column for i, column in columns.items()}
