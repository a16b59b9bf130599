"""A table with one node a row, joined to the network by the column that holds its ids."""

from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data import node_values
from msm_core.data.decimals import settle_table
from msm_core.data.end_columns import doubt_ends, wrong_ends
from msm_core.data.non_nodes import MOST_NOTES, Candidates, non_nodes
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport, counted, shown
from msm_core.data.text_column import TextColumn, mask, matching, positions
from msm_core.readers.node_tables.aliases import choose_keys, find_aliases
from msm_core.readers.node_tables.header import find_node_header
from msm_core.readers.node_tables.id_column import IdColumn, find_id_column, numbers_rows
from msm_core.readers.refusals import UnrelatedTableError, refusals_of
from msm_core.readers.tables.delimited import Table
from msm_core.readers.tables.sample_rows import Row
from msm_core.runtime import limits
from msm_core.runtime.errors import InputError


def join_nodes(raw: RawNetwork, table: Table, report: ReadReport) -> None:
    """Adds the table's columns, and its nodes that have no edge."""
    aliases = find_aliases(raw)
    spellings = pa.concat_arrays([raw.ids, *aliases.values()])
    header, first = find_node_header(table, spellings)
    names = table.name_columns(header, first)
    columns, lines, too_wide = _read_columns(table, header, first[0].line, len(names), spellings)
    headings = [header.cell(i) if header else None for i in range(len(names))]
    match = partial(find_id_column, columns, names, headings)
    try:
        chosen, keys = choose_keys(match, raw.ids, aliases, report)
    except UnrelatedTableError:
        for error in too_wide.values():
            raise error from None
        if fault := wrong_ends(raw, dict(zip(names, columns, strict=True)), report):
            with refusals_of(report.edge_file.name, report):
                raise InputError(fault) from None
        raise
    doubt_ends(raw, chosen.nodes, chosen.ids.values, report)
    report.id_column = names[chosen.position]
    table.file.roles = ["id" if i == chosen.position else "node" for i in range(len(names))]
    columns[chosen.position], linked = chosen.ids, chosen.nodes[chosen.ids.codes] >= 0
    candidates = Candidates(columns, headings, chosen.position, linked, lines)
    rows = ~non_nodes(candidates, None, table.file, report)
    for line in np.intersect1d(lines[rows], list(too_wide))[:1]:
        raise too_wide[line]
    rows = _rows_of_nodes(chosen, rows, columns, headings, lines, table)
    owners = _add_new_nodes(raw, keys, chosen, rows, report)
    joined = {}
    for i, column in enumerate(columns):
        if i == chosen.position or not column[rows].filled().any():
            raw.blank_columns += [names[i]] if headings[i] and i != chosen.position else []
            continue
        if numbers_rows(i, headings[i], column) and i < chosen.position:
            report.notes.append(f"Left out of the node table as row numbers: {names[i]!r}.")
            table.file.roles[i] = "skip"
            continue
        if names[i] in raw.node_columns:
            raw.rename_node_column(names[i], renamed := f"{names[i]} (network file)")
            report.warnings.append(f"Both files have {names[i]!r}; one is now {renamed!r}.")
        joined[names[i]] = column[rows]
    raw.node_columns |= node_values.settle_all(joined, owners, lines[rows], report)
    settle_table(raw, list(joined), table.text_cells, report)
    table.file.skip("repeated row", len(owners.codes) - np.count_nonzero(owners.used()))
    report.warnings += table.doubts()


