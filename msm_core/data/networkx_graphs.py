"""NetworkX graphs, under the same rules as files."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from msm_core.data import node_values
from msm_core.data.decimals import settle_file
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.data.text_column import TextColumn, strings, tidy
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import check_size

if TYPE_CHECKING:
    import networkx as nx


def raw_network(graph: nx.Graph, report: ReadReport) -> RawNetwork:
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"Give a NetworkX graph, not {type(graph).__name__}.")
    if not len(graph):
        raise InputError("The graph has no nodes.")
    check_size(len(graph), graph.number_of_edges())
    owners: dict[str, Hashable] = {}
    for node in graph:
        if not (name := tidy(str(node))):
            raise InputError(f"The node {node!r} has no text to serve as its id.")
        if name in owners:
            raise InputError(f"The nodes {owners[name]!r} and {node!r} both have the id {name!r}.")
        owners[name] = node
    index = {node: i for i, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    sources, targets = (np.array([index[edge[end]] for edge in edges], np.int32) for end in (0, 1))
    raw = RawNetwork(strings(owners), sources, targets, graph.is_directed())
    raw.edge_columns = _columns([values for *_, values in edges])
    raw.node_columns = _columns(list(graph.nodes.values()))
    raw.drop_blank_columns()
    for name, column in raw.node_columns.items():
        raw.node_columns[name] = node_values.fold(
            name, column, report, node_values.is_plain(column)
        )
    records = [*graph.nodes.values(), *(values for *_, values in edges)]
    texts = (tidy(each) for record in records for each in record.values() if isinstance(each, str))
    raw.text_cells = lambda: strings(set(texts))
    settle_file(raw, report)
    return raw


def _columns(records: Sequence[Mapping[Any, Any]]) -> dict[str, TextColumn]:
    cells: dict[str, list[str]] = {}
    for row, record in enumerate(records):
        for name, value in record.items():
            if str(name) not in cells:
                cells[str(name)] = [""] * len(records)
            if pd.isna(value) is not True:
                cells[str(name)][row] = tidy(str(value))
    return {
        tidy(name) or "unnamed": TextColumn.of(strings(column)) for name, column in cells.items()
    }
