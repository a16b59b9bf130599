"""The networks that are timed."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse import csr_array, triu
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

import msm_core as msm
from msm_core.data.generators import barabasi_albert
from msm_core.readers import samples

SAMPLES = samples.folder()
"""The data folder when none is given."""
POPULATIONS = ("a", "b", "c", "d")


def stored(data: Path, name: str, directed: bool = False) -> msm.Network:
    folder = data / name
    return msm.read_network(folder / "edges.csv", nodes=folder / "nodes.csv", directed=directed)


def generated(nodes: int = 200_000) -> msm.Network:
    """Barabási–Albert with five links a node, and four random colors."""
    return _colored(barabasi_albert(nodes, 5, seed=0))


def grid(nodes: int) -> msm.Network:
    """A square grid, with four random colors."""
    side = round(nodes**0.5)
    cells = np.arange(side * side, dtype=np.int32).reshape(side, side)
    sources = np.append(cells[:, :-1], cells[:-1])
    targets = np.append(cells[:, 1:], cells[1:])
    return _colored(msm.Network(tuple(map(str, cells.flat)), sources, targets, False))


def roads(nodes: int) -> msm.Network:
    """Random places, joined by the shorter half of their Delaunay triangulation and by its
    spanning tree. The four colors are the quarters of the map. Edges have `minutes`, and places
    have four `POPULATIONS`, each densest in a corner of its own."""
    places = np.random.default_rng(0).random((nodes, 2))
    starts, neighbors = Delaunay(places).vertex_neighbor_vertices
    near = triu(csr_array((np.ones(len(neighbors)), neighbors, starts)), format="coo")
    near.data = np.linalg.norm(places[near.row] - places[near.col], axis=1)
    tree = minimum_spanning_tree(near)
    near.data *= near.data < np.median(near.data)
    sources, targets = (near + tree).nonzero()
    minutes = 0.1 + nodes**0.5 * np.linalg.norm(places[sources] - places[targets], axis=1)
    lengths = {"minutes": pd.Categorical(minutes.round(2).astype(str))}
    network = msm.Network(tuple(map(str, range(nodes))), sources, targets, False, {}, lengths)
    for name, corner in zip(POPULATIONS, np.ndindex(2, 2), strict=True):
        usual = 200 * np.exp(-3 * np.linalg.norm(places - corner, axis=1))
        network = network.with_column(name, map(str, np.random.default_rng(1).poisson(usual)))
    return network.with_column("color", map(str, (places > 0.5) @ [1, 2]))


def _colored(network: msm.Network) -> msm.Network:
    drawn = np.random.default_rng(0).integers(4, size=len(network.ids))
    return network.with_column("color", map(str, drawn))
