"""Tables that could be read as one edge a row, and are something else."""

import numpy as np

from msm_core.data.report import ReadReport
from msm_core.data.text_column import positions, strings
from msm_core.data.values import are_numbers
from msm_core.readers.edge_tables.layout import Layout
from msm_core.readers.edge_tables.rows import EdgeRows
from msm_core.readers.refusals import not_square
from msm_core.readers.tables.column_names import is_id_name, is_key, is_personal, is_role, is_trait
from msm_core.readers.tables.sample_rows import is_distinct
from msm_core.runtime.errors import InputError

_BINARY = frozenset({"0", "1", "0.0", "1.0", "", "x", "X"})


def refuse_matrix(layout: Layout) -> None:
    """Zeros and ones under both endpoints, or under all but the first column, are no ids."""
    ends = [cell for i in (layout.source, layout.target) for cell in layout.cells[i] if cell]
    entries = (cell for cells in layout.cells[1:] for cell in cells)
    large = len(layout.cells) > 3 and len(layout.cells[0]) > 1
    if large and (
        sum(cell in _BINARY for cell in ends) > 0.85 * len(ends) or _BINARY.issuperset(entries)
    ):
        raise not_square()
    # Rows of a label and numbers, under headings that are labels too, such as S1 and S2.
    (corner, *heads), labels = layout.names, layout.cells[0]
    several = len(heads) > 3 or len({name.rstrip("0123456789") for name in heads}) < len(heads)
    usual = is_id_name(corner) or any(is_id_name(n) or is_role(n) or is_trait(n) for n in heads)
    wide = layout.header and several and not usual and len(set(labels)) == len(labels) > 1
    if wide and [are_numbers(strings(c)) for c in layout.cells] == [False] + [True] * len(heads):
        raise InputError(
            "Each row has a label and then numbers, as in a node table or in a matrix that is not "
            "square, such as of trips from places to sites. Give a list with one pair a row. If "
            "these rows are edges, set the format to edges."
        )


def doubt_contacts(rows: EdgeRows, report: ReadReport) -> None:
    """Rows of `t i j` with small times look like a sorted list of `i j weight`.

    The third column gives them away: it has the values of the second, and never that of its own
    row, since nobody meets themselves. Weights that were so like the ids would match by chance.
    """
    if (third := rows.columns.get(2)) is None:
        return
    nodes, (firsts, seconds) = positions(third.values, rows.ids), rows.ends
    counts = np.bincount(seconds, minlength=len(rows.ids) + 1)
    shared = np.count_nonzero(counts[nodes])
    if 2 * shared < np.count_nonzero(counts) + len(nodes) - shared:
        return
    thirds = nodes[third.codes]
    telling = counts[thirds].mean() >= 2 or np.any(firsts == seconds)
    if telling and np.all(thirds != seconds) and np.all(np.diff(rows.end(0).numbers()) >= 0):
        report.doubt_roles(
            "The first two columns were taken for the ids, but the first never falls and the third "
            "has the values of the second. If a row is a time and two ids, set the format to "
            "contacts."
        )


def refuse_node_table(rows: EdgeRows, layout: Layout, report: ReadReport) -> None:
    """One node a row, with its group, looks like edges from each node to its group."""
    used = [rows.end(side).used() for side in (0, 1)]
    distinct, shared = [int(each.sum()) for each in used], (used[0] & used[1]).any()
    count, names = len(rows.lines), [layout.names[layout.source], layout.names[layout.target]]
    side = max((0, 1), key=lambda side: (is_id_name(names[side]), distinct[side]))
    key, other, unique = names[side], names[1 - side], distinct[side] >= 0.9 * count
    grouping = is_trait(other) and not shared
    keyed = any(
        is_key(layout.names[i]) and is_distinct(layout.cells[i]) for i in range(layout.source)
    )
    if is_id_name(key):
        apart = is_key(key) and not (shared or is_role(other) or is_key(other))
        listed = unique and (is_trait(other) or (apart and (keyed or distinct[side] == count)))
    elif keyed:
        # The ids stand in a column before these two, which may both be traits.
        personal = any(map(is_personal, layout.names)) and not any(map(is_role, names))
        listed = personal or grouping or all(map(is_trait, names))
    else:
        listed = unique and grouping
    if listed and count > 1:
        raise InputError(
            "It looks like a node table: it has one node a row, and no column that names other "
            "nodes. Give it as the node table, beside a file of edges. If its rows are edges, set "
            "the format to edges."
        )
    if unique and count >= 6 and (10 if shared else 2) * distinct[1 - side] <= count:
        report.warnings.append(
            f"Each value of column {key!r} has one edge, to a value of {other!r}. If those are "
            "groups, give this file as the node table."
        )
