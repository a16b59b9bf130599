"""The networks that are timed."""

from dataclasses import replace
from pathlib import Path

import numpy as np

import msm_core as msm
from msm_core.network.generators import barabasi_albert


def stored(data: Path, name: str, directed: bool = False) -> msm.Network:
    folder = data / name
    return msm.read_network(folder / "edges.csv", nodes=folder / "nodes.csv", directed=directed)


def generated(nodes: int = 200_000, colors: int = 4, directed: bool = False) -> msm.Network:
    """Barabási–Albert with five links a node, and a random column `color`.

    Arcs run from the earlier node to the later one, so the hubs reach furthest.
    """
    network = replace(barabasi_albert(nodes, 5, seed=0), directed=directed)
    return network.with_column(
        "color", map(str, np.random.default_rng(0).integers(colors, size=nodes))
    )
