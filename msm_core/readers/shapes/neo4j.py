"""What Neo4j's APOC exports as CSV: rows of nodes, then rows of relationships, in one table."""

import numpy as np

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.data.text_column import TextColumn
from msm_core.readers.edge_tables.assembly import assemble, checked_rows
from msm_core.readers.edge_tables.layout import find_layout
from msm_core.readers.refusals import refuse_incomplete
from msm_core.readers.tables.delimited import Table
from msm_core.runtime.errors import InputError

_KEYS = ("_id", "_start", "_end")


def fits(table: Table) -> bool:
    return any(set(_KEYS) <= {cell.lower() for cell in row.cells} for row in table.sample[:10])


def read(table: Table, report: ReadReport) -> RawNetwork:
    layout = find_layout(table, report)
    names = [name.lower() for name in layout.names]
    if not set(_KEYS) <= set(names):
        raise InputError("An export of Neo4j has the columns _id, _start and _end.")
    key, start, end = map(names.index, _KEYS)
    layout.given[key] = "node"
    layout.assign({start: "source", end: "target"}, report)
    rows = checked_rows(table, layout, report)
    sources, targets = rows.present()
    if len(lacking := rows.lines[sources & ~targets]):
        refuse_incomplete(report, lacking[0], "target", len(lacking))
    nodes = ~(sources | targets)
    guessed = (i for i in layout.having("edge") if i in rows.columns and i not in layout.given)
    layout.set_role(
        "node", *(layout.names[i] for i in guessed if rows.columns[i][nodes].filled().any())
    )
    # A node's row becomes one with a source alone, to which its values then belong.
    if ids := rows.columns.pop(key, None):
        places = np.arange(2 * len(sources))
        places[: len(sources)] += 2 * len(sources) * nodes
        rows.set_ends(TextColumn.stacked([rows.end(0), rows.end(1), ids])[places])
    return assemble(rows, table, layout, report, lone=True)
