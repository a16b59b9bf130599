"""A table with one node a row, joined to the network by the column that holds its ids."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core import limits
from msm_core.errors import InputError
from msm_core.network import groups
from msm_core.network.raw_network import RawNetwork
from msm_core.network.report import ReadReport, counted, shown
from msm_core.network.text_column import TextColumn, mask, matching, positions, whole_numbers
from msm_core.readers.errors import UnrelatedTableError
from msm_core.readers.tables import names as naming
from msm_core.readers.tables.node_header import find_header
from msm_core.readers.tables.table import Row, Table, counts_up, plain

_TOTAL = r"(?i)(grand |sub ?)?totals?:?|sum:?|summe|gesamt|totale"


@dataclass(frozen=True)
class _Candidate:
    """A column as the ids: `nodes` has the network's node for each of its values, or -1."""

    position: int
    ids: TextColumn
    nodes: np.ndarray
    matches: int
    unique: bool


def join_nodes(raw: RawNetwork, table: Table, report: ReadReport) -> None:
    """Adds the table's columns, and its nodes that have no edge."""
    header, first = find_header(table, raw.ids)
    width = max(len(row.cells) for row in [*plain(first), *filter(None, [header])])
    names = naming.distinct_names(header.cells if header else [], width)
    table.show(names, first[0].line, header is not None)
    columns, lines = _read_columns(table, header, first[0].line, width, raw.ids)
    headings = [header.cell(i) if header else None for i in range(width)]
    chosen = _id_column(columns, names, headings, raw.ids, report)
    report.id_column = names[chosen.position]
    rows = _rows_of_nodes(chosen, columns, headings, lines, table)
    owners = _add_new_nodes(raw, chosen, rows, report)
    for i, column in enumerate(columns):
        if i == chosen.position or not column[rows].filled().any():
            continue
        if _is_index(i, headings[i], column) and i < chosen.position:
            report.notes.append(f"Left out of the node table as row numbers: {names[i]!r}.")
            continue
        if names[i] in raw.node_columns:
            renamed = f"{names[i]} (network file)"
            raw.node_columns[renamed] = raw.node_columns.pop(names[i])
            report.warnings.append(f"Both files have {names[i]!r}; one is now {renamed!r}.")
        values = groups.settle(names[i], column[rows], owners, lines[rows], report)
        raw.node_columns[names[i]] = values
    table.file.skip("repeated row", len(owners.codes) - np.count_nonzero(owners.used()))
    report.warnings += table.doubts()


def _read_columns(
    table: Table, header: Row | None, start: int, width: int, ids: pa.Array
) -> tuple[list[TextColumn], np.ndarray]:
    table.check_size(limits.MAX_NODES, "nodes", start, width)
    hashtags = bool(mask(pc.match_substring_regex(ids, "^[#%]")).any())
    most = width
    if header:
        most = len(header.cells) if table.separator == " " else header.size
    usual = min(len(row.cells) for row in table.sample if row.line >= start)
    cells: list[list[pa.Array]] = [[] for _ in range(width)]
    lines = []
    for rows in table.body(start, header):
        if (tagged := table.tagged(rows)).any():
            named = [positions(rows.column(i), ids) >= 0 for i in range(min(width, 10))]
            word = matching(rows.column(0), r"\S+") & (rows.widths > 1)
            data = (np.any(named, axis=0) | (hashtags & word)) & (rows.widths <= most)
            table.file.skip("comment line", np.count_nonzero(tagged & ~data))
            rows = rows[~tagged | data]
        if header is None and table.separator == " ":
            most = usual
        if not table.sheet and len(wide := np.flatnonzero(rows.widths > most)):
            raise table.too_wide(rows.lines[wide[0]], rows.widths[wide[0]], most)
        for i, parts in enumerate(cells):
            parts.append(rows.column(i))
        lines.append(rows.lines)
    columns = [TextColumn.of(pa.chunked_array(parts)).normalized() for parts in cells]
    return columns, np.concatenate(lines)


def _candidate(position: int, column: TextColumn, ids: pa.Array) -> _Candidate:
    readings = [column]
    if (whole := whole_numbers(column.values)) is not column.values:
        readings.insert(0, column.respelled(whole))
    found = [positions(reading.values, ids) for reading in readings]
    best = int(np.argmax([np.count_nonzero(nodes >= 0) for nodes in found]))
    rows = np.count_nonzero(column.filled())
    unique = np.count_nonzero(mask(pc.not_equal(column.values, ""))) == rows
    matches = int(np.count_nonzero(found[best] >= 0))
    return _Candidate(position, readings[best], found[best], matches, bool(unique))


