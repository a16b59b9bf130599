"""A network's edges as adjacency lists."""

import numpy as np
from scipy.sparse import csr_array

from msm_core.data.network import Network
from msm_core.runtime.threads import inlined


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


def adjacency(keys: np.ndarray, values: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Sorts 32-bit values by key, stably. Those with key i are from `starts[i]` to the next start.

    Both arrays are unsigned, so that kernels need not test an index for being negative.
    """
    one_each = np.arange(len(keys) + 1, dtype=np.int32)
    lists = csr_array((values, keys, one_each), shape=(len(keys), size)).tocsc()
    return lists.indptr.astype(np.uint32), lists.data.view(np.uint32)


def bucket(keys: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The places with key i are `order[starts[i]:starts[i + 1]]`."""
    starts, order = adjacency(keys, np.arange(len(keys), dtype=np.int32), size)
    return starts.astype(np.int64), order.view(np.int32)


@inlined
def visit(node: int, mark: int, marks: np.ndarray, found: np.ndarray, end: int) -> int:
    """If the node's mark is lower, raises it and appends the node to `found[:end]`.

    Returns the new end. It has no branch, which the processor could not foresee.
    """
    before, found[np.uint64(end)] = marks[node], node
    marks[node] = max(before, mark)
    return end + (before < mark)
