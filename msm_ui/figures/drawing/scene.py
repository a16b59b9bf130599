"""Which nodes and edges are drawn, and where."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from msm_core.data import coordinates, layout
from msm_core.data.fingerprints import graph_key
from msm_core.data.network import Network, build_network
from msm_core.runtime.progress import Cancel
from msm_ui.session.caching import Cache

MOST_NODES = 8000
"""A larger network is drawn as an excerpt."""
MOST_EDGES = 30_000
"""More edges hide the nodes' shades. Each also adds 21 bytes to every redraw."""
EXCERPT_NODES, EXCERPT_EDGES = 800, 2400
"""Few enough to leave page switches quick while a large network is solved."""


@dataclass(frozen=True)
class Scene:
    """Sorted indices of the drawn nodes, their positions, and edges as pairs of their places."""

    nodes: np.ndarray
    positions: np.ndarray
    edges: np.ndarray = field(default_factory=lambda: np.empty((0, 2), int))
    note: str = ""
    """Which nodes are left out, and how the rest are placed."""
    edge_note: str = ""


_layouts: Cache[np.ndarray] = Cache(64, 10**8, lambda positions: positions.nbytes)
_places: Cache[np.ndarray | None] = Cache(16, 10**8, lambda p: 0 if p is None else p.nbytes)
_scenes: Cache[Scene] = Cache(64, 10**8, lambda s: 2 * s.positions.nbytes + s.edges.nbytes)


def map_places(network: Network) -> np.ndarray | None:
    """Where the nodes stand on a map, if they have coordinates."""
    key = network.fingerprint(coordinates.columns(network))
    return _places.get(key, lambda: coordinates.positions(network))


def scene(network: Network, around: Iterable[int] = (), cancel: Cancel | None = None) -> Scene:
    """The whole network, or the part of a large one that is nearest to these nodes."""
    centers = tuple(sorted(set(around))[:MOST_NODES]) if len(network.ids) > MOST_NODES else ()
    key = network.fingerprint(coordinates.columns(network)), centers
    return _scenes.get(key, lambda: _scene(network, centers, cancel))


def _scene(network: Network, centers: tuple[int, ...], cancel: Cancel | None) -> Scene:
    size, notes = len(network.ids), []
    nodes, part = np.arange(size), network
    if size > MOST_NODES:
        nodes = layout.excerpt(network, centers, max(EXCERPT_NODES, len(centers)))
        part = layout.induced(network, nodes)
        near = "marked ones" if centers else "best-connected ones"
        notes.append(
            f"Excerpt: {len(nodes):,} of {size:,} nodes, around the {near}. "
            f"Networks of up to {MOST_NODES:,} nodes are drawn whole."
        )
    edges = np.column_stack([part.sources, part.targets])
    edge_note = ""
    if len(edges) > (most := EXCERPT_EDGES if size > MOST_NODES else MOST_EDGES):
        edge_note = f"A random {most:,} of the {len(edges):,} edges here are drawn."
        edges = _some(edges, most)
    if (places := map_places(network)) is not None:
        positions = places[nodes]
        by = "x and y" if coordinates.degrees(network) is None else "latitude and longitude"
        notes.append(f"Drawn by {by}, with north up.")
        if any((network.column(name).codes < 0).any() for name in coordinates.columns(network)):
            notes.append("Nodes that lack them stand in a row below.")
    elif size <= layout.MOST_NODES and len(network.sources) <= layout.MOST_EDGES:
        positions = _positions(network, cancel)[nodes]
    else:
        kept = _some(np.column_stack([part.sources, part.targets]), layout.MOST_EDGES)
        positions = _positions(build_network(part.ids, kept[:, 0], kept[:, 1]), cancel)
    return Scene(nodes, positions, edges, " ".join(notes), edge_note)


def _some(edges: np.ndarray, most: int) -> np.ndarray:
    if len(edges) <= most:
        return edges
    return edges[np.random.default_rng(0).choice(len(edges), most, replace=False)]


def _positions(network: Network, cancel: Cancel | None) -> np.ndarray:
    return _layouts.get(graph_key(network), lambda: layout.layout(network, cancel))
