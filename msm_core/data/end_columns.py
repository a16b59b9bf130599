"""A node table that does not match the edges may show that other columns are their ends."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from msm_core.data.naming import WEIGHTS, is_length, words
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.data.text_column import TextColumn, positions
from msm_core.runtime.errors import listing

_MOST_COLUMNS = 10
"""The columns of a node table that are tried as its ids. Ids stand near the front."""


def _others(raw: RawNetwork) -> list[str]:
    """The edge columns that may hold ids."""
    return [n for n in raw.edge_columns if WEIGHTS.isdisjoint(words(n)) and not is_length(n)]


def _holding(raw: RawNetwork, ids: pa.Array) -> list[str]:
    """Those in which most rows, and several values, are among these ids."""
    found = {name: positions(raw.edge_columns[name].values, ids) >= 0 for name in _others(raw)}
    return [
        name
        for name, listed in found.items()
        if listed.sum() > 1 and listed[raw.edge_columns[name].codes].mean() > 0.8
    ]


def wrong_ends(raw: RawNetwork, table: Mapping[str, TextColumn], report: ReadReport) -> str | None:
    """For a node table that matches no end: the fault of the edges, if it matches other columns."""
    for name, column in list(table.items())[:_MOST_COLUMNS] if report.source_column else ():
        distinct = column.used().sum() > 0.9 * len(column.codes)
        if distinct and len(held := _holding(raw, column.values)) > 1:
            report.unsure_roles = True
            return (
                f"Its columns {report.source_column!r} and {report.target_column!r} were taken for "
                f"the ends of the edges, but the node table's {name!r} matches {listing(held)}. "
                "Set the source and target columns."
            )
    return None


def doubt_ends(raw: RawNetwork, nodes: np.ndarray, ids: pa.Array, report: ReadReport) -> None:
    """Warns if a node table's `ids`, which are these `nodes`, are few of the sources or targets."""
    options = report.options
    told = (
        options.format or options.target_column or {"target", "nominee"} & {*options.roles.values()}
    )
    if told or not report.source_column:
        return
    listed = np.zeros(len(raw.ids) + 1, bool)
    listed[nodes] = True
    few = 2 * listed[:-1].sum() < len(raw.ids)
    for name, ends in ((report.source_column, raw.sources), (report.target_column, raw.targets)):
        share = listed[ends].mean()
        if share < 0.5 and (others := _holding(raw, ids) or (_others(raw) if few else [])):
            report.doubt_roles(
                f"The node table lists the {name!r} of only {share:.0%} of the edges. If an end is "
                f"among the columns {listing(others)}, set the source and target columns."
            )
            return
