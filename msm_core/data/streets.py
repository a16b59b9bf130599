"""Tables of streets, which say in a column that some can be taken in one direction only."""

import numpy as np

from msm_core.data.naming import words
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import UNSTATED, ReadReport, counted, shown
from msm_core.data.simple_graph import pair_keys
from msm_core.data.text_column import TextColumn, matching
from msm_core.data.values import NO_VALUE
from msm_core.runtime.errors import InputError

_FORWARD, _BACKWARD, _BOTH = 1, -1, 0
# As OpenStreetMap, OSMnx, osm2pgrouting and ArcGIS write them.
_ONE_WAY = {
    **dict.fromkeys(["yes", "y", "true", "t", "1", "1.0", "ft"], _FORWARD),
    **dict.fromkeys(["-1", "-1.0", "reverse", "reversed", "tf"], _BACKWARD),
    **dict.fromkeys(["no", "n", "false", "f", "0", "0.0", "b", "both", "unknown"], _BOTH),
    **dict.fromkeys(["reversible", "alternating", "", "na", "nan", "null", "none"], _BOTH),
}
_GEOFABRIK = _ONE_WAY | {"f": _FORWARD, "t": _BACKWARD}
_REVERSE = {"reverse", "rev", "backward"}
_OSM2PO_CLOSED = 1_000_000
"""The cost that osm2po gives a direction that cannot be taken. pgRouting gives a negative one."""


def direct_streets(raw: RawNetwork, report: ReadReport) -> None:
    """Makes an arc of each direction that can be taken, unless all streets run both ways alike."""
    if report.options.directed is False:
        return
    if reverses := _reverse_columns(raw):
        _by_costs(raw, reverses, report)
    elif raw.reason == UNSTATED:
        spelled = {"".join(words(name)): name for name in reversed(raw.edge_columns)}
        if name := spelled.get("oneway") or spelled.get("isoneway"):
            _by_flag(raw, name, report)


def _reverse_columns(raw: RawNetwork) -> dict[str, str]:
    """For each column such as `cost`, the one such as `reverse_cost`."""
    named = {words(name): name for name in raw.edge_columns}
    pairs = {}
    for split, name in named.items():
        stem = ("cost",) if split == ("rcost",) else tuple(w for w in split if w not in _REVERSE)
        if stem != split and stem in named:
            pairs[named[stem]] = name
    return pairs


def _closed(column: TextColumn) -> np.ndarray:
    numbers = column.numbers()
    return (
        (numbers < 0)
        | (numbers == _OSM2PO_CLOSED)
        | matching(column.values, "(?i)inf.*")[column.codes]
    )


def _by_costs(raw: RawNetwork, reverses: dict[str, str], report: ReadReport) -> None:
    columns = raw.edge_columns
    pairs = [(columns[there], columns[back]) for there, back in reverses.items()]
    forward = ~np.any([_closed(there) for there, _ in pairs], axis=0)
    backward = ~np.any(
        [_closed(b) | matching(b.values, NO_VALUE)[b.codes] for _, b in pairs], axis=0
    )
    alike = all(np.array_equal(there.numbers(), back.numbers()) for there, back in pairs)
    if alike and forward.all() and not (report.options.directed or np.any(raw.arcs)):
        return
    count = len(raw.sources)
    both_ways = {
        name: TextColumn.stacked([columns[name], columns.pop(back)])
        for name, back in reverses.items()
    }
    _make_arcs(raw, forward, backward, next(iter(reverses.values())), report)
    rows = np.append(np.flatnonzero(forward), count + np.flatnonzero(backward))
    raw.edge_columns |= {name: column[rows] for name, column in both_ways.items()}


def _by_flag(raw: RawNetwork, name: str, report: ReadReport) -> None:
    column = raw.edge_columns[name]
    values = [value.lower() for value in column.values.to_pylist()]
    meanings = _GEOFABRIK if "b" in values else _ONE_WAY
    ways = np.array([meanings.get(value, np.nan) for value in values])[column.codes]
    for row in np.flatnonzero(np.isnan(ways))[:1]:
        where = "" if raw.lines is None else f" on line {raw.lines[row]}"
        raise InputError(
            f"Column {name!r} has {shown(column.at(row))}{where}. Write yes for a one-way street, "
            "-1 for one that runs from its target to its source, or no; or give the column the "
            "role 'skip'."
        )
    if not (ways.any() or report.options.directed):
        return
    two_way = ways == _BOTH
    tails, heads = raw.sources[two_way], raw.targets[two_way]
    # OSMnx has a row for each direction already, and each may have a time of its own.
    listed = np.isin(pair_keys(heads, tails, True), pair_keys(tails, heads, True)).all()
    _make_arcs(raw, ways != _BACKWARD, (ways == _BACKWARD) | (two_way & ~listed), name, report)


def _make_arcs(
    raw: RawNetwork, forward: np.ndarray, backward: np.ndarray, name: str, report: ReadReport
) -> None:
    there, back = np.flatnonzero(forward), np.flatnonzero(backward)
    rows, tails, heads = np.append(there, back), raw.sources, raw.targets
    raw.sources, raw.targets = (
        np.append(tails[there], heads[back]),
        np.append(heads[there], tails[back]),
    )
    raw.edge_columns = {each: column[rows] for each, column in raw.edge_columns.items()}
    raw.lines = None if raw.lines is None else raw.lines[rows]
    raw.arcs, raw.reason = True, f"column {name!r} says which way each street runs"
    if twice := np.count_nonzero(forward & backward):
        report.notes.append(f"Made two arcs of {counted(twice, 'two-way street')}.")
    if closed := np.count_nonzero(~forward & ~backward):
        report.notes.append(
            f"Left out {counted(closed, 'street')} that cannot be taken either way."
        )
