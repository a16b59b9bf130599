"""A network's neighbors, whatever the direction of its edges."""

import numpy as np
from scipy.sparse import csr_array

from msm_core.data.network import Network


def undirected_adjacency(network: Network) -> csr_array:
    """The symmetric matrix with a 1 for each pair of nodes that an edge joins."""
    size = len(network.ids)
    ones = np.ones(len(network.sources), np.float32)
    arcs = csr_array((ones, (network.sources, network.targets)), shape=(size, size))
    return arcs.maximum(arcs.T).tocsr()
