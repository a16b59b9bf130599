"""An adjacency matrix: the cell in row a and column b is the edge from a to b."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from msm_core.data.decimals import UNSETTLED, settled
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport, shown
from msm_core.data.text_column import TextColumn, positions, strings, tidy, whole_numbers
from msm_core.data.values import MARKED, is_number, parse_numbers
from msm_core.readers.file_limits import check_size_so_far
from msm_core.readers.matrix_entries import from_entries
from msm_core.readers.refusals import not_square
from msm_core.readers.tables.cells import Rows
from msm_core.readers.tables.column_names import are_default_names, distinct_names, endpoint_columns
from msm_core.readers.tables.delimited import Table
from msm_core.readers.tables.sample_rows import Row, likely_data
from msm_core.runtime import limits
from msm_core.runtime.errors import InputError

_NO_ROUTE = ("inf", "infinity", "∞")
_NO_EDGE = ("", "-", ".", "na", "nan", "null", "false", *_NO_ROUTE)
_MARKS = dict.fromkeys(_NO_EDGE, 0) | {"x": 1, "true": 1}
_MOST_TITLES = 10


@dataclass(frozen=True)
class _Grid:
    """Entries start in column `first`; the rows' labels, if they have any, stand just before.

    `in_order` means that the header does not spell those labels, so row i goes with column i.
    """

    header: Row | None
    start: int
    labels: list[str]
    first: int
    row_labels: bool
    in_order: bool = False


def fits(table: Table) -> bool:
    return _find_grid(table, insist=False) is not None


def read(table: Table, report: ReadReport) -> RawNetwork:
    grid = _find_grid(table, insist=report.options.format == "matrix")
    if grid is None:
        raise not_square()
    index = _index(grid)
    table.check_size(limits.MAX_NODES, "nodes", grid.start)
    names = distinct_names([""] * grid.first + grid.labels, grid.first + len(index))
    table.show(names[:30], grid.start, grid.header is not None)
    seen: dict[str, int] = {}
    sources, targets, weights = [], [], []
    upper = 0
    # Where Inf says that there is no route, 0 is a length.
    zeros = any(cell.casefold() in _NO_ROUTE for row in table.sample for cell in row.cells[1:])
    for rows in table.body(grid.start, grid.header):
        if (tagged := table.tagged(rows)).any():
            comments = tagged & (positions(rows.column(0), strings(index)) < 0)
            comments &= (rows.widths != len(names)) | (not grid.in_order)
            table.file.skip("comment line", np.count_nonzero(comments))
            rows = rows[~comments]
        nodes = _row_nodes(rows, grid, index, seen, table)
        at, columns, values = _entries(rows, grid.first, zeros)
        sources.append(nodes[at].astype(np.int16))
        targets.append(columns.astype(np.int16))
        weights.append(values)
        # Symmetric or not, a matrix has at least the edges of one triangle.
        upper += int(np.count_nonzero(sources[-1] < targets[-1]))
        check_size_so_far(edges=max(upper, sum(map(len, sources)) - upper))
    if len(seen) < len(index):
        rest = grid.labels[len(seen) :] if grid.in_order else index
        absent = next(label for label in rest if label not in seen)
        raise InputError(f"The matrix is not square: it has no row for column {shown(absent)}.")
    if not grid.row_labels:
        report.warnings.append(
            "The table was read as a matrix whose rows are in the order of its columns. "
            "If it lists edges, set the format."
        )
    ids = strings(seen if grid.in_order else index)
    if len(TextColumn.of(whole := whole_numbers(ids)).values) == len(ids):
        ids = whole
    tails, heads = (np.concatenate(ends).astype(np.int32) for ends in (sources, targets))
    cells = [("weight", TextColumn.stacked(weights))]
    [(texts, thousands)] = settled(cells, table.text_cells, table.file, report)
    values = _numbers(texts.values, thousands or "")[texts.codes]
    raw = from_entries(ids, tails, heads, values, report)
    raw.edge_thousands["weight"] = UNSETTLED if thousands == UNSETTLED else ""
    if thousands == UNSETTLED:
        # The texts stay, so that using them as lengths is refused with both readings.
        raw.edge_columns["weight"] = texts[tails <= heads] if raw.mirrored else texts
    return raw


def _find_grid(table: Table, insist: bool) -> _Grid | None:
    """The grid, if the table is a matrix. With `insist`, the likeliest grid in any case."""
    rows = table.sample
    for i, row in enumerate(rows[: _MOST_TITLES if table.hints.skip_rows is None else 1]):
        below = likely_data(rows[i + 1 :])
        if below and (grid := _labelled(row, below, table, insist)):
            return grid
        if len(row.cells) > 2 and are_default_names(row.cells):
            break
    return _unlabelled([row for row in likely_data(rows) if row.filled > 1], table, insist)


def _is_entry(cell: str) -> bool:
    return cell.casefold() in _MARKS or is_number(cell) or bool(MARKED.fullmatch(cell))


def _labelled(header: Row, below: list[Row], table: Table, insist: bool) -> _Grid | None:
    margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in below)
    corner = header.cell(margin)
    names = [row.cell(margin) for row in below]
    entries = [_is_entry(cell) for row in below[:20] for cell in row.cells[margin + 1 :]]
    if not insist and sum(entries) < 0.8 * len(entries):
        return None
    # R's write.table, and cutting by spaces, leave no cell for the corner.
    cornerless = bool(corner) and max(len(row.cells) for row in below) > len(header.cells)
    labels = header.cells[margin + (not cornerless) :]
    if len(labels) < 2 or (is_number(corner) and not cornerless and not insist):
        return None
    square = len(labels) == len(names) if table.whole else len(labels) >= len(names)
    renamed = list(map(_r_name, names)) == labels[: len(names)] != names
    unnamed = are_default_names(labels) and names != labels[: len(names)]
    if square and (renamed or (unnamed and (insist or _is_evident(below, margin + 1)))):
        return _Grid(header, below[0].line, labels, margin + 1, row_labels=True, in_order=True)
    folded = {label.casefold() for label in labels}
    found = len({name for name in names if name.casefold() in folded})
    exact = found == len(names) and square
    # With most labels in place it is a faulty matrix, and reading it will say what the fault is.
    close = 2 * found > max(len(names), 3) and (insist or not corner or not is_number(labels[0]))
    if exact or close:
        return _Grid(header, below[0].line, labels, margin + 1, row_labels=True)
    return None


def _r_name(label: str) -> str:
    """What R makes of a label when it becomes a column's name."""
    return re.sub(r"^(?=[0-9_])", "X", re.sub(r"[^\w.]", ".", label))


