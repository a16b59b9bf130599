"""A table with one edge a row."""

import numpy as np

from msm_core.errors import InputError, listing
from msm_core.network.raw_network import RawNetwork
from msm_core.network.report import ReadReport, counted
from msm_core.network.text_column import TextColumn, nonblank, positions
from msm_core.network.values import parse_numbers
from msm_core.readers.edge_tables import direction
from msm_core.readers.edge_tables.endpoints import Layout, find_layout
from msm_core.readers.edge_tables.extra_columns import expand_records, take_endpoint_colors
from msm_core.readers.edge_tables.rows import EdgeRows, read_rows, tidy_ids
from msm_core.readers.edge_tables.stray_rows import drop_stray_rows
from msm_core.readers.refusals import refuse_incomplete
from msm_core.readers.tables.column_names import distinct_names, endpoint_columns
from msm_core.readers.tables.delimited import Table


def fits(table: Table) -> bool:
    """Whether a header names the endpoints. A table that no shape fits is read as edges too."""
    return any(endpoint_columns(row.cells) for row in table.sample[:10])


def read(table: Table, report: ReadReport) -> RawNetwork:
    layout, layer = find_layout(table, report), table.hints.layer
    rows = read_rows(table, layout)
    drop_stray_rows(rows, table, layout, report)
    if not len(rows.lines):
        raise InputError("The file has no edges.")
    _check_widths(rows, table, layout, report)
    tidy_ids(rows, report)
    complete = _complete_rows(rows, layout, report)
    report.warnings += table.doubts()
    if layout.indexes:
        names = listing(layout.names[i] for i in layout.indexes)
        report.notes.append(f"Left out as row numbers: {names}.")
    columns = _named_columns(rows, table, layout, report)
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
        wide = np.flatnonzero(rows.widths > table.room_under(layout.header))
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
        values = column.values.filter(column.used() & nonblank(column.values))
        text = np.isnan(parse_numbers(values))
        known = positions(values, nodes) >= 0
        if (text & (known | (separator == " " and least == 2))).any():
            return True
        all_nodes &= bool(known.all())
    return all_nodes


def _complete_rows(rows: EdgeRows, layout: Layout, report: ReadReport) -> np.ndarray:
    complete = rows.ends.min(axis=0) >= 0
    if len(lacking := np.flatnonzero(~complete)):
        first = lacking[0]
        side = "source" if rows.ends[0, first] < 0 else "target"
        if not complete.any():
            name = layout.names[getattr(layout, side)]
            raise InputError(f"The file has no edges: column {name!r} gives no row a {side}.")
        refuse_incomplete(report, rows.lines[first], side, len(lacking))
        report.notes.append(
            f"Kept the node, without an edge, of {counted(len(lacking), 'row')} with one "
            f"endpoint, first on line {rows.lines[first]}."
        )
    return complete


def _named_columns(
    rows: EdgeRows, table: Table, layout: Layout, report: ReadReport
) -> dict[str, TextColumn]:
    names = distinct_names(layout.names, max(len(layout.names), 3))
    columns = {i: column for i, column in rows.columns.items() if column.filled().any()}
    if table.has_records and columns:
        records = expand_records(columns.pop(max(columns)))
        return {names[i]: column for i, column in columns.items()} | records
    if layout.header is None and table.hints.layer is None and 2 in columns:
        some = columns[2][:1000]
        if not np.isnan(parse_numbers(some.values.take(some.codes[some.filled()]))).any():
            names[2] = "weight"
            report.notes.append("The third column holds numbers and is called 'weight'.")
    return {names[i]: column for i, column in columns.items()}
