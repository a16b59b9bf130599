"""From a raw network to a simple graph, in which the order of the file leaves no trace."""

from typing import Any

import numpy as np
import pandas as pd

from msm_core.data import node_values
from msm_core.data.metadata import Metadata
from msm_core.data.raw_network import RawNetwork
from msm_core.data.repeats import merge_values
from msm_core.data.report import UNSTATED, ReadReport, counted, shown
from msm_core.data.values import id_order
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.limits import check_colors, check_size


def distinct_edges(keys: np.ndarray) -> np.ndarray:
    """The position of the first edge with each key, in the order of the keys."""
    order = np.argsort(keys)
    ranked = keys[order]
    starts = np.flatnonzero(np.concatenate([[True], ranked[1:] != ranked[:-1]]))
    return np.minimum.reduceat(order, starts) if len(keys) else order


def pair_keys(tails: np.ndarray, heads: np.ndarray, directed: bool) -> np.ndarray:
    """A number for each edge, equal for repeats, which sorts the edges by their ends."""
    if not directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    return (tails.astype(np.int64) << 31) + heads


def simple_edges(tails: np.ndarray, heads: np.ndarray, directed: bool) -> np.ndarray:
    """The positions of the edges that are neither loops nor repeats, in sorted order."""
    kept = distinct_edges(pair_keys(tails, heads, directed))
    return kept[tails[kept] != heads[kept]]


def network_fields(raw: RawNetwork, report: ReadReport) -> dict[str, Any]:
    """The arguments of a `Network`: sorted nodes, edges and groups, without loops or repeats."""
    order, tails, heads = _sorted_nodes(raw)
    rows = np.flatnonzero(tails != heads)
    report.loops = len(tails) - len(rows)
    if len(both_ways := _settle_direction(raw, rows, report)):
        back = rows[both_ways]
        tails, heads = np.append(tails[rows], heads[back]), np.append(heads[rows], tails[back])
        rows = np.append(rows, back)
        check_size(edges=len(rows))
    elif report.loops:
        tails, heads = tails[rows], heads[rows]
    backward = tails > heads
    if not report.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    keys = pair_keys(tails, heads, directed=True)
    kept = distinct_edges(keys)
    report.repeats = len(rows) - len(kept)
    shortest = {}
    if report.repeats and raw.edge_columns:
        edges = np.empty(len(keys), np.int64)
        by_key = np.argsort(keys)
        edges[by_key] = np.cumsum(np.diff(keys[by_key], prepend=-1) > 0) - 1
        shortest = merge_values(raw, rows, edges, backward, report)
    if report.repeats and not report.directed and report.direction_reason == UNSTATED:
        _hint_direction(len(distinct_edges(2 * keys + backward)) - len(kept), len(kept), report)
    node_columns = {}
    for name, column in raw.node_columns.items():
        node_columns[name] = node_values.sorted_groups(column[order])
        node_values.note_gaps(name, node_columns[name], report)
    edge_columns = {
        name: column[rows[kept]].categorical() for name, column in raw.edge_columns.items()
    }
    if raw.edge_columns and raw.lines is not None:
        report.edge_lines = raw.lines[rows[kept]]
    if blank := tuple(dict.fromkeys(raw.blank_columns)):
        report.notes.append(f"Left out as blank: {listing(blank)}.")
    return {
        "ids": tuple(raw.ids.take(order).to_numpy(zero_copy_only=False)),
        "sources": tails[kept],
        "targets": heads[kept],
        "directed": report.directed,
        "node_columns": node_columns,
        "edge_columns": edge_columns,
        "metadata": Metadata(blank, raw.node_thousands, raw.edge_thousands, raw.pairs),
        "shortest": {name: column.categorical() for name, column in shortest.items()},
    }


def layers_fields(raw: RawNetwork, name: str, report: ReadReport) -> tuple[Any, ...]:
    order, tails, heads = _sorted_nodes(raw)
    layers = _layer_of_each_edge(raw, name, report)
    tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    kept = distinct_edges((layers.codes.astype(np.int64) * len(order) + tails) * len(order) + heads)
    kept = kept[tails[kept] != heads[kept]]
    report.loops = int(np.count_nonzero(tails == heads))
    report.repeats = len(tails) - report.loops - len(kept)
    report.layer_column, report.direction_reason = name, "layers always are"
    if np.any(raw.arcs) or report.options.directed:
        report.warnings.append("The direction of the edges is ignored: layers are undirected.")
    ids = tuple(raw.ids.take(order).to_pylist())
    codes = layers.codes[kept].astype(np.int32)
    return ids, tuple(layers.categories), tails[kept], heads[kept], codes, report


def _layer_of_each_edge(raw: RawNetwork, name: str, report: ReadReport) -> pd.Categorical:
    column = raw.edge_columns[name]
    layers = node_values.sorted_groups(node_values.fold(name, column, report))
    check_colors(len(layers.categories), f"Column {name!r}")
    if len(gaps := np.flatnonzero(layers.codes < 0)):
        row = gaps[0]
        ends = [shown(raw.ids[nodes[row]].as_py()) for nodes in (raw.sources, raw.targets)]
        where = "" if raw.lines is None else f" on line {raw.lines[row]}"
        raise InputError(
            f"The edge from {ends[0]} to {ends[1]}{where} has no layer in column {name!r}."
        )
    return layers


def _sorted_nodes(raw: RawNetwork) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    check_size(len(raw.ids), len(raw.sources))
    order = id_order(raw.ids)
    rank = np.empty(len(order), np.int32)
    rank[order] = np.arange(len(order))
    return order, rank[raw.sources], rank[raw.targets]


def _settle_direction(raw: RawNetwork, rows: np.ndarray, report: ReadReport) -> np.ndarray:
    """Fills in the report, and gives the positions among `rows` that become two arcs."""
    stated = bool(np.any(raw.arcs))
    wanted = report.options.directed
    report.directed = stated if wanted is None else wanted
    report.direction_reason = raw.reason if wanted is None else "as you set it"
    if stated and not report.directed:
        report.notes.append(f"The direction in the file is ignored ({raw.reason}).")
    if not report.directed or not (stated or raw.mirrored):
        return rows[:0]
    both_ways = np.flatnonzero(~np.broadcast_to(raw.arcs, len(raw.sources))[rows])
    if len(both_ways):
        report.notes.append(f"Made two arcs of {counted(len(both_ways), 'undirected edge')}.")
    return both_ways


def _hint_direction(both_ways: int, pairs: int, report: ReadReport) -> None:
    if 0 < both_ways < pairs:
        sign = f"it lists {counted(both_ways, 'pair')} both ways and {pairs - both_ways:,} one way"
    elif report.two_valued:
        sign = f"the two directions of a pair differ in column {next(iter(report.two_valued))!r}"
    else:
        return
    report.direction_hint = f"The network may be directed: {sign}."
