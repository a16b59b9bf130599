"""The values of edges that a file lists more than once."""

import numpy as np

from msm_core.data.naming import is_length
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import UNSTATED, ReadReport, counted, shown
from msm_core.data.text_column import TextColumn, matching
from msm_core.data.values import NO_ROUTE, NO_VALUE, are_numbers


def merge_values(
    raw: RawNetwork, rows: np.ndarray, edges: np.ndarray, backward: np.ndarray, report: ReadReport
) -> dict[str, TextColumn]:
    """Reports what merging loses, and gives the least values where they are not the first.

    `rows` are the file's edges without the loops, `edges` the number of the merged edge that each
    belongs to, and `backward` says which run against it.
    """
    first, shortest = rows[_least(edges, None)], {}
    for name, column in raw.edge_columns.items():
        unlike = column.codes[rows] != column.codes[first[edges]]
        if not (differing := np.count_nonzero(unlike)):
            continue
        torn = np.flatnonzero(np.bincount(edges[unlike], minlength=len(first))[edges])
        lengths, least = _lengths(raw, name, rows[torn]), first.copy()
        if lengths is not None:
            best = torn[_least(edges[torn], lengths)]
            least[edges[best]] = rows[best]
        # Where the file says that it is undirected, two lengths are two parallel streets.
        parallel = raw.reason != UNSTATED and not np.any(raw.arcs) and is_length(name)
        if not (report.directed or parallel):
            _compare_directions(
                raw, name, rows[torn], 2 * edges[torn] + backward[torn], lengths, report
            )
        if example := report.two_valued.get(name):
            report.notes.append(
                f"Column {name!r} has {example}. It can be used only if the network is directed."
            )
            continue
        note = f"Column {name!r} has another value for {counted(differing, 'repeated edge')}; "
        if not np.array_equal(column.codes[least], column.codes[first]):
            shortest[name] = column[least]
            note += "as a length the shortest counts, and otherwise "
        report.notes.append(note + "the first value stands.")
    return shortest


def _lengths(raw: RawNetwork, name: str, rows: np.ndarray) -> np.ndarray | None:
    """What is no length comes first, so that a shorter street cannot hide it from the checks."""
    column = raw.edge_columns[name][rows]
    if not are_numbers(column.values):
        return None
    numbers = column.numbers(raw.edge_thousands.get(name, ""))
    if (faulty := np.isnan(numbers)).any():
        closed = matching(column.values, f"{NO_ROUTE}|{NO_VALUE}" if raw.pairs else NO_ROUTE)
        numbers[faulty] = np.where(closed[column.codes[faulty]], np.inf, -np.inf)
    return numbers


def _least(keys: np.ndarray, lengths: np.ndarray | None) -> np.ndarray:
    """For each key in order, the place of its least length, or without lengths its first place."""
    places = np.arange(len(keys))
    if lengths is not None:
        least = np.full(keys.max() + 1, np.inf)
        np.minimum.at(least, keys, lengths)
        places = places[lengths == least[keys]]
    first = np.full(keys.max() + 1, len(keys))
    np.minimum.at(first, keys[places], places)
    return first[first < len(keys)]


def _compare_directions(
    raw: RawNetwork,
    name: str,
    rows: np.ndarray,
    arcs: np.ndarray,
    lengths: np.ndarray | None,
    report: ReadReport,
) -> None:
    """Notes a pair whose two directions disagree. `arcs` are 2e and 2e + 1 for the edge e."""
    column, best = raw.edge_columns[name], _least(arcs, lengths)
    second = np.flatnonzero(np.diff(arcs[best] // 2) == 0) + 1
    there, back = best[second - 1], best[second]
    values = column.codes[rows] if lengths is None else lengths
    for at in np.flatnonzero(values[there] != values[back])[:1]:
        one, other = rows[there[at]], rows[back[at]]
        start, end = (shown(raw.ids[ends[one]].as_py()) for ends in (raw.sources, raw.targets))
        texts = shown(column.at(one)), shown(column.at(other))
        report.two_valued[name] = f"{texts[0]} from {start} to {end}, and {texts[1]} back"
