"""The certificate of influence, against the exact values of every selection."""

from functools import cache
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import msm_core as msm
from msm_core.problems.confidence import mean_limits, share_ceiling
from msm_core.problems.influence import sampler
from msm_core.solvers.auto import params
from tests import oracles

BUDGET = 2


@cache
def instance(seed, chance):
    """A directed network of 8 nodes and 11 arcs, and each pair's true objective."""
    graph = nx.gnm_random_graph(8, 11, seed=seed, directed=True)
    nx.set_node_attributes(graph, dict(enumerate("aaabbbcc")), "group")
    live = np.array(list(product([0, 1], repeat=11)))
    weights = np.where(live, chance, 1 - chance).prod(axis=1)
    reach = np.tile(np.eye(8), (len(live), 1, 1))
    reach[:, *np.array(graph.edges).T] = live
    reach = np.linalg.matrix_power(reach, 7) > 0
    truth = {}
    for picks in combinations(range(8), BUDGET):
        by_node = weights @ reach[:, picks].any(axis=1)
        truth[frozenset(map(str, picks))] = min(part.mean() for part in np.split(by_node, [3, 6]))
    return msm.Network.from_networkx(graph), truth


def holds(result, truth):
    """Both as a bound on the optimum, and as a gap from the picks' true value."""
    best, value = max(truth.values()), truth[frozenset(result.selected)]
    gap = np.inf if result.certified_gap is None else result.certified_gap
    return result.certified_bound >= best and (gap == np.inf or best <= value * (1 + gap) + 1e-12)


@pytest.mark.parametrize("algorithm", ["auto", "exact"])
def test_it_holds_however_few_the_samples_are(algorithm):
    held, on_sample = [], []
    for seed in range(30):
        network, truth = instance(seed % 3, 0.4)
        problem = msm.FairInfluence(network, "group", 0.4, samples=4, seed=seed)
        problem._fresh_runs = 400
        result = msm.solve(problem, BUDGET, algorithm, seed)
        held.append(holds(result, truth))
        on_sample.append(result.upper_bound >= max(truth.values()))
        assert result.confidence == 0.95
    assert np.mean(held) >= 0.95 > np.mean(on_sample)


@pytest.mark.parametrize("gap", [None, 0.3])
def test_it_holds_on_small_samples_of_its_own(monkeypatch, gap):
    monkeypatch.setattr(sampler, "FIRST_SETS", 300)
    monkeypatch.setattr(params, "SAMPLE_WORK", 2e5)
    held = []
    for seed in range(40):
        network, truth = instance(seed % 4, 0.3)
        problem = msm.FairInfluence(network, "group", 0.3, seed=seed)
        problem._fresh_runs = 2000
        held.append(holds(msm.solve(problem, BUDGET, effort=0.02, gap=gap), truth))
    assert np.mean(held) >= 0.95


@pytest.mark.parametrize("seed", range(3))
def test_by_default_it_is_tight_and_the_picks_are_the_best(seed):
    network, truth = instance(seed, 0.4)
    result = msm.solve(msm.FairInfluence(network, "group", 0.4), BUDGET)
    assert holds(result, truth) and result.certified_gap < 0.025
    assert truth[frozenset(result.selected)] >= 0.995 * max(truth.values())


def test_it_holds_when_large_sets_are_abandoned():
    """With certain arcs the values are those of the components, of which one is large."""
    graph = nx.disjoint_union_all([nx.path_graph(size) for size in (300, 20, 20, 10, 10, 5, 5)])
    result = msm.solve(msm.FairInfluence(msm.Network.from_networkx(graph), None, 1), 3, effort=0.1)
    assert result.objective == pytest.approx(340 / 370)
    assert result.objective <= result.certified_bound <= 1.02 * result.objective


def test_other_algorithms_claim_no_bound_and_exact_values_need_no_allowance():
    network, _ = instance(0, 0.4)
    greedy = msm.solve(msm.FairInfluence(network, "group", samples=20), 2, "greedy-minimum")
    assert greedy.certified_bound is None and greedy.certified_gap is None
    exact = msm.solve(oracles.random_problem("centrality", 1), 2)
    assert (exact.certified_bound, exact.certified_gap) == (exact.upper_bound, exact.gap)
    assert exact.confidence == 1


@pytest.mark.parametrize("kind", ["centrality", "influence"])
def test_a_gap_stops_the_work_once_it_is_certified(kind):
    network = msm.Network.from_networkx(oracles.random_graph(0, 400, 4))
    problem = (msm.FairCentrality if kind == "centrality" else msm.FairInfluence)(network, "group")
    loose, close = (msm.solve(problem, 8, gap=gap) for gap in (0.6, 0.06))
    assert loose.certified_gap <= 0.6 and close.certified_gap <= 0.06
    assert loose.evaluations < close.evaluations and loose.stopped is None


def test_a_gap_that_is_not_reached_is_said_to_be():
    result = msm.solve(msm.FairInfluence(instance(0, 0.4)[0], "group"), 2, gap=1e-6, effort=0.05)
    assert "The gap of 0.0001% that was asked for was not reached" in result.notes[-1]


def test_interim_answers_lead_to_the_result():
    seen, problem = [], oracles.random_problem("centrality", 0, nodes=200)
    result = msm.solve(problem, 6, interim=seen.append, effort=0.2)
    gaps = [each.gap for each in seen]
    assert gaps == sorted(gaps, reverse=True) and gaps[0] > gaps[-1]
    assert set(seen[-1].selected) == set(result.selected)
    assert all(each.objective == msm.score(problem, each.selected).objective for each in seen)


def test_exact_solves_a_small_dense_cascade():
    graph = nx.gnm_random_graph(13, 30, seed=1)
    nx.set_node_attributes(graph, dict(enumerate("aaaabbbbccccc")), "group")
    problem = msm.FairInfluence(msm.Network.from_networkx(graph), "group", 0.5)
    result = msm.solve(problem, 2, "exact")
    assert result.optimal
    assert result.sample_objective == pytest.approx(oracles.brute_force(problem, 2))


@pytest.mark.parametrize("chance", [0.0003, 0.002, 0.01, 0.3, 0.998])
@pytest.mark.parametrize("size", [1, 0.05])
def test_intervals_cover_rare_events(chance, size):
    hits = np.random.default_rng(0).binomial(1000, chance, 5000)
    low, high = mean_limits(np.array([hits * size**power for power in (1, 2, 3)]), 1000, 0.025)
    assert np.mean((low <= chance * size) & (chance * size <= high)) >= 0.945


def test_a_ceiling_after_no_success_is_the_rule_of_three():
    assert share_ceiling(np.zeros(1), 1000, 0.05) == pytest.approx(1 - 0.05 ** (1 / 1000))
