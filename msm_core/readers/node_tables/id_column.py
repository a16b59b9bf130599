"""Which column of a node table holds the ids of the network."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.naming import words
from msm_core.data.report import ReadReport, shown
from msm_core.data.text_column import TextColumn, matching, nonblank, positions, whole_numbers
from msm_core.readers.refusals import UnrelatedTableError
from msm_core.readers.tables import column_names
from msm_core.readers.tables.sample_rows import counts_up
from msm_core.runtime.errors import InputError

_CENSUS_LEVEL = "^[0-9]{3}[0-9A-Z]{4}US"


@dataclass(frozen=True)
class IdColumn:
    """A column as the ids: `nodes` has the network's node for each of its values, or -1."""

    position: int
    ids: TextColumn
    nodes: np.ndarray
    matches: int
    unique: bool


def _candidate(position: int, column: TextColumn, ids: pa.Array) -> IdColumn:
    readings = [column]
    if (whole := whole_numbers(column.values)) is not column.values:
        readings.insert(0, column.respelled(whole))
    # The US Census Bureau's GEO_ID has the level of geography in front of the GEOID.
    if matching(column.values[:10], f"{_CENSUS_LEVEL}.*").any():
        bare = pc.replace_substring_regex(column.values, _CENSUS_LEVEL, "")
        readings.append(column.respelled(bare))
    found = [positions(reading.values, ids) for reading in readings]
    best = int(np.argmax([np.count_nonzero(nodes >= 0) for nodes in found]))
    rows = np.count_nonzero(column.filled())
    unique = np.count_nonzero(nonblank(column.values)) == rows
    matches = int(np.count_nonzero(found[best] >= 0))
    return IdColumn(position, readings[best], found[best], matches, bool(unique))


def find_id_column(
    columns: list[TextColumn],
    names: list[str],
    headings: list[str | None],
    ids: pa.Array,
    report: ReadReport,
) -> IdColumn:
    wanted = report.options.id_column
    among = (
        range(min(len(columns), 100))
        if wanted is None
        else [column_names.find_column(wanted, names)]
    )
    everyone = [_candidate(i, columns[i], ids) for i in among]
    id_like = {i for i in among if column_names.is_id_name(headings[i] or "")}
    found = [
        each
        for each in everyone
        if each.matches and (wanted or _credible(each, id_like, headings, len(ids)))
    ]
    if not found:
        likeliest = min(everyone, key=lambda each: min(_rank(headings[each.position]), 2))
        raise _unrelated(likeliest.ids, names[likeliest.position], ids)
    # Row numbers match ids that are numbers by accident, so a column named as ids goes first.
    most = max(each.matches for each in found)
    if any(each.position in id_like and 2 * each.matches >= most for each in found):
        named = [each for each in found if not numbers_rows(0, headings[each.position], each.ids)]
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
    if heading is not None and column_names.is_unnamed(name):
        return 3
    return 0 if words(name)[-1:] == ("id",) else 1 if column_names.is_id_name(name) else 2


def _credible(each: IdColumn, id_like: set[int], headings: list[str | None], nodes: int) -> bool:
    """A column of ages or group numbers shares a few values with numeric ids by accident."""
    if each.position in id_like or (each.position == 0 and not id_like):
        return True
    distinct = len(each.ids.values)
    if 2 * distinct <= np.count_nonzero(each.ids.filled()):
        return each.matches >= 0.9 * max(nodes, distinct)
    if not matching(each.ids.values.filter(each.nodes >= 0), "[0-9]+").all():
        return True
    if any(words(headings[i] or "") == ("id",) for i in id_like):
        return each.matches >= 0.9 * nodes
    return 2 * each.matches > min(nodes, distinct)


def numbers_rows(position: int, heading: str | None, column: TextColumn) -> bool:
    if heading is None:
        return False
    if column_names.is_unnamed(heading):
        return position < 3
    numbering = heading.casefold() in ("index", "row", "x", "no", "no.", "nr")
    return numbering and counts_up(column.values.take(column.codes[:1000]).to_pylist())


def _unrelated(column: TextColumn, name: str, ids: pa.Array) -> InputError:
    texts = column.values.filter(nonblank(column.values))[:3].to_pylist()
    theirs = ", ".join(shown(text, 30) for text in texts) or "no values"
    ours = ", ".join(shown(text, 30) for text in ids[:3].to_pylist())
    return UnrelatedTableError(
        f"No column of the node table matches the network's ids: column {name!r} has {theirs}, "
        f"and the edges have {ours}. Ids are compared as text, with their case and leading zeros."
    )
