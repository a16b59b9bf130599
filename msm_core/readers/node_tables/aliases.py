"""Node tables that know the nodes by name, where the network's file has positions as its ids.

igraph writes such files: its ids are 0, 1, … or n0, n1, …, and the real ids are under `name`.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.raw_network import RawNetwork, numbered_ids
from msm_core.data.report import ReadReport
from msm_core.data.text_column import matching, positions
from msm_core.readers.node_tables.id_column import IdColumn
from msm_core.readers.refusals import UnrelatedTableError


def find_aliases(raw: RawNetwork) -> dict[str, pa.Array]:
    """The node columns that give each node a name of its own, if the ids are mere positions."""
    aliases = {
        name: column.values.take(column.codes)
        for name, column in raw.node_columns.items()
        if name.casefold() in ("name", "label")
        and column.filled().all()
        and column.used().sum() == len(raw.ids)
    }
    if not aliases:
        return {}
    places = positions(pc.ascii_ltrim(raw.ids, "n"), numbered_ids(len(raw.ids) + 1, first=0))
    return aliases if np.all(places >= 0) else {}


def choose_keys(
    match: Callable[[pa.Array, ReadReport], IdColumn],
    ids: pa.Array,
    aliases: dict[str, pa.Array],
    report: ReadReport,
) -> tuple[IdColumn, pa.Array]:
    """The table's column of ids, and the ids or the names that it matches best."""
    keys, best, note = ids, None, None
    with suppress(UnrelatedTableError):
        best = match(ids, ReadReport(report.options)) if aliases else None
    for name, names in aliases.items():
        with suppress(UnrelatedTableError):
            found = match(names, ReadReport(report.options))
            # Numbers that match the names as well as the positions are likelier to be names.
            tie = (
                best is not None
                and found.position == best.position
                and matching(names, "[0-9]+").all()
            )
            if best is None or found.matches + tie > best.matches:
                keys, best, note = names, found, name
    if note and not keys.equals(ids):
        report.warnings.append(
            f"The network's ids are positions, so the node table was joined by their {note!r}."
        )
    return match(keys, report), keys
