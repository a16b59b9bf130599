"""From files to a network or layers."""

import numpy as np
import pandas as pd

from msm_core.network.layers import Layers
from msm_core.network.network import Network, build_network
from msm_core.network.readers import ReadOptions, ReadReport, Source


def _edges(source: Source) -> tuple[pd.DataFrame, pd.Index]:
    edges = pd.read_csv(source, dtype=str, keep_default_na=False)
    ids = set(edges.iloc[:, 0]) | set(edges.iloc[:, 1])
    return edges, pd.Index(sorted(ids, key=lambda text: (len(text), text)))


def network_from(source: Source, nodes: Source | None, options: ReadOptions) -> Network:
    edges, ids = _edges(source)
    columns = {}
    if nodes is not None:
        table = pd.read_csv(nodes, dtype=str, keep_default_na=False, na_values=[""])
        table = table.set_index(table.columns[0])
        ids = pd.Index(sorted({*ids, *table.index}, key=lambda text: (len(text), text)))
        columns = {name: pd.Categorical(table[name].reindex(ids)) for name in table}
    ends = [ids.get_indexer(edges.iloc[:, i]) for i in (0, 1)]
    extra = {name: pd.Categorical(edges[name]) for name in edges.columns[2:]}
    report = ReadReport(options, directed=bool(options.directed))
    return build_network(ids, ends[0], ends[1], report.directed, columns, extra, report)


def layers_from(source: Source, layer: str, options: ReadOptions) -> Layers:
    edges, ids = _edges(source)
    ends = [ids.get_indexer(edges.iloc[:, i]).astype(np.int32) for i in (0, 1)]
    names = pd.Categorical(edges[layer])
    codes = names.codes.astype(np.int32)
    return Layers(tuple(ids), tuple(names.categories), ends[0], ends[1], codes, ReadReport(options))
