"""Where the header, the first edge and the two endpoints of an edge list are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from msm_core.errors import InputError
from msm_core.network.groups import PLACEHOLDERS
from msm_core.network.report import ReadReport, shown
from msm_core.network.values import is_number
from msm_core.readers.tables import names as naming
from msm_core.readers.tables.table import (
    Row,
    Table,
    commented_header,
    counts_up,
    plain,
    usual_width,
    with_row_names,
)

_MOST_TITLES = 30
_MOST_CANDIDATES = 12


@dataclass(frozen=True)
class Layout:
    """Edges stand from line `start` on. `indexes` are the columns of row numbers."""

    header: Row | None
    start: int
    names: list[str]
    source: int
    target: int
    indexes: list[int]


def find_layout(table: Table, report: ReadReport, layer: str | None) -> Layout:
    if not table.sample:
        raise table.without_rows("The file has no edges: no rows of data were found in it.")
    header, rows = _header_and_rows(table, report)
    if not rows:
        raise table.without_rows("The file has a header but no edges.")
    start = rows[0].line
    body = plain(rows)
    width = max(len(row.cells) for row in [*body, *filter(None, [header])])
    names = naming.distinct_names(header.cells if header else [], width)
    table.show(names, start, header is not None)
    columns = [[row.cell(i) for row in body] for i in range(width)]
    indexes = _indexes(header, columns)
    source, target = _endpoints(header, names, columns, indexes, layer, report)
    report.source_column, report.target_column = names[source], names[target]
    indexes = [i for i in indexes if i not in (source, target)]
    return Layout(header, start, names, source, target, indexes)


def _header_and_rows(table: Table, report: ReadReport) -> tuple[Row | None, list[Row]]:
    rows, hints = table.sample, table.hints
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
    header = rows[at]
    if header.tagged:
        header = header._replace(cells=[header.cells[0].lstrip("#%/"), *header.cells[1:]])
    return with_row_names(header, rows[at + 1 :]), rows[at + 1 :]


def _header_position(table: Table, most: int | None) -> int | None:
    rows = table.sample
    candidates = []
    for i, row in enumerate(rows[: most or _MOST_TITLES]):
        below = [other for other in rows[i + 1 :] if other.cells != row.cells]
        fits = table.separator != " " or _fits(row, plain(below))
        if fits and _has_usual_names(row, below):
            return i
        if fits and row.filled > 1:
            candidates.append((i, below))
        if row.filled > 1 and not row.tagged and _is_edge(row, below):
            break
    return next((i for i, below in candidates if _stands_out(rows[i], below)), None)


def _fits(row: Row, below: list[Row]) -> bool:
    """Among words cut by spaces, a header differs from a title by its number of words."""
    ends = naming.endpoint_columns(row.cells)
    widths = {len(other.cells) for other in below}
    if not below or widths & {len(row.cells), len(row.cells) + 1}:
        return len(row.cells) + 1 != usual_width(below) or bool(ends) or row.quoted
    return ends is not None and {ends.source, ends.target} == {0, 1}


def _is_edge(row: Row, below: list[Row]) -> bool:
    """Whether the row names a node that later rows name, and is as wide as they are."""
    known = {cell for other in below for cell in other.cells[:3]}
    count_line = all(cell.isdigit() for cell in row.cells) and any(
        (ends := naming.endpoint_columns(other.cells)) and ends.sure for other in below[:1]
    )
    recurs = any(cell and cell in known for cell in row.cells[:2])
    return recurs and not count_line and len(row.cells) == usual_width(below)


def _has_usual_names(row: Row, below: list[Row]) -> bool:
    ends = naming.endpoint_columns(row.cells)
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
        return False
    body = plain(below)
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
        or any(len(cell) > 1 and naming.is_property(cell) for cell in row.cells[2:])
        or all(map(naming.is_role, row.cells[:2]))
        or (coded and len(body) > 2 and not re.search("[0-9@]", "".join(row.cells[:2])))
    )


def _above_numbers(row: Row, below: list[Row]) -> bool:
    body = plain(below)
    for i, name in enumerate(row.cells[:_MOST_CANDIDATES]):
        cells = [cell for other in body if (cell := other.cell(i))]
        text = name and not is_number(name) and name.casefold() not in PLACEHOLDERS
        if text and cells and all(map(is_number, cells)):
            return True
    return False


def _titles(table: Table) -> int:
    """How many of the first rows of a file without a header are titles."""
    rows = table.sample
    for i, row in enumerate(rows[:_MOST_TITLES]):
        below = plain(rows[i + 1 :])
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
    above = [remark for remark in table.remarks if remark.line < rows[0].line]
    for remark in reversed(above[-5:]):
        header = commented_header(remark, usual_width(rows))
        if header and naming.endpoint_columns(header.cells):
            return header
    return None


def _doubt_titles(titles: list[Row], table: Table, report: ReadReport) -> None:
    if titles := [row for row in titles if not row.tagged]:
        last = titles[-1]
        if table.separator == " " and len(last.cells) == 1 and naming.is_id_name(last.cells[0]):
            raise _one_column()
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


def _indexes(header: Row | None, columns: list[list[str]]) -> list[int]:
    """The leading columns that only number the rows."""
    found: list[int] = []
    for i, cells in enumerate(columns):
        if sum(map(any, columns[i + 1 : i + _MOST_CANDIDATES])) < 2:
            break
        if header is None:
            texts = not any(is_number(cell) for rest in columns[i + 1 : i + 3] for cell in rest)
            index = len(cells) > 1 and counts_up(cells) and texts
        else:
            name = header.cell(i)
            numbering = counts_up(cells) or len(set(cells)) == 1
            others = [cell for cell in header.cells[i + 1 :] if not naming.is_property(cell)]
            numbered = naming.is_index_name(name) and numbering
            index = (naming.is_unnamed(name) or numbered) and len(others) >= 2
        if any(cells) and not index:
            break
        found += [i] * any(cells)
    return found


def _endpoints(
    header: Row | None,
    names: list[str],
    columns: list[list[str]],
    indexes: list[int],
    layer: str | None,
    report: ReadReport,
) -> tuple[int, int]:
    wanted = report.options.source_column, report.options.target_column
    given = [None if name is None else naming.find_column(name, names) for name in wanted]
    if given[0] is not None and given[0] == given[1]:
        raise InputError("The source and the target must be two different columns.")
    named = naming.endpoint_columns(header.cells) if header else None
    if None not in given:
        guess = []
    elif named:
        guess = [named.source, named.target]
    else:
        usable = [i for i, cells in enumerate(columns) if any(cells) and i not in indexes]
        others = [i for i in usable if layer not in (names[i].casefold(), str(i + 1))]
        guess = _by_content(others, names, columns, report)
    spare = [i for i in guess if i not in given]
    source = spare[0] if given[0] is None else given[0]
    return source, spare[-1] if given[1] is None else given[1]


def _by_content(
    usable: list[int], names: list[str], columns: list[list[str]], report: ReadReport
) -> list[int]:
    """The first two columns, unless two others share their values and these do not."""
    if len(usable) < 2:
        raise _one_column()
    likely = [i for i in usable if not naming.is_property(names[i])]
    likely = (likely if len(likely) >= 2 else usable)[:_MOST_CANDIDATES]
    values = {i: set(columns[i]) - {""} for i in likely}

    def shared(a: int, b: int) -> float:
        return len(values[a] & values[b]) / len(values[a] | values[b])

    chosen = likely[:2]
    if not shared(*chosen):
        numeric = {i for i in likely[2:] if all(map(is_number, values[i]))}
        pairs = [(a, b) for a, b in combinations(likely, 2) if shared(a, b) >= 0.2]
        pairs = [pair for pair in pairs if not numeric & set(pair) or shared(*pair) >= 0.5]
        chosen = list(pairs[0]) if pairs and pairs[0][0] in likely[:2] else chosen
    numbered = len(columns[0]) > 3 and counts_up(columns[chosen[0]])
    doubtful = len(likely) > 2 and (chosen != likely[:2] or not shared(*chosen) or numbered)
    if doubtful or any(naming.is_property(names[i]) for i in chosen):
        report.warnings.append(
            f"No column is named as an endpoint; {names[chosen[0]]!r} and {names[chosen[1]]!r} "
            "were taken. If that is wrong, set the source and target columns."
        )
    return chosen


def _one_column() -> InputError:
    return InputError(
        "It has one column only, and an edge needs two: a source and a target. "
        "If the columns are there, set the separator."
    )
