"""A network's edges as adjacency lists."""

import numpy as np

from msm_core.network.network import Network
from msm_core.threads import kernel


def arc_ends(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """Tails and heads of all arcs. The second half has each undirected edge reversed."""
    tails, heads = network.sources.astype(np.int32), network.targets.astype(np.int32)
    if network.directed:
        return tails, heads
    return np.concatenate([tails, heads]), np.concatenate([heads, tails])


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
