"""Centrality with lengths, several targets and people, against NetworkX and brute force."""

from io import BytesIO

import networkx as nx
import numpy as np
import pytest

import msm_core as msm
from msm_core.engine.exact import proof
from msm_core.problems.centrality import metrics
from msm_core.problems.spec import ProblemSpec
from tests import oracles
from tests.engine import rigging

SETTINGS = [
    {"length": "km", "link_length": 1.5},
    {"target": ["n0", "n1"]},
    {"weight": "young"},
    {"link_length": 2},
    {"link_length": 0.5},
    {"link_length": 0, "within": 1, "weight": "old"},
    {"target": ["n0", "n5"], "within": 2.5},
    {"color": None, "populations": ["young", "old"], "length": "km"},
    {"length": "km", "link_length": 0, "within": 2, "weight": "old"},
    {"target": ["n0", "n1"], "length": "km", "within": 3},
]


def instance(seed, nodes, settings):
    graph, rng = oracles.random_graph(seed, nodes, 3, bool(seed % 2)), np.random.default_rng(seed)
    for *_, columns in graph.edges(data=True):
        columns["km"] = rng.integers(1, 13) / 4
    for _, columns in graph.nodes(data=True):
        columns |= {"young": int(rng.integers(90)), "old": int(rng.integers(1, 9000))}
    settings = {"color": "group", "target": "n0"} | settings
    return graph, settings, msm.FairCentrality(msm.Network.from_networkx(graph), **settings)


def twin(graph, picks, target, length=None, link_length=1, within=None, **people):
    """Each node's distance, each group's value, and everyone's."""
    targets, graph = np.atleast_1d(target).tolist(), graph.to_directed()
    back = nx.MultiDiGraph()
    back.add_nodes_from(graph)
    back.add_weighted_edges_from((h, t, d.get(length, 1)) for t, h, d in graph.edges(data=True))
    back.add_weighted_edges_from((targets[0], pick, link_length) for pick in picks)
    far = dict.fromkeys(graph, np.inf) | nx.multi_source_dijkstra_path_length(back, set(targets))
    if within is None:
        worth = {node: 1 / far[node] for node in graph if node not in targets}
    else:
        worth = {node: far[node] <= within for node in graph}
    return far, *oracles.weighted_means(graph, worth, **people)


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
@pytest.mark.parametrize("seed", range(2))
def test_values_distances_and_gains_agree_with_networkx(seed, settings):
    graph, settings, problem = instance(seed, 70, settings)
    picks = oracles.candidates(problem)[5:8]
    far, values, total = twin(graph, picks, **settings)
    result = msm.score(problem, picks)
    assert result.values == pytest.approx(values) and result.total == pytest.approx(total)
    assert problem.distances(picks) == pytest.approx([far[node] for node in problem.ids])
    state = problem.start().extended(problem.locate(picks))
    after = state.values + problem.by_color(state.gains(problem.candidates))
    for node, found in list(zip(oracles.candidates(problem), after, strict=True))[::3]:
        expected = twin(graph, [*picks, node], **settings)[1]
        assert found == pytest.approx([expected[color] for color in problem.colors])


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
@pytest.mark.parametrize("pooled", [False, True])
def test_auto_finds_the_optimum_and_its_cuts_bound_it(monkeypatch, pooled, settings):
    monkeypatch.setattr(proof, "TABLE", -1)
    if pooled:
        rigging.bound_on_pools(monkeypatch)
    problem = instance(2 + pooled, 45, settings)[2]
    optimum, result = oracles.brute_force(problem, 2), msm.solve(problem, 2)
    assert optimum - 1e-9 <= result.certified_bound <= 1.3 * optimum
    assert pooled or result.objective == pytest.approx(optimum)


@pytest.mark.parametrize("algorithm", msm.algorithms("centrality"))
def test_every_algorithm_serves_them(algorithm):
    for settings in SETTINGS[-3:]:
        graph, settings, problem = instance(4, 16, settings)
        result = msm.solve(problem, 3, algorithm, **{"rounds": 3} if "udwani" in algorithm else {})
        assert result.values == pytest.approx(twin(graph, result.selected, **settings)[1])
        if msm.algorithms()[algorithm].fair:
            assert result.objective >= 0.6 * oracles.brute_force(problem, 3)


