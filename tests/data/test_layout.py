import itertools
import threading

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

from msm_core import Cancelled, Network
from msm_core.data import generators
from msm_core.data.layout import excerpt, forces, induced, layout


def test_the_quadtree_sums_nearly_the_exact_pushes():
    rng = np.random.default_rng(0)
    points, charges = rng.normal(size=(500, 2)), rng.random(500)
    points[1] = points[0]
    codes = forces.z_codes(points, points.min(), np.ptp(points))
    order = np.argsort(codes)
    cells = forces.quadtree(points, charges, codes, order, np.ptp(points))
    apart = points[:, None] - points
    exact = (apart * (charges / ((apart**2).sum(axis=2) + 1e-6))[:, :, None]).sum(axis=1)
    error = forces.pushes(points, order, cells, 1e-3) - exact
    assert np.linalg.norm(error) < 0.05 * np.linalg.norm(exact)


def test_a_grid_is_untangled():
    grid = nx.grid_2d_graph(12, 15)
    network, cells = Network.from_networkx(grid), {str(node): node for node in grid}
    points = layout(network)
    assert np.corrcoef(pdist(points), pdist([cells[name] for name in network.ids]))[0, 1] > 0.95


def test_communities_lie_apart_and_the_picture_repeats():
    network = generators.block_model([80, 60, 40], 0.15, 0.003)
    points, blocks = layout(network), network.column("group").codes
    centers = [points[blocks == block].mean(axis=0) for block in range(3)]
    assert (cdist(points, centers).argmin(axis=1) == blocks).mean() > 0.97
    assert (points == layout(network)).all()


def test_components_do_not_overlap():
    network = generators.erdos_renyi(400, 1.2 / 400)
    points = layout(network)
    parts = [list(map(int, part)) for part in nx.connected_components(network.to_networkx())]
    assert len(parts) > 100
    for left, right in itertools.combinations(parts, 2):
        assert cdist(points[left], points[right]).min() > 0.02


@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(1),
        nx.empty_graph(7),
        nx.path_graph(2),
        nx.path_graph(3),
        nx.complete_graph(3),
        nx.complete_graph(30),
        nx.star_graph(200),
        nx.path_graph(200, nx.DiGraph),
    ],
    ids=str,
)
def test_every_node_has_its_own_place_in_the_square(graph):
    points = layout(Network.from_networkx(graph))
    assert points.shape == (len(graph), 2)
    assert np.abs(points).max() <= 1
    assert (pdist(points) > 0.002).all()


def test_a_layout_can_be_cancelled():
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Cancelled):
        layout(generators.barabasi_albert(100, 2), cancel)


def test_an_excerpt_takes_the_nearest_nodes():
    path = Network.from_networkx(nx.path_graph(100, nx.DiGraph))
    assert excerpt(path, [10, 50], 10).tolist() == [*range(8, 13), *range(48, 53)]
    assert excerpt(path, [1, 5, 9], 2).tolist() == [1, 5, 9]
    assert len(excerpt(path, [], 500)) == 100


def test_a_hub_does_not_fill_the_excerpt():
    stars = Network.from_networkx(nx.disjoint_union(nx.star_graph(100), nx.star_graph(5)))
    assert (excerpt(stars, [0, 101], 12) > 100).sum() == 6


def test_an_excerpt_fills_up_from_other_components():
    network = generators.erdos_renyi(1000, 0.0005)
    assert len(excerpt(network, [], 700)) == len(excerpt(network, [3], 700)) == 700


def test_induced_is_the_subgraph_of_networkx():
    network = Network.from_networkx(nx.karate_club_graph())
    nodes = excerpt(network, [16], 15)
    expected = network.to_networkx().subgraph(network.ids[node] for node in nodes).copy()
    assert nx.utils.graphs_equal(induced(network, nodes).to_networkx(), expected)
