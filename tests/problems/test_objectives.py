"""The objectives, against NetworkX, exact enumeration and values worked out by hand."""

import networkx as nx
import numpy as np
import pytest

import msm_core as msm
from msm_core.problems.cascades import sample as sampling
from msm_core.problems.centrality import metrics as centrality
from tests import oracles


@pytest.fixture(autouse=True)
def fewer_samples(monkeypatch):
    monkeypatch.setattr(sampling, "PER_COLOR", 60_000)


def test_centrality_on_a_path():
    graph = nx.path_graph("abcde")
    nx.set_node_attributes(graph, dict(zip("abcde", "txxyy", strict=True)), "group")
    problem = msm.FairCentrality(msm.Network.from_networkx(graph), "group", target="a")
    assert msm.evaluate(problem, []) == pytest.approx({"x": 3 / 4, "y": 7 / 24})
    assert msm.evaluate(problem, ["e"]) == pytest.approx({"x": 3 / 4, "y": 3 / 4})
    assert problem.distances(["e"]).tolist() == [0, 1, 2, 2, 1]
    assert "'t' holds only the target" in problem.notes[0]
    assert oracles.candidates(problem) == ["c", "d", "e"]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("columns", [["group"], ["side"], ["group", "side"]])
@pytest.mark.parametrize("seed", range(3))
def test_centrality_and_its_gains_agree_with_networkx(seed, columns, directed):
    graph = oracles.random_graph(seed, 80, directed=directed)
    problem = msm.FairCentrality(msm.Network.from_networkx(graph), columns, target="n7")
    picks = oracles.candidates(problem)[5:8]
    expected = oracles.centrality(graph, columns, "n7", picks)
    assert msm.evaluate(problem, picks) == pytest.approx(expected, abs=1e-10)

    state = problem.start().extended(problem.locate(picks))
    after = state.values + problem.by_color(state.gains(problem.candidates))
    for node, values in zip(oracles.candidates(problem), after, strict=True):
        expected = oracles.centrality(graph, columns, "n7", [*picks, node])
        assert values == pytest.approx([expected[color] for color in problem.colors], abs=1e-10)


def test_one_color_is_harmonic_centrality():
    graph = oracles.random_graph(4, 40, directed=True)
    problem = msm.FairCentrality(msm.Network.from_networkx(graph), target="n3")
    result = msm.solve(problem, 4, "greedy-total")
    graph.add_edges_from((node, "n3") for node in result.selected)
    expected = nx.harmonic_centrality(graph, ["n3"])["n3"] / 39
    assert (result.objective, result.total) == pytest.approx((expected, expected))


@pytest.mark.parametrize("algorithm", ["greedy-total", "greedy-minimum"])
@pytest.mark.parametrize("directed", [False, True])
def test_walk_ceilings_bound_the_gains_and_change_no_pick(monkeypatch, directed, algorithm):
    network = msm.Network.from_networkx(oracles.random_graph(1, 1500, directed=directed))
    exact = msm.FairCentrality(network, "group")
    expected = msm.solve(exact, 6, algorithm).selected
    monkeypatch.setattr(centrality, "EXACT_START", 0)
    bounded = msm.FairCentrality(network, "group")
    assert msm.solve(bounded, 6, algorithm).selected == expected
    assert not bounded.first_gains_exact
    state = bounded.start().extended(bounded.locate(expected[:2]))
    assert (state.ceilings()[bounded.candidates] >= state.gains(bounded.candidates)).all()


@pytest.mark.parametrize("samples", [None, 20_000])
@pytest.mark.parametrize("probability", [0.3, "weighted-cascade", "p"])
@pytest.mark.parametrize("directed", [False, True])
def test_influence_agrees_with_exact_enumeration(directed, probability, samples):
    graph = nx.DiGraph() if directed else nx.Graph()
    edges = [("a", "b", 0.9), ("b", "c", 0.5), ("c", "a", 0.2), ("c", "d", 0.7), ("e", "d", 1)]
    graph.add_weighted_edges_from(edges, "p")
    nx.set_node_attributes(graph, dict(zip("abcde", "xxyyy", strict=True)), "group")
    arcs = graph.to_directed()
    chance = {
        (tail, head): {"p": p, "weighted-cascade": 1 / arcs.in_degree(head)}.get(probability, 0.3)
        for tail, head, p in arcs.edges(data="p")
    }
    problem = msm.FairInfluence(msm.Network.from_networkx(graph), "group", probability, samples)
    for seeds in (["a"], ["c"], ["b", "e"]):
        exact = oracles.activation(graph, chance, seeds)
        values = [np.mean([exact[node] for node in nodes]) for nodes in ("ab", "cde")]
        assert oracles.seen(problem, seeds) == pytest.approx(values, abs=0.012)
        assert list(msm.evaluate(problem, seeds).values()) == pytest.approx(values, abs=0.003)
        assert problem.activation(seeds) == pytest.approx(list(exact.values()), abs=0.004)