def _read_columns(
    table: Table, header: Row | None, start: int, width: int, ids: pa.Array
) -> tuple[list[TextColumn], np.ndarray, dict[int, InputError]]:
    """The columns, the lines, and the refusals of the rows that are too wide to be nodes."""
    table.check_size(limits.MAX_NODES, "nodes", start, width)
    hashtags = bool(mask(pc.match_substring_regex(ids, "^[#%]")).any())
    most = table.room_under(header) if header else width
    usual = min(len(row.cells) for row in table.sample if row.line >= start)
    cells: list[list[pa.Array]] = [[] for _ in range(width)]
    lines, too_wide = [], {}
    for rows in table.body(start, header):
        if (tagged := table.tagged(rows)).any():
            named = [positions(rows.column(i), ids) >= 0 for i in range(min(width, 10))]
            word = matching(rows.column(0), r"\S+") & (rows.widths > 1)
            data = (np.any(named, axis=0) | (hashtags & word)) & (rows.widths <= most)
            table.file.skip("comment line", np.count_nonzero(tagged & ~data))
            rows = rows[~tagged | data]
        if header is None and table.separator == " ":
            most = usual
        for row in np.flatnonzero((rows.widths > most) & (not table.sheet))[: MOST_NOTES + 1]:
            too_wide[rows.lines[row]] = table.too_wide(rows.lines[row], rows.widths[row], most)
        for i, parts in enumerate(cells):
            parts.append(rows.column(i))
        lines.append(rows.lines)
    columns = [TextColumn.of(pa.chunked_array(parts)).normalized() for parts in cells]
    return columns, np.concatenate(lines), too_wide


def _rows_of_nodes(
    chosen: IdColumn,
    kept: np.ndarray,
    columns: list[TextColumn],
    headings: list[str | None],
    lines: np.ndarray,
    table: Table,
) -> np.ndarray:
    """Leaves out repeats of the header, and refuses values that belong to no id."""
    rows = chosen.ids.filled() & kept
    values = [
        each.filled() for i, each in enumerate(columns) if not numbers_rows(i, headings[i], each)
    ]
    if values and len(orphans := np.flatnonzero(kept & ~rows & np.any(values, axis=0))):
        raise InputError(f"The row on line {lines[orphans[0]]} has values but no node id.")
    table.file.skip("blank row", np.count_nonzero(kept & ~rows))
    if headings[0] is not None:
        repeated = rows.copy()
        for heading, column in zip(headings, columns, strict=True):
            repeated &= column.holds(heading or "")
        table.file.skip("repeated header", np.count_nonzero(repeated))
        rows &= ~repeated
    return rows


def _add_new_nodes(
    raw: RawNetwork, keys: pa.Array, chosen: IdColumn, rows: np.ndarray, report: ReadReport
) -> TextColumn:
    """Gives the network's node for each row. `keys` are what the table calls the nodes."""
    known = len(raw.ids)
    nodes = chosen.nodes.copy()
    new = chosen.ids[rows].used() & (nodes < 0)
    nodes[new] = known + np.arange(np.count_nonzero(new))
    added = chosen.ids.values.filter(new)
    unlisted = np.ones(known, bool)
    unlisted[chosen.nodes[chosen.nodes >= 0]] = False
    if len(added):
        report.notes.append(f"Added {counted(len(added), 'node')} that only the node table lists.")
    if unlisted.any():
        absent = keys.filter(unlisted)
        (report.warnings if len(added) or 2 * len(absent) > known else report.notes).append(
            f"The node table lacks {counted(len(absent), 'node')} of the network, such as "
            f"{shown(absent[0].as_py())}.{_near_miss(absent, added)}"
        )
    if keys is not raw.ids:
        taken = positions(added, raw.ids) >= 0
        added = pc.if_else(taken, pc.binary_join_element_wise("name", added, ":"), added)
    raw.add_nodes(added)
    return TextColumn(raw.ids, nodes[chosen.ids.codes[rows]])


def _near_miss(absent: pa.Array, added: pa.Array) -> str:
    loose = [pc.ascii_ltrim(pc.utf8_lower(ids), "0") for ids in (absent, added)]
    twins = positions(*loose)
    for i in np.flatnonzero(twins >= 0)[:1]:
        pair = shown(added[twins[i]].as_py()), shown(absent[i].as_py())
        return f" Its {pair[0]} is not {pair[1]}: case and leading zeros count."
    return ""
