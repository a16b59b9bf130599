import math
import tracemalloc
from functools import reduce

import networkx as nx
import numpy as np
import pytest

from msm_core import InputError
from msm_core.data import generators as make

MODELS = [
    lambda seed: make.erdos_renyi(50, 0.1, seed=seed),
    lambda seed: make.barabasi_albert(50, 3, seed=seed),
    lambda seed: make.kronecker(6, seed=seed),
    lambda seed: make.block_model([30, 20], 0.2, 0.02, seed=seed),
    lambda seed: make.homophily(50, 2, seed=seed),
]


def edges(graph):
    return list(zip(graph.sources.tolist(), graph.targets.tolist(), strict=True))


def assert_frequencies(draw, expected, runs=600):
    """Every pair is an edge as often as it should be, within 4.5 standard errors."""
    seen = np.zeros_like(expected)
    for seed in range(runs):
        network = draw(seed)
        seen[network.sources, network.targets] += 1
    expected = expected * (1 - np.eye(len(expected))) if network.directed else np.triu(expected, 1)
    assert (np.abs(seen / runs - expected) <= 4.5 * np.sqrt(expected * (1 - expected) / runs)).all()


@pytest.mark.parametrize("model", MODELS)
def test_the_seed_decides_the_network(model):
    assert edges(model(1)) == edges(model(1)) != edges(model(2))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("nodes", [2, 5, 6])
def test_erdos_renyi_gives_each_pair_the_probability(nodes, directed):
    for p in (0.0, 0.3, 1.0):
        expected = np.full((nodes, nodes), p)
        assert_frequencies(lambda seed, p=p: make.erdos_renyi(nodes, p, directed, seed), expected)


def test_a_vanishing_probability_gives_no_edges():
    assert edges(make.erdos_renyi(1000, 1e-300)) == []


@pytest.mark.parametrize("directed", [False, True])
def test_block_model_gives_each_pair_its_probability(directed):
    blocks = np.array([0, 0, 0, 1, 2, 2])
    expected = np.where(blocks[:, None] == blocks, 0.7, 0.2)
    assert_frequencies(lambda seed: make.block_model([3, 1, 2], 0.7, 0.2, directed, seed), expected)
    names = list(make.block_model([3, 1, 2], 0.7, 0.2).column("group"))
    assert names == [f"block {block + 1}" for block in blocks]


@pytest.mark.parametrize("directed", [False, True])
def test_kronecker_follows_the_power_of_its_initiator(directed):
    initiator = [[1.0, 0.8], [0.5, 0.3]]
    power = reduce(np.kron, [np.array(initiator)] * 3)
    expected = power if directed else 1 - (1 - power) * (1 - power.T)
    assert_frequencies(lambda seed: make.kronecker(3, initiator, directed, seed), expected)


def test_barabasi_albert_has_the_degrees_of_networkx():
    ours = make.barabasi_albert(20_000, 3)
    theirs = nx.barabasi_albert_graph(20_000, 3, seed=0)
    assert len(ours.sources) == theirs.number_of_edges()
    degrees = np.array([degree for _, degree in theirs.degree])
    for least in (4, 6, 12, 40):
        assert (ours.degrees >= least).mean() == pytest.approx((degrees >= least).mean(), rel=0.2)


@pytest.mark.parametrize(("homophily", "low", "high"), [(1, 0, 0), (0.5, 0.37, 0.47), (0, 1, 1)])
def test_homophily_sets_the_share_of_edges_between_the_groups(homophily, low, high):
    network = make.homophily(5000, 2, minority=0.3, homophily=homophily)
    few = network.column("group") == "minority"
    assert few.sum() == 1500
    assert low <= (few[network.sources] != few[network.targets]).mean() <= high


def test_a_group_smaller_than_the_links_of_a_node_does_not_hang():
    assert len(make.homophily(100, 10, minority=0.02, homophily=1 - 1e-12).sources) == 900


@pytest.mark.parametrize("family", make.COVER_FAMILIES)
def test_cover_families_have_the_papers_sizes(family):
    layers = make.cover_family(family)
    assert (len(layers.ids), len(layers.names)) == (64, 20)
    assert edges(layers) == edges(make.cover_family(family))
    assert (layers.sources < layers.targets).all()
    assert len(set(zip(edges(layers), layers.layer, strict=True))) == len(layers.layer)
    counts, c = np.bincount(layers.layer, minlength=20), np.arange(1, 21)
    assert counts.min() > 0
    if family.startswith("barabasi"):
        d = np.ceil(5 + c / 2) if family.endswith("varying") else 5
        assert (counts == (64 - d) * d).all()
    elif family.startswith("erdos"):
        mean = math.comb(64, 2) * (0.1 + c / 50 if family.endswith("varying") else 0.1)
        assert (np.abs(counts - mean) < 4 * np.sqrt(mean)).all()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: make.erdos_renyi(10**9, 0), "limit is 5,000,000"),
        (lambda: make.erdos_renyi(10**6, 0.5), "limit is 20,000,000"),
        (lambda: make.barabasi_albert(4 * 10**6, 10), "limit is 20,000,000"),
        (lambda: make.homophily(10**10, 1), "limit is 5,000,000"),
        (lambda: make.kronecker(10**9), "limit is 5,000,000"),
        (lambda: make.kronecker(20, [[1, 1], [1, 1]]), "limit is 20,000,000"),
        (lambda: make.block_model([10**6] * 2, 0, 0.1), "limit is 20,000,000"),
        (lambda: make.block_model([2] * 257, 1, 0), "limit is 256"),
        (lambda: make.cover_family("erdos-renyi", nodes=10**5), "limit is 20,000,000"),
        (lambda: make.cover_family("erdos-renyi", layers=10**9), "limit is 256"),
        (lambda: make.cover_family("kronecker", nodes=60), "32 or 64"),
        (lambda: make.cover_family("barabasi-albert", nodes=5), "add more nodes"),
        (lambda: make.cover_family("ring"), "Unknown family"),
        (lambda: make.erdos_renyi(10, float("nan")), "from 0 to 1"),
        (lambda: make.erdos_renyi(10, 0.1, seed=-1), "seed"),
        (lambda: make.barabasi_albert(3, 3), "more than 3 nodes"),
        (lambda: make.kronecker(3, [[0.5]]), "two rows"),
    ],
)
def test_bad_settings_are_refused_before_memory_is_spent(call, words):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=words):
            call()
        assert tracemalloc.get_traced_memory()[1] < 10**6
    finally:
        tracemalloc.stop()