@pytest.mark.parametrize("samples", [None, 3])
@pytest.mark.parametrize("directed", [False, True])
def test_certain_cascades_reach_the_descendants(directed, samples):
    """The graph has a large strong component, which shared worlds store as a hub."""
    graph = oracles.random_graph(2, 90, degree=1.8, directed=directed)
    problem = msm.FairInfluence(msm.Network.from_networkx(graph), "group", 1, samples)
    groups, rng = oracles.members(graph, ["group"]), np.random.default_rng(0)
    for _ in range(30):
        seeds = list(rng.choice(problem.ids, 3, replace=False))
        reached = set(seeds).union(*(nx.descendants(graph, seed) for seed in seeds))
        expected = [np.mean([node in reached for node in groups[c]]) for c in problem.colors]
        assert oracles.seen(problem, seeds) == pytest.approx(expected)
    if directed and samples:
        assert len(problem.start()._sets.children) > 1


@pytest.mark.parametrize("chance", [0, 0.003, 0.1, 0.5, 0.52, 0.53, 0.75, 0.999, 1])
def test_fresh_cascades_flip_each_arc_independently(chance):
    """The leaves of a star are binomial, in mean and in variance."""
    leaves = 2000
    network = msm.Network.from_networkx(nx.star_graph(leaves))
    problem = msm.FairInfluence(network, probability=chance)
    result, runs = msm.score(problem, ["0"]), problem._fresh_runs
    error = np.sqrt(leaves * chance * (1 - chance) / runs)
    assert result.total * (leaves + 1) == pytest.approx(1 + leaves * chance, abs=4 * error + 1e-9)
    low, high = result.intervals["all"]
    unseen = -np.log(0.025) / runs  # The allowance for cascades of a size that did not occur.
    assert high - low >= 0.9 * 2 * 1.96 * error / (leaves + 1)
    assert high - low <= 1.1 * (2 * 1.96 * error / (leaves + 1) + unseen)


def test_intervals_hold_the_true_value_nineteen_times_in_twenty(monkeypatch):
    monkeypatch.setattr("msm_core.problems.influence.problem.FRESH_PER_COLOR", 1)
    network = msm.Network.from_networkx(nx.path_graph("abc", nx.DiGraph))
    held = 0
    for seed in range(400):
        result = msm.score(msm.FairInfluence(network, probability=0.5, seed=seed), ["a"])
        low, high = result.intervals["all"]
        held += low <= (1 + 0.5 + 0.25) / 3 <= high
    assert 368 <= held <= 392


def test_reported_influence_comes_from_cascades_that_the_solver_has_not_seen():
    network = msm.Network.from_networkx(oracles.random_graph(0, 200, degree=4))
    result = msm.solve(msm.FairInfluence(network, probability=0.15, samples=2), 10, "greedy-total")
    assert result.sample_objective > 1.2 * result.intervals["all"][1]


def test_cover_counts_each_layers_edges():
    graphs = [nx.gnm_random_graph(15, 30, seed=seed) for seed in range(4)]
    problem = msm.FairCover(oracles.layers_of(graphs))
    values = msm.evaluate(problem, ["n1", "n4", "n9"])
    assert list(values.values()) == [len(graph.edges([1, 4, 9])) for graph in graphs]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", oracles.KINDS[:3])
def test_objectives_are_monotone_and_submodular(kind, seed):
    problem = oracles.random_problem(kind, seed, nodes=25, overlap=seed > 2)
    order = np.random.default_rng(seed).permutation(problem.candidates)
    state, earlier = problem.start(), np.inf
    for pick in order[:10]:
        gains = problem.by_color(state.gains(order))
        assert (gains >= 0).all() and (gains <= earlier + 1e-12).all()
        before, earlier = state.values, gains
        state.add(pick)
        assert state.values == pytest.approx(before + gains[order == pick][0])
