"""From the rows of a table of edges to a network, by the roles of its columns."""

import numpy as np

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport, counted
from msm_core.data.text_column import TextColumn
from msm_core.readers.edge_tables import direction, ties
from msm_core.readers.edge_tables.extra_columns import expand_records, take_node_columns
from msm_core.readers.edge_tables.ids import blank_missing, tidy_ids
from msm_core.readers.edge_tables.layout import Layout
from msm_core.readers.edge_tables.rows import EdgeRows, read_rows
from msm_core.readers.edge_tables.stray_rows import drop_stray_rows
from msm_core.readers.edge_tables.widths import check_widths
from msm_core.readers.refusals import refuse_incomplete
from msm_core.readers.tables.column_names import distinct_names
from msm_core.readers.tables.delimited import Table
from msm_core.runtime.errors import InputError


def checked_rows(table: Table, layout: Layout, report: ReadReport) -> EdgeRows:
    """The rows that hold data. A shape may rearrange them before it calls `assemble`."""
    rows = read_rows(table, layout)
    drop_stray_rows(rows, table, layout, report)
    if not len(rows.lines):
        raise InputError("The file has no edges.")
    check_widths(rows, table, layout, report)
    return rows


def assemble(
    rows: EdgeRows, table: Table, layout: Layout, report: ReadReport, lone: bool = False
) -> RawNetwork:
    """With `lone`, a row may have a source alone, which is then a node without that edge."""
    table.file.skip("blank row", rows.drop(~np.logical_or(*rows.present())))
    _check_ends(rows, layout, report, lone)
    blanks = blank_missing(rows, report)
    tidy_ids(rows, report)
    report.warnings += table.doubts()
    raw = RawNetwork(rows.ids, rows.ends[0], rows.ends[1], lines=rows.lines, blanks=blanks)
    raw.edge_columns = _named_columns(rows, table, layout, report)
    filled = {i for i, column in rows.columns.items() if column.filled().any()}
    headed = (i for i in layout.having("edge", "node") if layout.header and layout.header.cell(i))
    raw.blank_columns = [
        layout.names[i] for i in headed if i not in filled and not any(layout.cells[i])
    ]
    if table.hints.layer is None:
        take_node_columns(raw, layout, report)
    raw.keep_edges(rows.ends.min(axis=0) >= 0)
    direction.from_comments(raw, table, report)
    direction.from_column(raw, table.hints.layer, report)
    if tie := _tie_column(raw, table.hints.layer, layout, report):
        layout.set_role("tie", tie)
        ties.keep_ties(raw, tie, report)
    return raw


def _check_ends(rows: EdgeRows, layout: Layout, report: ReadReport, lone: bool) -> None:
    if not len(rows.lines):
        raise InputError("The file has no edges.")
    sources, targets = rows.present()
    if len(lacking := np.flatnonzero(~sources if lone else ~(sources & targets))):
        first = lacking[0]
        side = "target" if sources[first] else "source"
        if len(lacking) == len(sources):
            name = layout.names[getattr(layout, side)]
            raise InputError(f"The file has no edges: column {name!r} gives no row a {side}.")
        refuse_incomplete(report, rows.lines[first], side, len(np.unique(rows.lines[lacking])))
        report.notes.append(
            f"Kept the node, without an edge, of {counted(len(lacking), 'row')} with one "
            f"endpoint, first on line {rows.lines[first]}."
        )


def _named_columns(
    rows: EdgeRows, table: Table, layout: Layout, report: ReadReport
) -> dict[str, TextColumn]:
    names = distinct_names(layout.names, max(len(layout.names), 3))
    columns = {i: column for i, column in rows.columns.items() if column.filled().any()}
    if table.has_records and columns:
        records = expand_records(columns.pop(max(columns)))
        return {names[i]: column for i, column in columns.items()} | records
    plain = layout.header is None and table.hints.layer is None and 2 not in layout.having("node")
    if plain and 2 in columns:
        some = columns[2][:1000]
        if not np.isnan(some[some.filled()].numbers()).any():
            names[2], layout.names[2:3] = "weight", ["weight"][: len(layout.names) - 2]
            report.notes.append("The third column holds numbers and is called 'weight'.")
    return {names[i]: column for i, column in columns.items()}


def _tie_column(
    raw: RawNetwork, layer: str | None, layout: Layout, report: ReadReport
) -> str | None:
    for name in (layout.names[i] for i in layout.chosen("tie")):
        if name not in raw.edge_columns:
            raise InputError(f"Column {name!r} has no ties.")
        return name
    if layout.having("nominee") or (layer and not layout.header):
        return None
    free = (i for i in layout.having("edge") if i not in layout.given)
    names = [layout.names[i] for i in free if not layout.is_called(i, layer)]
    return ties.find_tie_column(raw, [name for name in names if name in raw.edge_columns], report)
