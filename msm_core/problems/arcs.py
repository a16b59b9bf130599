"""A network's edges as adjacency lists."""

import numpy as np
from scipy.sparse import csr_array

from msm_core.network.network import Network
from msm_core.threads import inlined, kernel


def arc_ends(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """Tails and heads of all arcs. The second half has each undirected edge reversed."""
    tails, heads = network.sources.astype(np.int32), network.targets.astype(np.int32)
    if network.directed:
        return tails, heads
    return np.concatenate([tails, heads]), np.concatenate([heads, tails])


def reached(
    tails: np.ndarray,
    heads: np.ndarray,
    groups: csr_array,
    most: float = np.inf,
    lengths: np.ndarray | None = None,
) -> np.ndarray:
    """For each node and each column of `groups`, whether a path leads to it from a member, with
    `most` arcs or this length at most."""
    from scipy.sparse.csgraph import dijkstra  # Slow to import, and seldom needed.

    size, members = groups.shape[0], groups.tocsc()
    lengths = np.ones(len(tails)) if lengths is None else lengths
    graph = csr_array((lengths, (tails, heads)), shape=(size, size))
    sources = np.split(members.indices, members.indptr[1:-1])
    found = [dijkstra(graph, indices=own, limit=most, min_only=True) < np.inf for own in sources]
    return np.array(found, bool).reshape(-1, size).T


@kernel
def bucket(keys: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """A counting sort: the places with key i are `order[starts[i]:starts[i + 1]]`."""
    starts = np.zeros(size + 2, np.int64)
    for key in keys:
        starts[key + 2] += 1
    for key in range(size):
        starts[key + 2] += starts[key + 1]
    order = np.empty(len(keys), np.int32)
    for place in range(len(keys)):
        order[starts[keys[place] + 1]] = place
        starts[keys[place] + 1] += 1
    return starts[:-1], order


@inlined
def visit(node: int, mark: int, marks: np.ndarray, found: np.ndarray, end: int) -> int:
    """If the node's mark is lower, raises it and appends the node to `found[:end]`.

    Returns the new end. It has no branch, which the processor could not foresee.
    """
    before, found[np.uint64(end)] = marks[node], node
    marks[node] = max(before, mark)
    return end + (before < mark)
