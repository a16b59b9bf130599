"""NetworkX graphs, under the same rules as files."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import networkx as nx
import pandas as pd

from msm_core.errors import InputError
from msm_core.limits import check_size
from msm_core.network.network import Network
from msm_core.readers.collector import Collector
from msm_core.readers.draft import to_network
from msm_core.readers.options import ReadOptions
from msm_core.readers.report import ReadReport
from msm_core.readers.texts import tidy


def from_networkx(graph: nx.Graph) -> Network:
    if not isinstance(graph, nx.Graph):
        raise InputError(f"Give a NetworkX graph, not {type(graph).__name__}.")
    if not len(graph):
        raise InputError("The graph has no nodes.")
    check_size(len(graph), graph.number_of_edges())
    collector = Collector(ReadReport(ReadOptions(directed=graph.is_directed())))
    owners: dict[str, Hashable] = {}
    for node, values in graph.nodes(data=True):
        if not (name := tidy(str(node))):
            raise InputError(f"The node {node!r} has no text to serve as its id.")
        if name in owners:
            raise InputError(f"The nodes {owners[name]!r} and {node!r} both have the id {name!r}.")
        owners[name] = node
        collector.node(name, _texts(values), 0)
    names = {node: name for name, node in owners.items()}
    for source, target, values in graph.edges(data=True):
        collector.edge(names[source], names[target], _texts(values), 0)
    draft = collector.draft(graph.is_directed(), "")
    return replace(to_network(draft, collector.report), report=None)


def _texts(values: Mapping[Any, Any]) -> dict[str, str]:
    return {str(name): str(value) for name, value in values.items() if pd.isna(value) is not True}
