"""Rows with more or fewer cells than the others, whose ids may be in the wrong columns."""

import numpy as np

from msm_core.errors import InputError
from msm_core.network.report import ReadReport, shown
from msm_core.network.text_column import matching, nonblank, positions
from msm_core.network.values import NUMBER, parse_numbers
from msm_core.readers.edge_tables.layout import Layout
from msm_core.readers.edge_tables.rows import EdgeRows
from msm_core.readers.tables.column_names import is_property
from msm_core.readers.tables.delimited import Table


def check_widths(rows: EdgeRows, table: Table, layout: Layout, report: ReadReport) -> None:
    """A row with cells to spare may have a separator inside an id, which would shift the ids."""
    _refuse_shifted(rows, layout)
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
    if layout.having("nominee"):
        for row in np.flatnonzero(rows.widths > len(layout.names))[:1]:
            raise table.too_wide(rows.lines[row], rows.widths[row], len(layout.names))
        return
    complete = rows.present().all(axis=0)
    counts = np.bincount(rows.widths[complete], minlength=1)
    if np.count_nonzero(counts) < 2 or layout.chosen("source") or table.has_records:
        return
    least = int(np.flatnonzero(counts)[0])
    first = np.flatnonzero(rows.widths > least)[0]
    if np.count_nonzero(counts) > 3 or _spills(rows, least, table.separator):
        raise InputError(
            f"{table.too_wide(rows.lines[first], rows.widths[first], least)} "
            "If a line lists all neighbors of a node, set the format to nominations or metis."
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


def _refuse_shifted(rows: EdgeRows, layout: Layout) -> None:
    """In a row that lost a cell, the later endpoint holds what belongs in the column after it."""
    side = int(layout.target > layout.source)
    last = max(layout.source, layout.target)
    full = rows.widths == rows.widths.max()
    if last + 1 not in rows.columns or full.all() or layout.having("nominee"):
        return
    after, known = rows.columns[last + 1], rows.uses(full) > 0
    counts = np.bincount(after.codes[full], minlength=len(after.values)) * nonblank(after.values)
    numeric = matching(rows.ids, NUMBER)
    if matching(after.values.filter(counts > 0), NUMBER).all():
        strange = numeric & (counts.any() and not numeric[known].any())
    else:
        repeats = np.append(counts, 0)[positions(rows.ids, after.values)]
        usual = repeats >= (1 if is_property(layout.names[last + 1]) else 2)
        strange = usual & ~numeric & (not repeats[known].any())
    for row in np.flatnonzero(~full & strange[rows.ends[side]])[:1]:
        raise InputError(
            f"The row on line {rows.lines[row]} is a cell short, so "
            f"{shown(rows.end(side).at(row))} stands under {layout.names[last]!r} and not under "
            f"{layout.names[last + 1]!r}. Add the cell or the separator that is missing."
        )
