"""The force layout: each component settles alone, and the smaller ones ring the largest."""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

from msm_core.data.adjacency import undirected_adjacency
from msm_core.data.layout import forces
from msm_core.data.network import Network
from msm_core.runtime.progress import Cancel, Control

MOST_NODES = 30_000
MOST_EDGES = 500_000
PIVOTS = 12
MOST_SPACED = 3000
"""Up to this many nodes, a component is drawn without nodes on top of each other."""


def layout(network: Network, cancel: Cancel | None = None) -> np.ndarray:
    """A row (x, y) in [-1, 1] for each node. The same edges always give the same picture."""
    points = np.zeros((len(network.ids), 2))
    if len(points) < 2:
        return points
    adjacency = undirected_adjacency(network)
    labels = connected_components(adjacency, directed=False)[1]
    sizes = np.bincount(labels)
    order = np.lexsort((labels, -sizes[labels]))
    adjacency, sizes = adjacency[order][:, order], np.sort(sizes)[::-1]
    # Small components get less room a node than the largest, which is what people look at.
    radii = np.sqrt(sizes) * np.maximum((sizes / sizes[0]) ** 0.1, 0.5)
    shapes: dict[bytes, np.ndarray] = {}
    for stop, size, radius, center in zip(
        np.cumsum(sizes), sizes, radii, _rings(radii), strict=True
    ):
        starts = adjacency.indptr[stop - size : stop + 1]
        neighbors = adjacency.indices[starts[0] : starts[-1]] - (stop - size)
        starts, neighbors = (starts - starts[0]).astype(np.int32), neighbors.astype(np.int32)
        shape = starts.tobytes() + neighbors.tobytes()
        if shape not in shapes:
            shapes[shape] = _component(starts, neighbors, Control(cancel=cancel))
        points[order[stop - size : stop]] = center + (radius - 0.4) * shapes[shape]
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    return points / np.abs(points).max()


def _rings(radii: np.ndarray) -> np.ndarray:
    """Centers for discs of falling radius: the first in the middle, the rest in rings round it."""
    centers = np.zeros((len(radii), 2))
    inner, first = radii[0], 1
    while first < len(radii):
        ring = inner + radii[first]
        spans = 2 * np.arcsin(radii[first:] / ring)
        spans = spans[np.cumsum(spans) <= 2 * math.pi + 1e-9]
        angles = (np.cumsum(spans) - (spans + spans[0]) / 2) * 2 * math.pi / spans.sum()
        centers[first : first + len(spans)] = ring * np.c_[np.cos(angles), np.sin(angles)]
        inner, first = ring + radii[first], first + len(spans)
    return centers


def _component(starts: np.ndarray, neighbors: np.ndarray, control: Control) -> np.ndarray:
    """The nodes of a connected graph in the unit disc, with its long side lying flat."""
    size = len(starts) - 1
    if size <= 2:
        return np.array([[-1.0, 0.0], [1.0, 0.0]]) if size == 2 else np.zeros((1, 2))
    points = _sketch(csr_array((np.ones(len(neighbors)), neighbors, starts), shape=(size, size)))
    charges = np.diff(starts) + 1.0
    charges /= charges.sum()
    velocities = np.zeros_like(points)
    # A small graph curls up under stronger gravity, where it would else stretch into a line.
    gravity = 0.02 + min(3 / size, 0.3)
    for heat in np.geomspace(0.2, 0.002, min(30 + 5 * size, 300 if size < 5000 else 150)):
        control.check()
        low, width = points.min(), np.ptp(points)
        codes = forces.z_codes(points, low, width)
        order = np.argsort(codes)
        cells = forces.quadtree(points, charges, codes, order, width)
        pushes = forces.pushes(points, order, cells, 1e-3)
        forces.move(points, velocities, pushes, starts, neighbors, gravity, heat * width / 4)
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    points = _in_unit_disc(points)
    return _spaced(points) if size <= MOST_SPACED else points


def _sketch(adjacency: csr_array) -> np.ndarray:
    """A start without tangles: the main axes of the distances to a few far-apart nodes."""
    distances = [dijkstra(adjacency, indices=0, unweighted=True)]
    for _ in range(min(PIVOTS, adjacency.shape[0] // 3)):
        farthest = np.min(distances, axis=0).argmax()
        distances.append(dijkstra(adjacency, indices=farthest, unweighted=True))
    squares = np.array(distances).T ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    points = squares @ np.linalg.eigh(squares.T @ squares)[1][:, -2:]
    jitter = np.random.default_rng(0).normal(scale=0.05, size=points.shape)
    return 2 * (points / points.std() + jitter)


def _in_unit_disc(points: np.ndarray) -> np.ndarray:
    """Scales the points, and draws the outermost in, so that strays do not shrink the rest."""
    radii = np.maximum(np.hypot(*points.T), 1e-12)
    rim = np.quantile(radii, 0.95)
    eased = np.where(radii > rim, rim * (1 + np.log1p(10 * np.abs(radii / rim - 1)) / 10), radii)
    return points * (eased / radii / eased.max())[:, None]


def _spaced(points: np.ndarray) -> np.ndarray:
    """Nudges apart the points that are too close to be told apart or clicked."""
    least = 0.7 / math.sqrt(len(points))
    for _ in range(30):
        left, right = KDTree(points).query_pairs(0.95 * least, output_type="ndarray").T
        if not len(left):
            break
        apart = points[left] - points[right]
        distances = np.maximum(np.hypot(*apart.T), 1e-12)[:, None]
        nudges = 0.4 * (least - distances) * apart / distances
        np.add.at(points, left, nudges)
        np.add.at(points, right, -nudges)
    return points / np.hypot(*points.T).max()
