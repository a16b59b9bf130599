"""Which columns of a table of edges are the two endpoints, and which only number the rows."""

from dataclasses import dataclass
from itertools import combinations

from msm_core.errors import InputError
from msm_core.network.report import ReadReport
from msm_core.network.values import is_number
from msm_core.readers.edge_tables.header import find_edge_header
from msm_core.readers.refusals import one_column
from msm_core.readers.tables import column_names
from msm_core.readers.tables.delimited import Table
from msm_core.readers.tables.sample_rows import Row, counts_up, likely_data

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


def find_layout(table: Table, report: ReadReport) -> Layout:
    header, rows = find_edge_header(table, report)
    if not rows:
        raise table.without_rows("The file has a header but no edges.")
    names = table.name_columns(header, rows)
    body = likely_data(rows)
    columns = [[row.cell(i) for row in body] for i in range(len(names))]
    indexes = _indexes(header, columns)
    layer = table.hints.layer and table.hints.layer.casefold()
    source, target = _endpoints(header, names, columns, indexes, layer, report)
    report.source_column, report.target_column = names[source], names[target]
    indexes = [i for i in indexes if i not in (source, target)]
    return Layout(header, rows[0].line, names, source, target, indexes)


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
            others = [cell for cell in header.cells[i + 1 :] if not column_names.is_property(cell)]
            numbered = column_names.is_index_name(name) and numbering
            index = (column_names.is_unnamed(name) or numbered) and len(others) >= 2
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
    given = [None if name is None else column_names.find_column(name, names) for name in wanted]
    if given[0] is not None and given[0] == given[1]:
        raise InputError("The source and the target must be two different columns.")
    named = column_names.endpoint_columns(header.cells) if header else None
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
        raise one_column()
    likely = [i for i in usable if not column_names.is_property(names[i])]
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
    if doubtful or any(column_names.is_property(names[i]) for i in chosen):
        report.warnings.append(
            f"No column is named as an endpoint; {names[chosen[0]]!r} and {names[chosen[1]]!r} "
            "were taken. If that is wrong, set the source and target columns."
        )
    return chosen
