"""Groups made from the network's communities."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from msm_core.data.adjacency import undirected_adjacency
from msm_core.data.network import Network
from msm_core.runtime.checks import random_source, whole_number
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import check_colors
from msm_core.runtime.threads import kernel

MOST_SWEEPS = 20


def communities(
    network: Network, most: int = 8, resolution: float = 1.0, seed: int = 0
) -> pd.Categorical:
    """Communities by the Louvain method, largest first; directions are ignored.

    A higher resolution gives smaller communities. There are at most `most` groups: those that do
    not fit, and single nodes, form the last one, "other".
    """
    most = whole_number(most, "number of groups", 2)
    check_colors(most, "The number of groups")
    if not 0 < resolution < np.inf:
        raise InputError(f"The resolution must be above 0, not {resolution!r}.")
    labels = _louvain(undirected_adjacency(network), float(resolution), random_source(seed))
    sizes = np.bincount(labels)
    rank = np.argsort(np.argsort(-sizes, kind="stable"))
    named = int((sizes > 1).sum())
    if len(sizes) > min(named, most):
        named = min(named, most - 1)
    names = [f"community {number + 1}" for number in range(named)] + ["other"]
    column = pd.Categorical.from_codes(np.minimum(rank[labels], named), names)
    return column.remove_unused_categories()


def _louvain(adjacency: csr_array, resolution: float, rng: np.random.Generator) -> np.ndarray:
    """Each node's community: nodes join their best neighbors, which then act as single nodes."""
    labels = np.arange(adjacency.shape[0])
    graph = adjacency.astype(float)
    while graph.nnz:
        size = graph.shape[0]
        starts, neighbors = graph.indptr.astype(np.int32), graph.indices.astype(np.int32)
        degrees = graph.sum(axis=1)
        penalty = resolution / degrees.sum()
        moved = _move_nodes(starts, neighbors, graph.data, degrees, rng.permutation(size), penalty)
        kept, moved = np.unique(moved, return_inverse=True)
        if len(kept) == size:
            break
        membership = csr_array((np.ones(size), (np.arange(size), moved)))
        labels, graph = moved[labels], (membership.T @ graph @ membership).tocsr()
    return labels


@kernel
def _move_nodes(
    starts: np.ndarray,
    neighbors: np.ndarray,
    weights: np.ndarray,
    degrees: np.ndarray,
    order: np.ndarray,
    penalty: float,
) -> np.ndarray:
    """Moves each node to the neighboring community that raises the modularity most."""
    labels, totals, links = np.arange(len(order)), degrees.copy(), np.zeros(len(order))
    for _ in range(MOST_SWEEPS):
        moves = 0
        for node in order:
            own = labels[node]
            for edge in range(starts[node], starts[node + 1]):
                if neighbors[edge] != node:
                    links[labels[neighbors[edge]]] += weights[edge]
            totals[own] -= degrees[node]
            best, best_gain = own, links[own] - penalty * degrees[node] * totals[own]
            for edge in range(starts[node], starts[node + 1]):
                label = labels[neighbors[edge]]
                gain = links[label] - penalty * degrees[node] * totals[label]
                if links[label] and gain > best_gain + 1e-12:
                    best, best_gain = label, gain
                links[label] = 0
            labels[node] = best
            totals[best] += degrees[node]
            moves += best != own
        if moves <= len(order) // 1000:
            break
    return labels
