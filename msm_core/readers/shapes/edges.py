"""A table with one edge a row."""

import numpy as np

from msm_core.errors import InputError
from msm_core.network.raw_network import RawNetwork
from msm_core.network.report import ReadReport
from msm_core.network.text_column import matching
from msm_core.readers.edge_tables.assembly import assemble, checked_rows
from msm_core.readers.edge_tables.endpoints import find_endpoints
from msm_core.readers.edge_tables.layout import Layout, find_layout
from msm_core.readers.edge_tables.rows import EdgeRows
from msm_core.readers.refusals import not_square
from msm_core.readers.tables.column_names import (
    endpoint_columns,
    is_id_name,
    is_key,
    is_personal,
    is_role,
    is_trait,
)
from msm_core.readers.tables.delimited import Table
from msm_core.readers.tables.sample_rows import is_distinct


def fits(table: Table) -> bool:
    """Whether a header names the endpoints. A table that no shape fits is read as edges too."""
    return any(endpoint_columns(row.cells) for row in table.sample[:10])


def read(table: Table, report: ReadReport) -> RawNetwork:
    layout = find_layout(table, report)
    source, target = find_endpoints(layout, table.hints.layer, report)
    layout.assign({source: "source", target: "target"}, report)
    rows = checked_rows(table, layout, report)
    told = report.options.format or layout.chosen("source", "target") or table.hints.layer
    named = layout.header and endpoint_columns(layout.header.cells)
    binary = len(rows.ids) < 9 and matching(rows.ids.filter(rows.end().used()), "[01]?").all()
    if (
        binary
        and min(len(rows.lines), len(layout.names)) > 3
        and not (told or (named and named.sure))
    ):
        raise not_square()
    if not (told or named):
        _refuse_node_table(rows, layout, report)
    return assemble(rows, table, layout, report)


def _refuse_node_table(rows: EdgeRows, layout: Layout, report: ReadReport) -> None:
    """One node a row, with its group, looks like edges from each node to its group."""
    used = [rows.end(side).used() for side in (0, 1)]
    distinct, shared = [int(each.sum()) for each in used], int(np.sum(used[0] & used[1]))
    count, names = len(rows.lines), [layout.names[layout.source], layout.names[layout.target]]
    side = max((0, 1), key=lambda side: (is_id_name(names[side]), distinct[side]))
    key, other, unique = names[side], names[1 - side], distinct[side] >= 0.9 * count
    if is_id_name(key):
        apart = is_key(key) and not (shared or is_role(other) or is_key(other))
        listed = unique and (apart or is_trait(other))
    else:
        # The ids may stand in a column before these two, which are then both traits.
        keyed = any(
            is_key(layout.names[i]) and is_distinct(layout.cells[i]) for i in range(layout.source)
        )
        personal = keyed and any(map(is_personal, layout.names)) and not any(map(is_role, names))
        personal = personal or (keyed and all(map(is_trait, names)))
        listed = personal or ((keyed or unique) and is_trait(other) and not shared)
    if listed and count > 1:
        raise InputError(
            "It looks like a node table: it has one node a row, and no column that names other "
            "nodes. Give it as the node table, beside a file of edges. If its rows are edges, set "
            "the source and target columns."
        )
    if unique and count >= 6 and (10 if shared else 2) * distinct[1 - side] <= count:
        report.warnings.append(
            f"Each value of column {key!r} has one edge, to a value of {other!r}. If those are "
            "groups, give this file as the node table."
        )
