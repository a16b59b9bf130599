"""A run's network with its picks, for Gephi, Cytoscape and the like."""

from dataclasses import replace

import numpy as np
import pandas as pd

from msm_core.analysis.record import RunRecord
from msm_core.data.naming import free_name, spelling
from msm_core.data.network import Network
from msm_core.problems.declarations import Distance


def network_file(run: RunRecord, format: str) -> bytes:
    """The network as "graphml" or "gexf", with its picks marked and any new edges added."""
    from msm_core.data.writers import write_network

    return write_network(marked_network(run), format)


def marked_network(run: RunRecord) -> Network:
    """The run's network with the node columns "role" and "pick", and with any new edges."""
    network: Network = run.data.as_network(labelled=True)
    distance = run.spec.declared.distance or Distance()
    if (length := distance.column) and network.shortest:
        name = spelling(length, network.edge_columns)
        used = {name: network.shortest.get(name, network.edge_columns[name])}
        network = replace(network, edge_columns={**network.edge_columns, **used})
    network, picks = replace(network, shortest={}), run.picks
    roles, order = np.full((2, len(network.ids)), None, dtype=object)
    roles[:], roles[picks] = "other", "pick"
    order[picks] = [str(place + 1) for place in range(len(picks))]
    if run.targets:
        targets = network.positions(run.targets)
        roles[targets] = "target"
        if distance.new_edge:
            network = _with_new_edges(network, picks, targets[0], length, distance.new_edge)
    network = network.with_column(free_name("role", network.node_columns), roles)
    return network.with_column(free_name("pick", network.node_columns), order)


def _with_new_edges(
    network: Network, picks: np.ndarray, target: int, length: str | None, link: float
) -> Network:
    """To the first target, which serves as well as any."""
    columns = {
        name: pd.Categorical.from_codes(
            np.r_[column.codes, [-1] * len(picks)].astype(int), column.categories
        )
        for name, column in network.edge_columns.items()
    }
    if length is not None:
        lengths = [*network.edge_column(length), *[f"{link:g}"] * len(picks)]
        columns[spelling(length, columns)] = pd.Categorical(lengths)
    is_new = np.repeat([0, 1], [len(network.sources), len(picks)])
    columns[free_name("new", columns)] = pd.Categorical.from_codes(is_new, ["no", "yes"])
    return replace(
        network,
        sources=np.r_[network.sources, picks].astype(np.int32),
        targets=np.r_[network.targets, [target] * len(picks)].astype(np.int32),
        edge_columns=columns,
    )