def _id_column(
    columns: list[TextColumn],
    names: list[str],
    headings: list[str | None],
    ids: pa.Array,
    report: ReadReport,
) -> _Candidate:
    wanted = report.options.id_column
    among = range(min(len(columns), 100)) if wanted is None else [naming.find_column(wanted, names)]
    everyone = [_candidate(i, columns[i], ids) for i in among]
    id_like = {i for i in among if naming.is_id_name(headings[i] or "")}
    found = [
        each
        for each in everyone
        if each.matches and (wanted or _credible(each, id_like, headings, len(ids)))
    ]
    if not found:
        likeliest = next((each for each in everyone if each.position in id_like), everyone[0])
        raise _unrelated(likeliest.ids, names[likeliest.position], ids)
    # Row numbers match ids that are numbers by accident, so a column named as ids goes first.
    most = max(each.matches for each in found)
    if any(each.position in id_like and 2 * each.matches >= most for each in found):
        named = [each for each in found if not _is_index(0, headings[each.position], each.ids)]
        found = named or found
    found.sort(key=lambda each: (-each.matches, not each.unique, _rank(headings[each.position])))
    best = found[0]
    for rival in found[1:2]:
        same = np.array_equal(best.nodes[best.ids.codes], rival.nodes[rival.ids.codes])
        if rival.unique and 2 * rival.matches > best.matches and not same:
            report.warnings.append(
                f"Columns {names[best.position]!r} and {names[rival.position]!r} of the node "
                "table both match the ids. The first was taken; if wrong, set the id column."
            )
    return best


def _rank(heading: str | None) -> int:
    name = heading or ""
    if heading is not None and naming.is_unnamed(name):
        return 3
    return 0 if naming.words(name)[-1:] == ("id",) else 1 if naming.is_id_name(name) else 2


def _credible(each: _Candidate, id_like: set[int], headings: list[str | None], nodes: int) -> bool:
    """A column of ages or group numbers shares a few values with numeric ids by accident."""
    if each.position in id_like or (each.position == 0 and not id_like):
        return True
    distinct = len(each.ids.values)
    if 2 * distinct <= np.count_nonzero(each.ids.filled()):
        return False
    if not matching(each.ids.values.filter(each.nodes >= 0), "[0-9]+").all():
        return True
    if any(naming.words(headings[i] or "") == ("id",) for i in id_like):
        return each.matches >= 0.9 * nodes
    return 2 * each.matches > min(nodes, distinct)


def _is_index(position: int, heading: str | None, column: TextColumn) -> bool:
    if heading is None:
        return False
    if naming.is_unnamed(heading):
        return position < 3
    numbering = heading.casefold() in ("index", "row", "x", "no", "no.", "nr")
    return numbering and counts_up(column.values.take(column.codes[:1000]).to_pylist())


def _unrelated(column: TextColumn, name: str, ids: pa.Array) -> InputError:
    theirs = ", ".join(shown(text, 30) for text in column.values[:3].to_pylist())
    ours = ", ".join(shown(text, 30) for text in ids[:3].to_pylist())
    return UnrelatedTableError(
        f"No column of the node table matches the network's ids: column {name!r} has {theirs}, "
        f"and the edges have {ours}. Ids are compared as text, with their case and leading zeros."
    )


def _rows_of_nodes(
    chosen: _Candidate,
    columns: list[TextColumn],
    headings: list[str | None],
    lines: np.ndarray,
    table: Table,
) -> np.ndarray:
    """Leaves out repeats of the header, and refuses values that belong to no id."""
    rows = chosen.ids.filled()
    values = [
        each.filled() for i, each in enumerate(columns) if not _is_index(i, headings[i], each)
    ]
    if values and len(orphans := np.flatnonzero(~rows & np.any(values, axis=0))):
        raise InputError(f"The row on line {lines[orphans[0]]} has values but no node id.")
    table.file.skip("blank row", np.count_nonzero(~rows))
    if headings[0] is not None:
        repeated = rows.copy()
        for heading, column in zip(headings, columns, strict=True):
            repeated &= column.codes == pc.index(column.values, heading).as_py()
        table.file.skip("repeated header", np.count_nonzero(repeated))
        rows &= ~repeated
    return rows


def _add_new_nodes(
    raw: RawNetwork, chosen: _Candidate, rows: np.ndarray, report: ReadReport
) -> TextColumn:
    """Gives the network's node for each row."""
    known = len(raw.ids)
    nodes = chosen.nodes.copy()
    new = chosen.ids[rows].used() & (nodes < 0)
    nodes[new] = known + np.arange(np.count_nonzero(new))
    added = chosen.ids.values.filter(new)
    unlisted = np.ones(known, bool)
    unlisted[chosen.nodes[chosen.nodes >= 0]] = False
    if len(added):
        report.notes.append(f"Added {counted(len(added), 'node')} that only the node table lists.")
        for name in added.filter(matching(added, _TOTAL))[:1].to_pylist():
            report.warnings.append(
                f"{shown(name)} in the node table was read as a node without edges. "
                "If it is a row of totals, delete it."
            )
    if unlisted.any():
        absent = raw.ids.filter(unlisted)
        (report.warnings if len(added) or 2 * len(absent) > known else report.notes).append(
            f"The node table lacks {counted(len(absent), 'node')} of the network, such as "
            f"{shown(absent[0].as_py())}.{_near_miss(absent, added)}"
        )
    raw.add_nodes(added)
    return TextColumn(raw.ids, nodes[chosen.ids.codes[rows]])


def _near_miss(absent: pa.Array, added: pa.Array) -> str:
    loose = [pc.ascii_ltrim(pc.utf8_lower(ids), "0") for ids in (absent, added)]
    twins = positions(*loose)
    for i in np.flatnonzero(twins >= 0)[:1]:
        pair = shown(added[twins[i]].as_py()), shown(absent[i].as_py())
        return f" Its {pair[0]} is not {pair[1]}: case and leading zeros count."
    return ""
