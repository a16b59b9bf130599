"""Matrix Market files, also with the loose first lines of Network Repository."""

import re

import numpy as np

from msm_core.data.raw_network import RawNetwork, numbered_ids
from msm_core.data.report import ReadReport
from msm_core.readers.file_limits import check_cells, check_size_so_far
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.matrix_entries import cell_numbers, from_entries, weight_column
from msm_core.readers.tables.delimited import Hints, Table
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import MAX_EDGES, check_size

Entries = tuple[np.ndarray, np.ndarray, np.ndarray]
_SIGN = re.compile(r"(?i)\s*%+ ?MatrixMarket")


def fits(text: TextFile) -> bool:
    return bool(_SIGN.match(text.opening))


def read(text: TextFile, report: ReadReport) -> RawNetwork:
    table = Table(text, Hints(separator="spaces", comments=True), report.edge_file)
    banner = set(text.start.lstrip()[:200].split(b"\n")[0].lower().decode(errors="ignore").split())
    dense = "array" in banner
    symmetric = bool(banner & {"symmetric", "skew-symmetric", "hermitian"})
    sizes, start = _sizes(table, 2 if dense else 3)
    height, width = sizes[:2]
    check_size(height if height == width else height + width, 0 if dense else sizes[2])
    if symmetric and height != width:
        raise InputError(f"The matrix is called symmetric but is {height:,} by {width:,}.")
    if dense:
        check_cells(height, width)
        rows, columns, values = _dense(table, start, height, width, symmetric, banner)
    else:
        rows, columns, values = _sparse(table, start, height, width, sizes[2])
    ids = numbered_ids(height)
    if height == width and not symmetric:
        return from_entries(ids, rows, columns, values, report)
    reason = "the file says symmetric" if symmetric else "the matrix is not square"
    raw = RawNetwork(ids, rows, columns, False, reason, weight_column(values), mirrored=symmetric)
    if not symmetric:
        raw.split_sides(ids, numbered_ids(width), report)
    return raw


def _sizes(table: Table, count: int) -> tuple[list[int], int]:
    """The declared sizes, and the line on which the entries start."""
    if not table.sample:
        raise InputError("The Matrix Market file has no edges and no line of sizes.")
    first = table.sample[0]
    if not re.fullmatch(" ".join(["[0-9]{1,30}"] * count), " ".join(first.cells)):
        wanted = "rows and columns" if count == 2 else "rows, columns and entries"
        raise InputError(f"The numbers of {wanted} belong on line {first.line}.")
    return list(map(int, first.cells)), first.line + 1


def _sparse(table: Table, start: int, height: int, width: int, declared: int) -> Entries:
    table.check_size(MAX_EDGES, "edges", start)
    parts = [(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))]
    for rows in table.body(start, header=table.sample[0]):
        tails = cell_numbers(rows.column(0), rows.lines, height).astype(np.int32) - 1
        heads = cell_numbers(rows.column(1), rows.lines, width).astype(np.int32) - 1
        values = np.ones(len(rows))
        if (weighted := rows.widths > 2).any():
            values[weighted] = cell_numbers(rows[weighted].column(2), rows.lines[weighted])
        parts.append((tails, heads, values))
    tails, heads, values = map(np.concatenate, zip(*parts, strict=True))
    _check_count(len(tails), declared)
    kept = values != 0
    table.file.skip("zero value", np.count_nonzero(~kept))
    return tails[kept], heads[kept], values[kept]


def _dense(
    table: Table, start: int, height: int, width: int, symmetric: bool, banner: set[str]
) -> Entries:
    """Entries stand column by column; of a symmetric matrix, only those from the diagonal down."""
    tops = np.arange(width) + ("skew-symmetric" in banner) if symmetric else np.zeros(width, int)
    starts = np.append(0, np.cumsum(height - tops))
    places, values, count = [np.empty(0, np.int64)], [np.empty(0)], 0
    for rows in table.body(start, header=table.sample[0]):
        numbers = cell_numbers(rows.column(0), rows.lines)
        places.append(count + np.flatnonzero(numbers))
        values.append(numbers[numbers != 0])
        count += len(rows)
        check_size_so_far(edges=sum(map(len, places)))
    _check_count(count, starts[-1])
    place = np.concatenate(places)
    columns = np.searchsorted(starts, place, side="right") - 1
    rows_of = place - starts[columns] + tops[columns]
    return rows_of.astype(np.int32), columns.astype(np.int32), np.concatenate(values)


def _check_count(found: int, declared: int) -> None:
    if found != declared:
        cause = " It may be cut short." if found < declared else ""
        raise InputError(f"The file declares {declared:,} entries but has {found:,}.{cause}")