def _is_evident(rows: list[Row], first: int) -> bool:
    """Whether a square of entries is surely no list: its diagonal is empty, or it is binary."""
    cells = {cell for row in rows for cell in row.cells[first:]}
    diagonal = [row.cell(first + i) for i, row in enumerate(rows)]
    empty = not np.nan_to_num(parse_numbers(diagonal)).any()
    binary = np.isin(np.nan_to_num(parse_numbers(cells)), (0, 1)).all()
    return len(rows) > 2 and all(map(_is_entry, cells)) and bool(empty or binary)


def _unlabelled(rows: list[Row], table: Table, insist: bool) -> _Grid | None:
    if len(rows) < 2:
        return None
    size = len(rows[0].cells)
    named = not all(map(is_number, rows[0].cells)) or (table.whole and len(rows) == size + 1)
    body = rows[named:]
    square = len(body) == size if table.whole else size >= len(body)
    if not square or any(len(row.cells) != size for row in body):
        return None
    if not all(is_number(c) or c.lower() in ("na", *_NO_ROUTE) for row in body for c in row.cells):
        return None
    numbered = rows[0].cells == [f"V{i + 1}" for i in range(size)]
    series = len({re.sub("[0-9]+", "", cell) for cell in rows[0].cells}) == 1
    listed = endpoint_columns(rows[0].cells) and not series
    if not insist and (listed or not _is_evident(body, 0)):
        return None
    labels = rows[0].cells if named and not numbered else [str(i + 1) for i in range(size)]
    return _Grid(rows[0] if named else None, body[0].line, labels, 0, row_labels=False)


def _index(grid: _Grid) -> dict[str, int]:
    index: dict[str, int] = {}
    for i, label in enumerate(grid.labels):
        if not label or index.setdefault(label, i) != i:
            fault = f"{shown(label)} twice" if label else "a column without a label"
            raise InputError(f"The matrix has {fault} in its header.")
    return index


def _row_nodes(
    rows: Rows, grid: _Grid, index: dict[str, int], seen: dict[str, int], table: Table
) -> np.ndarray:
    labels = rows.column(max(grid.first - 1, 0)).to_pylist()
    expected = grid.first + len(index)
    nodes = []
    for label, line, size, width in zip(labels, rows.lines, rows.sizes, rows.widths, strict=True):
        node = index.get(tidy(label)) if grid.row_labels and not grid.in_order else len(seen)
        if node is None or node >= len(index) or (grid.row_labels and not label):
            raise InputError(f"The matrix has no column for row {shown(label)} on line {line}.")
        if seen.setdefault(tidy(label) if grid.row_labels else grid.labels[node], line) != line:
            raise InputError(f"The matrix has row {shown(label)} twice, again on line {line}.")
        if width > expected or (table.separator == " " and size < expected and not table.sheet):
            raise InputError(f"The matrix has {width} cells on line {line}, not {expected}.")
        nodes.append(node)
    return np.array(nodes, np.int32)


def _entries(rows: Rows, first: int, zeros: bool) -> tuple[np.ndarray, np.ndarray, TextColumn]:
    """The row, column and text of each entry that is an edge."""
    at, cells = rows.tails(first)
    texts = TextColumn.of(rows.cells.take(cells))
    numbers = _numbers(texts.values)
    for i in np.flatnonzero(np.isnan(numbers))[:1]:
        text, line = texts.values[i].as_py(), rows.lines[at[np.argmax(texts.codes == i)]]
        raise InputError(f"The matrix has {shown(text)} on line {line}, which is no number.")
    kept = ((numbers != 0) | (zeros & (parse_numbers(texts.values) == 0)))[texts.codes]
    return at[kept], cells[kept] - rows.starts[at[kept]] - first, texts[kept]


def _numbers(texts: pa.Array, thousands: str = "") -> np.ndarray:
    numbers = parse_numbers(texts, thousands)
    for i in np.flatnonzero(np.isnan(numbers)):
        numbers[i] = _MARKS.get(texts[i].as_py().casefold(), np.nan)
    return numbers
