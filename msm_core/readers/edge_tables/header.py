"""Where the header and the first edge of a table of edges are."""

import re
from collections.abc import Sequence
from itertools import chain

from msm_core.data.naming import words
from msm_core.data.node_values import PLACEHOLDERS
from msm_core.data.report import ReadReport, shown
from msm_core.data.values import is_number
from msm_core.readers.refusals import one_column
from msm_core.readers.tables import column_names
from msm_core.readers.tables.delimited import Table
from msm_core.readers.tables.sample_rows import (
    Row,
    as_header,
    commented_headers,
    counts_up,
    likely_data,
    usual_width,
)

_MOST_TITLES = 30
_MOST_COLUMNS = 12


def find_edge_header(table: Table, report: ReadReport) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the first rows of edges."""
    rows, hints = table.sample, table.hints
    if not rows:
        raise table.without_rows("The file has no edges: no rows of data were found in it.")
    fixed_start = hints.skip_rows is not None
    at = None if hints.header is False else _header_position(table, 1 if fixed_start else None)
    if at is None:
        titles = 0 if fixed_start else _titles(table)
        if hints.header:
            at = titles
        else:
            _doubt_titles(rows[:titles], table, report)
            header = None if hints.header is False else _header_in_comment(table, rows[titles:])
            if header is None and hints.header is None:
                _doubt_first_row(rows[titles:], report)
            return header, rows[titles:]
    full = [row for row in rows[:at] if len(row.cells) == len(rows[at].cells) == row.filled]
    _doubt_titles(full, table, report)
    return as_header(rows[at], rows[at + 1 :]), rows[at + 1 :]


def _header_position(table: Table, most: int | None) -> int | None:
    rows = table.sample
    candidates = []
    for i, row in enumerate(rows[: most or _MOST_TITLES]):
        below = [other for other in rows[i + 1 :] if other.cells != row.cells]
        fits = table.separator != " " or _fits(row, likely_data(below))
        if fits and _has_usual_names(row, below):
            return i
        if fits and row.filled > 1:
            candidates.append((i, below))
        if row.filled > 1 and not row.tagged and _is_edge(row, below):
            break
    return next((i for i, below in candidates if _stands_out(rows[i], below)), None)


def _fits(row: Row, below: list[Row]) -> bool:
    """Among words cut by spaces, a header differs from a title by its number of words."""
    ends = column_names.endpoint_columns(row.cells)
    widths = {len(other.cells) for other in below}
    if not below or widths & {len(row.cells), len(row.cells) + 1}:
        return len(row.cells) + 1 != usual_width(below) or bool(ends) or row.quoted
    return ends is not None and {ends.source, ends.target} == {0, 1}


def _is_edge(row: Row, below: list[Row]) -> bool:
    """Whether the row names a node that later rows name, and is as wide as they are."""
    known = {cell for other in below for cell in other.cells[:3]}
    count_line = all(cell.isdigit() for cell in row.cells) and any(
        (ends := column_names.endpoint_columns(other.cells)) and ends.sure for other in below[:1]
    )
    recurs = any(cell and cell in known for cell in row.cells[:2])
    return recurs and not count_line and len(row.cells) == usual_width(below)


def _has_usual_names(row: Row, below: list[Row]) -> bool:
    ends = column_names.endpoint_columns(row.cells)
    if ends is None or ends.sure:
        return ends is not None
    # `node1,node2` is an edge if the ids under it look the same.
    names = {row.cells[ends.source], row.cells[ends.target]}
    ids = {other.cell(i) for other in below for i in (ends.source, ends.target)}
    stems = {_stem(name) for name in names} - {""}
    alike = not names.isdisjoint(ids) or any(_stem(cell) in stems for cell in ids)
    return not alike or _above_numbers(row, below)


def _stem(name: str) -> str:
    match = re.fullmatch(r"(.{1,40}?)(?:[0-9]+|(?<=[ _a-z])[A-Z]|(?<=[ _])[a-z])", name)
    return match[1] if match else ""


def _stands_out(row: Row, below: list[Row]) -> bool:
    """Whether a row with names of its own is a header all the same."""
    if not below:
        return column_names.heads_a_survey(row.cells) or "SUID" in row.cells
    body = likely_data(below)
    if row.cells == ["", *map(str, range(len(row.cells) - 1))]:
        return True
    if row.cells == list(map(str, range(len(row.cells)))):
        return not any(is_number(cell) for other in body for cell in other.cells[:2])
    ids = {cell for other in below for cell in other.cells}
    if any(is_number(cell) or (cell and cell in ids) for cell in row.cells):
        return False
    if row.tagged and any(other.tagged for other in below):
        return False
    if len(row.cells) < usual_width(body) and not row.quoted:
        return False
    coded = all(re.search("[0-9@]", cell) for other in body for cell in other.cells[:2] if cell)
    return (
        _above_numbers(row, below)
        or (not row.cells[0] and counts_up([other.cell(0) for other in body]))
        or any(len(cell) > 1 and column_names.is_property(cell) for cell in row.cells[2:])
        or all(map(column_names.is_role, row.cells[:2]))
        or _describes_nodes(row, body)
        or (coded and len(body) > 2 and not re.search("[0-9@]", "".join(row.cells[:2])))
    )


def _describes_nodes(row: Row, body: list[Row]) -> bool:
    """Whether the cells head a survey or a node table. One common word may be an id, two not."""
    cells = row.cells[:200]
    if cells[0].casefold() in ("name", "timestamp", "suid"):
        return True
    if column_names.is_role(cells[0]) and re.fullmatch(r"(?i).+([ _](to|with)|\?)", row.cell(1)):
        return True
    # Above lists of the people in the first column, two words that are none of them are a header.
    lists = [parts for other in body if len(parts := re.split(r"\s*[,;|]\s*", other.cell(1))) > 1]
    listed, sources = {*chain(*lists)}, {other.cell(0) for other in body}
    if 2 * len(listed & sources) > len(listed) and listed.isdisjoint(cells):
        return True
    kinds = (
        column_names.is_id_name,
        column_names.is_role,
        column_names.is_grouping,
        column_names.is_nomination,
    )

    def count(cells: list[str]) -> int:
        return sum(any(kind(cell) for kind in kinds) for cell in cells)

    personal = len(cells) > 2 and any(map(column_names.is_personal, cells))
    usual = personal or count(cells) > 1 or any(words(cell)[-1:] == ("id",) for cell in cells)
    return usual and all(count(other.cells[:200]) < count(cells) for other in body[:5])


def _above_numbers(row: Row, below: list[Row]) -> bool:
    body = likely_data(below)
    for i, name in enumerate(row.cells[:_MOST_COLUMNS]):
        cells = [cell for other in body if (cell := other.cell(i))]
        text = name and not is_number(name) and name.casefold() not in PLACEHOLDERS
        if text and cells and all(map(is_number, cells)):
            return True
    return False


def _titles(table: Table) -> int:
    """How many of the first rows of a file without a header are titles."""
    rows = table.sample
    for i, row in enumerate(rows[:_MOST_TITLES]):
        below = likely_data(rows[i + 1 :])
        known = {cell for other in below for cell in other.cells[:2]}
        text = " ".join(filter(None, row.cells))
        if usual_width(below) < 2 and not any(other.filled > 1 for other in below):
            return i
        if row.tagged and (row.filled > 1 or text in known):
            if not _numeric(below) or is_number(row.cell(1)):
                return i
        elif re.fullmatch(r"[0-9 ]+", text) or known & set(row.cells[:1]):
            return i
        elif row.filled == 1:
            if re.fullmatch(r"[^\W\d]{0,8}[-_]?[0-9]+", text) and not _numeric(below):
                return i
        elif not _is_sentence(row, below, known, table.separator):
            return i
    return 0


def _is_sentence(row: Row, below: list[Row], known: set[str], separator: str) -> bool:
    if _numeric(below) and not is_number(row.cell(0)):
        return True
    widths = {len(other.cells) for other in below[1:] or below}
    odd = len(row.cells) not in widths and not all(map(is_number, row.cells[2:]))
    return separator == " " and odd and known.isdisjoint(row.cells[:2])


def _numeric(rows: Sequence[Row]) -> bool:
    """Whether the ids are numbers, after any more lines of text at the top."""
    flags = [all(map(is_number, row.cells[:2])) for row in rows]
    first = flags.index(True) if True in flags else len(flags)
    return first < min(len(flags) - 1, 5) and all(flags[first:])


def _header_in_comment(table: Table, rows: list[Row]) -> Row | None:
    headers = commented_headers(table.remarks, rows, most=5)
    return next((each for each in headers if column_names.endpoint_columns(each.cells)), None)


def _doubt_titles(titles: list[Row], table: Table, report: ReadReport) -> None:
    if titles := [row for row in titles if not row.tagged]:
        last = titles[-1]
        if (
            table.separator == " "
            and len(last.cells) == 1
            and column_names.is_id_name(last.cells[0])
        ):
            raise one_column()
        report.warnings.append(
            f"Line {last.line} ({shown(' '.join(last.cells))}) was skipped as a title. "
            "If it is data, set the number of rows to skip."
        )


def _doubt_first_row(rows: list[Row], report: ReadReport) -> None:
    first = rows[0].cells[:2]
    known = {cell for row in rows[1:] for cell in row.cells[:3]}
    if len(first) == 2 and known.isdisjoint(first) and not any(map(is_number, first)):
        report.warnings.append(
            f"Line {rows[0].line} ({shown(first[0])}, {shown(first[1])}) was read as an edge. "
            "If it names the columns, say that the file has a header."
        )
