"""The part of a large network that is worth drawing."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from msm_core.data.adjacency import undirected_adjacency
from msm_core.data.network import Network


def excerpt(network: Network, around: Sequence[int] | np.ndarray, most: int) -> np.ndarray:
    """Sorted indices of `most` nodes, or of all if there are fewer: `around` and those nearest.

    The nodes of `around` are always in. Those at the edge of the excerpt take turns to bring in
    a neighbor, so that one hub cannot fill it. Room that is left goes to the highest degrees.
    """
    if len(network.ids) <= most:
        return np.arange(len(network.ids))
    adjacency = undirected_adjacency(network)
    frontier = np.unique(np.asarray(around, np.int64))
    inside = np.zeros(len(network.ids), bool)
    inside[frontier] = True
    room, hubs = most - len(frontier), np.empty(0, np.int64)
    while room > 0:
        frontier = _next_ring(adjacency, frontier, inside)[:room]
        if not len(frontier):
            hubs = hubs if len(hubs) else np.argsort(-network.degrees, kind="stable")[:most]
            frontier = hubs[~inside[hubs]][: max(room // 50, 1)]
        inside[frontier] = True
        room -= len(frontier)
    return np.flatnonzero(inside)


def _next_ring(adjacency: csr_array, frontier: np.ndarray, inside: np.ndarray) -> np.ndarray:
    """The frontier's new neighbors: each node's first, then each node's second, and so on."""
    rows = adjacency[frontier]
    turn = np.arange(rows.nnz) - np.repeat(rows.indptr[:-1], np.diff(rows.indptr))
    neighbors = rows.indices[np.argsort(turn, kind="stable")]
    neighbors = neighbors[~inside[neighbors]]
    return neighbors[np.sort(np.unique(neighbors, return_index=True)[1])]


def induced(network: Network, nodes: np.ndarray) -> Network:
    """These nodes, in this order, with their columns and the edges among them."""
    place = np.full(len(network.ids), -1, np.int32)
    place[nodes] = np.arange(len(nodes))
    tails, heads = place[network.sources], place[network.targets]
    kept = np.flatnonzero((tails >= 0) & (heads >= 0))
    return Network(
        tuple(network.ids[node] for node in nodes),
        tails[kept],
        heads[kept],
        network.directed,
        {name: column[nodes] for name, column in network.node_columns.items()},
        {name: column[kept] for name, column in network.edge_columns.items()},
    )
