"""Rows with more or fewer cells than the others, whose ids may be in the wrong columns."""

import numpy as np
import pyarrow as pa

from msm_core.data.report import ReadReport, shown
from msm_core.data.text_column import TextColumn, matching, nonblank, positions
from msm_core.data.values import NUMBER, parse_numbers
from msm_core.readers.edge_tables.layout import Layout
from msm_core.readers.edge_tables.rows import EdgeRows
from msm_core.readers.tables.column_names import distinct_names, is_property
from msm_core.readers.tables.delimited import Table
from msm_core.runtime.errors import InputError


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
    """In a row that lost a cell, a column holds what belongs in the one after it."""
    last = max(layout.source, layout.target)
    full = rows.widths == rows.widths.max()
    if full.all() or layout.having("nominee"):
        return
    columns = rows.columns | {last: rows.end(int(layout.target > layout.source))}
    for i in (i for i in range(last, last + 20) if i in columns and i + 1 in columns):
        column, names = columns[i], distinct_names(layout.names, i + 2)
        usual = rows.uses(full) > 0 if i == last else column[full].used()
        # Past the ids, only a word among numbers is a sure sign.
        if i > last and (not _is_numeric(column[full]) or _is_numeric(columns[i + 1])):
            continue
        strange = _strays(column.values, usual, columns[i + 1][full], is_property(names[i + 1]))
        for row in np.flatnonzero(~full & strange[column.codes])[:1]:
            raise InputError(
                f"The row on line {rows.lines[row]} is a cell short, so {shown(column.at(row))} "
                f"stands under {names[i]!r} and not under {names[i + 1]!r}. Add the cell or the "
                "separator that is missing."
            )


def _is_numeric(column: TextColumn) -> bool:
    return bool(matching(column.values.filter(column.used()), f"({NUMBER})?").all())


def _strays(values: pa.Array, usual: np.ndarray, after: TextColumn, named: bool) -> np.ndarray:
    """Which values are unlike the `usual` ones, and like those of the column `after`."""
    counts = np.bincount(after.codes, minlength=len(after.values)) * nonblank(after.values)
    numeric, whole = matching(values, NUMBER), matching(values, r"-?[0-9]+([.,]0*)?")
    if not counts.any() or not nonblank(values)[usual].any():
        return np.zeros(len(values), bool)
    if _is_numeric(after):
        fractions = whole[usual].all() and not matching(after.values, "-?[0-9]*").all()
        return numeric & ((not numeric[usual].any()) | (fractions & ~whole))
    repeats = np.append(counts, 0)[positions(values, after.values)]
    return (repeats >= (1 if named else 2)) & ~numeric & (not repeats[usual].any())
