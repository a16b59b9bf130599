"""A survey: one row a respondent, with their traits and the people that they name.

The names stand in several columns, such as friend1 and friend2, or several in one cell.
"""

import numpy as np
import pyarrow.compute as pc

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import UNSTATED, ReadReport, counted, shown
from msm_core.data.text_column import TextColumn, positions, strings
from msm_core.readers.edge_tables.assembly import assemble, checked_rows
from msm_core.readers.edge_tables.endpoints import find_endpoints
from msm_core.readers.edge_tables.layout import Layout, find_layout
from msm_core.readers.edge_tables.lists import Names
from msm_core.readers.edge_tables.nominees import find_nominees
from msm_core.readers.edge_tables.respondents import refuse_restarts, take_traits_apart
from msm_core.readers.edge_tables.rows import EdgeRows
from msm_core.readers.file_limits import check_cells, check_size_so_far
from msm_core.readers.tables.column_names import is_grouping, is_personal, is_property
from msm_core.readers.tables.delimited import Table
from msm_core.readers.tables.sample_rows import is_distinct


def fits(table: Table) -> bool:
    return find_nominees(find_layout(table), table.whole) is not None


def read(table: Table, report: ReadReport) -> RawNetwork:
    layout = find_layout(table, report)
    source, nominees = find_nominees(layout, table.whole) or _unguessed(layout)
    survey = is_distinct(layout.cells[source])
    slots = len(nominees) > 1 and bool(layout.header) and not layout.chosen("nominee")
    traits = [
        i
        for i, name in enumerate(layout.names)
        if (survey and i not in layout.indexes and (is_grouping(name) or not is_property(name)))
        or (slots and is_personal(name))
    ]
    roles = dict.fromkeys(traits, "node") | dict.fromkeys(nominees, "nominee")
    layout.assign(roles | {source: "source"}, report)
    rows = checked_rows(table, layout, report)
    refuse_restarts(rows, layout, table.hints.layer)
    survey |= take_traits_apart(rows, layout) or slots
    _spread(rows, layout, report)
    raw = assemble(rows, table, layout, report, lone=True)
    if survey and raw.reason == UNSTATED:
        raw.arcs, raw.reason = True, "each row lists those whom one node names"
    return raw


def _unguessed(layout: Layout) -> tuple[int, list[int]]:
    """Where the user asks for this shape. Without a header, a row is a node and its neighbors."""
    if chosen := layout.chosen("nominee", "target"):
        free = [i for i in [*layout.usable, *layout.indexes] if i not in chosen]
        distinct = [i for i in sorted(free) if is_distinct(layout.cells[i])]
        return [*layout.chosen("source"), *distinct, *free, chosen[0]][0], chosen
    source, target = find_endpoints(layout, None, ReadReport()) if layout.header else (0, 1)
    return source, [target] if layout.header else list(range(1, len(layout.names)))


def _spread(rows: EdgeRows, layout: Layout, report: ReadReport) -> None:
    """Makes a row of each nomination, and a row without a target for each respondent."""
    sources = rows.end(0)
    names = Names(sources.values.filter(sources.used()))
    slots = [rows.columns.pop(i, None) for i in layout.having("target", "nominee")[1:]]
    cells = TextColumn.stacked([rows.end(1), *filter(None, slots)])
    places, targets = names.in_column(cells)
    known = names.known(targets.values)
    missing = strings(value.lower() for value in report.options.missing_values)
    codes = names.are_codes(targets.values) & (not report.options.na_is_id)
    codes |= (positions(pc.utf8_lower(targets.values), missing) >= 0) & ~known
    for code in targets.values.filter(codes & targets.used())[:1].to_pylist():
        report.notes.append(f"Nominations such as {shown(code)} were read as no answer.")
    if len(others := targets.values.filter(targets.used() & ~known & ~codes)):
        report.warnings.append(
            f"The nominations name {counted(len(others), 'node')} without a row, such as "
            f"{shown(others[0].as_py())}; added without values. Check the spelling, or mark it as "
            "missing."
        )
    count, real = len(sources.codes), ~codes[targets.codes]
    owners = np.append(places[real] % count, np.arange(count))
    check_size_so_far(edges=len(owners) - count)
    check_cells(len(owners), len(rows.columns))
    rows.take(owners)
    rows.set_ends(TextColumn.stacked([rows.end(0), targets[real].padded(count)]))
