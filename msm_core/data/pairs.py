"""Tables with a row for nearly every pair, such as the trips that a route planner gives."""

import numpy as np
from scipy.sparse import coo_array

from msm_core.data.naming import is_length, is_trip
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.data.simple_graph import simple_edges

TRIPS, PAIRS = "trips", "pairs"
_LEAST_SHARE = 0.9
"""Of all pairs. A route planner leaves out those that are too far apart."""
_FEWEST_ROWS = 4
"""Fewer edges join all their pairs by chance, as a triangle does."""


def is_two_sided(raw: RawNetwork) -> bool:
    """Whether no node is both a source and a target."""
    return not np.isin(raw.targets, raw.sources, kind="table").any()


def share_of_pairs(raw: RawNetwork) -> float:
    """The share of the pairs within a component, such as a class, that have a row."""
    from scipy.sparse.csgraph import connected_components  # Slow to import, and seldom needed.

    size, pairs = len(raw.ids), len(simple_edges(raw.sources, raw.targets, False))
    links = coo_array((np.ones(len(raw.sources), bool), (raw.sources, raw.targets)), (size, size))
    count, component = connected_components(links, directed=False)
    starts, ends = (np.bincount(side, minlength=size) > 0 for side in (raw.sources, raw.targets))
    sources, targets, both = (
        np.bincount(component, each) for each in (starts, ends, starts & ends)
    )
    possible = np.sum(sources * targets - both * (both + 1) / 2)
    # A star has every pair too, but no cycle.
    return float(pairs / possible) if pairs > size - count else 0


def note_pairs(raw: RawNetwork, report: ReadReport) -> None:
    """Sets `raw.pairs`: to `TRIPS` if the pairs are likely whole trips, which no path may chain."""
    if not raw.edge_columns:
        return
    starts, ends = (
        np.bincount(each, minlength=len(raw.ids)) > 0 for each in (raw.sources, raw.targets)
    )
    sources, targets, both = (int(each.sum()) for each in (starts, ends, starts & ends))
    least = _LEAST_SHARE * (sources * targets - both * (both + 1) // 2)
    if (
        len(raw.sources) < max(least, _FEWEST_ROWS)
        or len(simple_edges(raw.sources, raw.targets, False)) < least
    ):
        return
    raw.pairs = PAIRS
    if report.options.format or min(sources, targets) == 1:
        return
    # Two sources and two targets may be the corners of a block of streets.
    apart = not both and sources * targets > 4
    named = [name for name in raw.edge_columns if is_trip(name) or (apart and is_length(name))]
    if named or apart:
        raw.pairs = TRIPS
    if named and (both or not report.options.directed):
        report.warnings.append(
            f"The table has a {named[0]!r} for nearly every pair, as a table of trips does. It is "
            "read as a network, in which a path would chain several trips."
        )