def test_a_fractional_selection_serves_a_node_where_it_adds_up_to_a_whole():
    graph, _, problem = instance(6, 60, {"length": "km"})
    support, mass = problem.candidates[:12], np.linspace(0.1, 0.6, 12)
    ways = np.array([problem.distances([problem.ids[v]]) for v in support]).T
    order = np.argsort(ways, axis=1)
    enough = (mass[order].cumsum(axis=1) >= 1 - 1e-9).argmax(axis=1)
    expected = np.sort(ways, axis=1)[np.arange(len(graph)), enough]
    assert problem.start().relaxed(support, mass)._distance == pytest.approx(expected)


def access(rows, **settings):
    network = msm.read_network(BytesIO(f"source,target,weight\n{rows}".encode()))
    return msm.FairCentrality(network, target="a", **{"length": "weight"} | settings)


@pytest.mark.parametrize(
    ("rows", "settings", "cause"),
    [
        ("a,b,1\nd,c,\nb,c,-1", {}, "no value for the edge from 'c' to 'd' on line 3"),
        ("a,b,1\nb,c,-1", {}, "'-1' for the edge from 'b' to 'c' on line 3"),
        ("a,b,far\nb,c,1", {}, "'far' for the edge from 'a' to 'b' on line 2"),
        ("a,b,0\nb,c,1", {}, "Node 'b' is at distance 0"),
        ("a,b,1", {"length": "km"}, "no column 'km'"),
        ("a,b,1", {"link_length": 0}, "Set a reach"),
        ("a,b,1", {"link_length": -1}, "link_length must be"),
        ("a,b,1", {"within": float("nan")}, "within must be"),
    ],
)
def test_bad_lengths_are_refused_with_their_row(rows, settings, cause):
    with pytest.raises(msm.InputError, match=cause):
        access(rows, **settings)


def test_zero_lengths_repeats_rounding_and_unasked_weights():
    assert access("a,b,2\nb,c,0").distances().tolist() == [0, 2, 2]
    repeated = access("a,b,5\na,b,3")
    assert repeated.distances().tolist() == [0, 3] and "the shortest counts" in repeated.notes[0]
    assert msm.score(access("a,b,0.1\nb,c,0.2", within=0.3, link_length=0), []).objective == 1
    hops = access("a,b,5\nb,c,5", length=None)
    assert hops.distances().tolist() == [0, 1, 2] and "weights are not used" in hops.notes[0]


def test_a_group_beyond_every_allowed_site_is_seen():
    network = msm.read_network(BytesIO(b"source,target,km\na,b,1\nb,c,9\nc,d,3"))
    sides = {"a": "near", "b": "near", "c": "near", "d": "far"}
    problem = msm.FairCentrality(network, sides, "a", length="km", link_length=0, within=2)
    result = msm.solve(problem, 1, barred=["d"])
    assert (result.selected, result.certified_bound) == (["c"], 0)
    assert "No allowed pick reaches 'far'" in " ".join(result.notes)


@pytest.mark.parametrize("settings", [SETTINGS[0], *SETTINGS[-3:]], ids=str)
@pytest.mark.parametrize("seed", range(2))
def test_clusters_bound_the_gains_and_change_no_pick(monkeypatch, seed, settings):
    exact = instance(seed, 1500, settings)[2]
    expected = msm.solve(exact, 5, "greedy-total").selected
    monkeypatch.setattr(metrics, "EXACT_PASS", 0)
    bounded = instance(seed, 1500, settings)[2]
    assert msm.solve(bounded, 5, "greedy-total").selected == expected
    state = bounded.start().extended(bounded.locate(expected[:2]))
    gains = state.gains(bounded.candidates)
    assert (
        not bounded.first_gains_exact
        and (state.ceilings()[bounded.candidates] >= gains - 1e-12).all()
    )


def test_the_headline_names_the_group_that_was_worst_off_if_it_is_another():
    graph = nx.path_graph("tabc")
    nx.set_node_attributes(graph, {"a": "near", "b": "middle", "c": "far"}, "side")
    spec = ProblemSpec("centrality", color=("side",), target="t")
    problem = spec.build(msm.Network.from_networkx(graph))
    said = spec.declared.words.headline(msm.score(problem, ["c"]), spec.values)
    assert said.endswith("rises from 0.333 (in “far”) to 0.500.")
