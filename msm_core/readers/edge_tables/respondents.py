"""Tables in which the same source stands in several rows for another reason than its edges."""

import numpy as np

from msm_core.data.repeated_ids import is_place, restarting_column
from msm_core.data.text_column import TextColumn, matching
from msm_core.readers.edge_tables.layout import Layout
from msm_core.readers.edge_tables.rows import EdgeRows
from msm_core.runtime.errors import InputError


def refuse_restarts(rows: EdgeRows, layout: Layout, layer: str | None) -> None:
    """Where people are numbered anew in each village, one id stands for several of them."""
    free = (i for i in layout.having("edge", "node") if i in rows.columns and i not in layout.given)
    columns = {layout.names[i]: rows.columns[i] for i in free if not layout.is_called(i, layer)}
    survey = bool(layout.having("nominee"))
    if not survey:
        columns = {n: TextColumn.stacked([each] * 2) for n, each in columns.items() if is_place(n)}
    numbered = matching(rows.ids.take(rows.ends[0, :1000]), ".*[0-9]|").all()
    ids, once = rows.ends[0] if survey else rows.ends.ravel(), survey and not layout.named
    if (
        columns
        and (numbered or (once and any(map(is_place, columns))))
        and (name := restarting_column(ids, columns, once))
    ):
        raise InputError(
            f"The ids in column {layout.names[layout.source]!r} repeat under several values of "
            f"column {name!r}, so they seem to start again in each. Join the two into one id, "
            f"wherever a person is named. If an id is one person, give {name!r} the role 'edge'."
        )


def take_traits_apart(rows: EdgeRows, layout: Layout) -> bool:
    """Finds traits that stand in a row of their own, without a tie, as in REDCap's exports."""
    slots = [rows.columns[i].filled() for i in layout.having("nominee") if i in rows.columns]
    tied = np.any([rows.end(1).filled(), *slots], axis=0)
    if tied.all() or not tied.any():
        return False
    filled = {i: column.filled() for i, column in rows.columns.items() if i not in layout.given}
    traits = [i for i, each in filled.items() if each.any() and not each[tied].any()]
    sources = rows.ends[0]
    if not traits or np.isin(sources[tied], sources[~tied]).mean() < 0.5:
        return False
    layout.set_role("node", *(layout.names[i] for i in traits))
    return True
