"""Files made from a network, to read beside a corrected one when the upload is not at hand."""

from collections.abc import Container
from dataclasses import replace

import numpy as np
import pandas as pd

from msm_core import Network
from msm_core.data.decimals import is_about_mark, plain_numbers
from msm_core.data.naming import free_name
from msm_core.data.network import build_network
from msm_core.data.report import ReadReport
from msm_core.data.writers import write_network

NODE_OVERRIDES = {"node_separator": "comma", "node_header": True, "id_column": "1"}
"""With these, `node_table` is read as it was written."""
_SHORTEST = "least among parallel edges: "


def without(network: Network, names: Container[str]) -> Network:
    """The network less these node columns."""
    kept = {name: each for name, each in network.node_columns.items() if name not in names}
    return replace(network, node_columns=kept)


def node_table(network: Network) -> bytes:
    """As CSV: the columns that came from the node table, for the nodes that it must have listed."""
    marks = network.metadata.node_thousands
    columns = {
        n: plain_numbers(network.column(n), marks.get(n, "")) for n in _table_columns(network)
    }
    table = pd.DataFrame(columns, pd.Index(network.ids, name=free_name("id", columns)))
    return table[table.notna().any(axis=1) | (network.degrees == 0)].to_csv().encode()


def edge_file(network: Network) -> bytes:
    """As GraphML: the network, less the columns and the nodes that only its node table gave."""
    from_table = _table_columns(network)
    kept = (network.degrees > 0) | (not from_table)
    place = np.cumsum(kept) - 1
    rest = build_network(
        np.array(network.ids, object)[kept],
        place[network.sources],
        place[network.targets],
        network.directed,
        {name: each[kept] for name, each in without(network, from_table).node_columns.items()},
        {**network.edge_columns, **{_SHORTEST + n: each for n, each in network.shortest.items()}},
    )
    return write_network(rest, "graphml")


def restored(new: Network, old: Network, role: str) -> Network:
    """The network, with what a rebuilt "edges" or "nodes" file could not say about the old."""
    report, from_table = new.report or ReadReport(), _table_columns(old)
    own = [name for name in old.node_columns if (name in from_table) == (role == "nodes")]
    marks = {name: old.thousands("node", name, insist=False) for name in own}
    metadata = replace(new.metadata, node_thousands=new.metadata.node_thousands | marks)
    if role == "edges":
        own += old.edge_columns
        marks = {name: old.thousands("edge", name, insist=False) for name in old.edge_columns}
        metadata = replace(metadata, edge_thousands=marks, pairs=old.metadata.pairs)
        columns = dict(new.edge_columns)
        shortest = {name: columns.pop(_SHORTEST + name) for name in old.shortest}
        report.two_valued = old.report.two_valued if old.report else {}
        new = replace(new, edge_columns=columns, shortest=shortest)
    # What the reader made of the rebuilt numbers does not count.
    for sentences in (report.notes, report.warnings):
        sentences[:] = [s for s in sentences if not any(is_about_mark(s, name) for name in own)]
    return replace(new, metadata=metadata)


def _table_columns(network: Network) -> list[str]:
    table = network.report.node_file if network.report else None
    return [name for name in network.node_columns if table and name in table.columns]
