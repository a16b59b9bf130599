"""Cytoscape's table of edges, in which a name such as `Ada (knows) Ben` holds both ends."""

import re

import numpy as np
import pyarrow.compute as pc

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport, shown
from msm_core.data.text_column import TextColumn, mask, nonblank
from msm_core.readers.edge_tables.assembly import assemble, checked_rows
from msm_core.readers.edge_tables.layout import Layout, find_layout
from msm_core.readers.tables.column_names import endpoint_columns
from msm_core.readers.tables.delimited import Table
from msm_core.runtime.errors import InputError

_NAME = r"^(?P<source>.*?\S) +\((?:{})\) +(?P<target>\S.*)$"
_ANY_KIND = r"[^()]*"
_OWN_COLUMNS = ("name", "shared name", "suid", "selected", "shared interaction")


def fits(table: Table) -> bool:
    named = any(endpoint_columns(row.cells) for row in table.sample[:10])
    return not named and _name_column(find_layout(table)) is not None


def _name_column(layout: Layout) -> int | None:
    name = re.compile(_NAME.format(_ANY_KIND))
    for i, cells in enumerate(layout.cells):
        own = layout.names[i].casefold() in _OWN_COLUMNS
        if own and 2 * sum(bool(name.match(cell[:1000])) for cell in cells) > len(cells):
            return i
    return None


def read(table: Table, report: ReadReport) -> RawNetwork:
    layout = find_layout(table, report)
    column = [*layout.chosen("source"), _name_column(layout)][0]
    if column is None:
        raise InputError("It has no column 'name' with Cytoscape's names, such as 'a (pp) b'.")
    names = [name.casefold() for name in layout.names]
    own = {i: "skip" for i, name in enumerate(names) if name in _OWN_COLUMNS}
    layout.assign(own | {column: "source"}, report)
    rows = checked_rows(table, layout, report)
    # The kinds of interaction tell their brackets from those inside an id.
    kinds = rows.columns.get(names.index("interaction")) if "interaction" in names else None
    known = (
        "|".join(re.escape(kind[:100]) for kind in kinds.values[:100].to_pylist()) if kinds else ""
    )
    ends = pc.extract_regex(rows.ids, _NAME.format(known))
    if ends.null_count:
        ends = pc.coalesce(ends, pc.extract_regex(rows.ids, _NAME.format(_ANY_KIND)))
    for row in np.flatnonzero((mask(ends.is_null()) & nonblank(rows.ids))[rows.ends[0]])[:1]:
        raise InputError(
            f"The Cytoscape edge {shown(rows.end(0).at(row))} on line {rows.lines[row]} does not "
            "name its two nodes, as 'a (pp) b' does."
        )
    sides = [TextColumn(side.fill_null(""), rows.ends[0]) for side in ends.flatten()]
    rows.set_ends(TextColumn.stacked(sides))
    report.notes.append(f"Both ends of each edge are in column {layout.names[column]!r}.")
    return assemble(rows, table, layout, report)
