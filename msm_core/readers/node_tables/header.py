"""Where the header and the first node of a node table are."""

import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.text_column import strings
from msm_core.data.values import is_number
from msm_core.readers.tables import column_names
from msm_core.readers.tables.delimited import Table
from msm_core.readers.tables.sample_rows import (
    Row,
    as_header,
    commented_headers,
    likely_data,
    usual_width,
)
from msm_core.readers.tables.separators import NO_SEPARATOR

_MOST_TITLES = 30


def find_node_header(table: Table, ids: pa.Array) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the first rows of nodes."""
    known = _known_cells(table, ids)
    rows = table.sample
    if not rows:
        raise table.without_rows("The node table has no rows.")
    at = 0 if table.hints.skip_rows is not None else _after_titles(table, known)
    below = rows[at + 1 :]
    stated = table.hints.header
    if stated is False or (stated is None and _is_node(rows[at], below, known)):
        return (None if stated is False else _header_in_comment(table, rows[at:])), rows[at:]
    if not below:
        raise table.without_rows("The node table has a header but no rows, so no id matches.")
    return as_header(rows[at], below), below


def _known_cells(table: Table, ids: pa.Array) -> set[str]:
    """The cells of the sample that are ids. If there are none, other separators get a try."""
    guess = table.separator
    fixed = table.sheet or table.hints.separator is not None
    for separator in [guess] if fixed else [guess, *"\t;|, ", NO_SEPARATOR]:
        if separator != table.separator:
            table.use(separator)
        cells = {cell for row in table.sample for cell in row.cells}
        spellings = strings(cells | {cell.removesuffix(".0") for cell in cells})
        if found := set(ids.filter(pc.is_in(ids, spellings)).to_pylist()):
            return found | {f"{cell}.0" for cell in found}
    table.use(guess)
    return set()


def _after_titles(table: Table, known: set[str]) -> int:
    """The first row that is a header or a node."""
    rows = table.sample
    width = usual_width(likely_data(rows))
    tops: list[int] = []
    for i, row in enumerate(rows[: min(_MOST_TITLES, len(rows))]):
        if table.separator == " ":
            fits = len(row.cells) == width or (row.quoted and len(row.cells) == width - 1)
        else:
            fits = row.filled > 1 or len(row.cells) >= width
            fits = fits or all(other.filled < 2 for other in rows[i + 1 :])
        if fits and _has_usual_names(row, rows[i + 1 :], known):
            return i
        if not known.isdisjoint(row.cells[:2]) and (fits or row.filled == 1):
            # Of several rows above the first known node, the header is the last that is no node.
            headers = [j for j in tops if not _is_node(rows[j], rows[j + 1 :], known)]
            coded = all(cell[-1].isdigit() for cell in known)
            headers = headers[-1:] if coded else headers
            return _likeliest(headers, rows) if headers else min([*tops, i])
        if fits and not (row.tagged and " " in row.cells[0]):
            tops.append(i)
    return tops[0] if tops else 0


def _has_usual_names(row: Row, below: list[Row], known: set[str]) -> bool:
    names = {
        cell
        for cell in row.cells
        if column_names.is_id_name(cell) or column_names.is_grouping(cell)
    }
    values = {cell for other in below if other.cells != row.cells for cell in other.cells}
    return bool(names - values) and known.isdisjoint(row.cells)


def _likeliest(headers: list[int], rows: list[Row]) -> int:
    """A row with a blank line under it, or with fewer cells than the next, is a title."""
    for i in headers[:-1]:
        titled = rows[i + 1].line > rows[i].line + 1 or rows[i].filled < rows[i + 1].filled
        if not (titled or rows[i].tagged):
            return i
    return headers[-1]


def _is_node(row: Row, below: list[Row], known: set[str]) -> bool:
    if _has_usual_names(row, below, known):
        return False
    if not row.cells[0] and any(other.cell(0) for other in below):
        return False
    others = [other for other in below if other.cells != row.cells]
    columns = [{other.cell(i) for other in others} for i in range(min(len(row.cells), 100))]
    if not columns or not others:
        return not known.isdisjoint(row.cells)
    ids = max(range(len(columns)), key=lambda i: len(columns[i] & known))
    cell = row.cells[ids]
    if cell in known:
        return not (cell in columns[ids] and column_names.is_id_name(cell))
    if column_names.is_id_name(cell):
        return False
    recurs = any(row.cells[i] and row.cells[i] in column for i, column in enumerate(columns))
    coded = cell[-1:].isdigit() and _stem(cell) in map(_stem, columns[ids])
    return recurs or coded or is_number(cell)


def _stem(cell: str) -> str:
    return cell.rstrip("0123456789")


def _header_in_comment(table: Table, rows: list[Row]) -> Row | None:
    for header in commented_headers(table.remarks, rows, most=1):
        if column_names.is_id_name(header.cells[0]) or not header.cells[0]:
            return header
    return None
