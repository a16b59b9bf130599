"""auto ≤ brute force = exact ≤ bound, on small random instances."""

import networkx as nx
import numpy as np
import pytest

import msm_core as msm
from msm_core.engine.bounds.cutting_planes import CuttingPlanes, PooledCuttingPlanes
from msm_core.engine.exact import proof
from msm_core.problems.centrality import metrics as centrality
from msm_core.runtime.progress import Control
from tests import oracles
from tests.engine import rigging


def instance(kind, seed):
    """A problem, and the arguments of a solve; half have forced and barred nodes."""
    problem = oracles.random_problem(kind, seed, 13, 2 + seed % 3, overlap=seed % 3 == 0)
    nodes = list(np.random.default_rng(seed).permutation(oracles.candidates(problem)))
    lists = {"forced": nodes[:1], "barred": nodes[1:3]} if seed % 4 > 1 else {}
    return problem, {"budget": 3 + seed % 2, **lists}


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", oracles.KINDS)
def test_auto_is_at_most_the_optimum_which_exact_finds_and_the_bound_covers(kind, seed):
    problem, settings = instance(kind, seed)
    optimum = oracles.brute_force(problem, **settings)
    found = msm.solve(problem, **settings, effort=0.1)
    value = oracles.seen(problem, found.selected).min()
    assert value <= optimum + 1e-9 and optimum <= found.upper_bound + 1e-9
    assert found.gap == pytest.approx(found.upper_bound / value - 1 if value else 0)
    assert value == pytest.approx(optimum) or not found.optimal
    for rival in ("lp-greedy", "saturate"):
        picks = msm.solve(problem, algorithm=rival, **settings).selected
        assert value >= oracles.seen(problem, picks).min() - 1e-12

    proved = msm.solve(problem, algorithm="exact", **settings)
    assert proved.optimal and proved.upper_bound == pytest.approx(optimum)
    assert oracles.seen(problem, proved.selected).min() == pytest.approx(optimum)


@pytest.mark.parametrize("trial_work", [0, proof.TRIAL_WORK], ids=["MILP", "trial"])
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", oracles.KINDS)
def test_exact_finds_the_optimum_from_a_poor_start(monkeypatch, kind, seed, trial_work):
    """Without this, the search has usually found the optimum before the MILP begins."""

    def poor(run, state, pool, level=0):
        return state.extended(np.setdiff1d(pool, state.picks)[: run.picks_left(state)])

    monkeypatch.setattr(proof, "TRIAL_WORK", trial_work)
    for module in ("greedy.start", "greedy.group_cover", "search.pool_swaps"):
        monkeypatch.setattr(f"msm_core.engine.{module}.greedy", poor)
    rigging.no_swaps(monkeypatch)
    problem, settings = instance(kind, seed + 100)
    proved = msm.solve(problem, algorithm="exact", **settings)
    optimum = oracles.brute_force(problem, **settings)
    assert proved.optimal
    assert oracles.seen(problem, proved.selected).min() == pytest.approx(optimum)


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_holds_when_first_gains_are_only_ceilings(monkeypatch, seed):
    monkeypatch.setattr(centrality, "EXACT_START", 0)
    monkeypatch.setattr(proof, "TABLE", -1)
    problem = oracles.random_problem("centrality", seed, nodes=20)
    assert msm.solve(problem, 3, effort=0.1).upper_bound >= oracles.brute_force(problem, 3) - 1e-9


@pytest.mark.parametrize("seed", range(3))
def test_the_bound_holds_on_cascades_with_hubs(monkeypatch, seed):
    monkeypatch.setattr(proof, "TABLE", -1)
    graph = oracles.random_graph(seed, 30, degree=3, directed=True)
    problem = msm.FairInfluence(msm.Network.from_networkx(graph), "group", 0.6, samples=12)
    assert len(oracles.roughly_scored(problem).start()._sets.children) > 1
    optimum, result = oracles.brute_force(problem, 2), msm.solve(problem, 2, effort=0.1)
    assert result.sample_objective == pytest.approx(optimum)
    assert optimum - 1e-9 <= result.upper_bound <= 1.1 * optimum


@pytest.mark.parametrize("kind", oracles.KINDS[:3])
def test_a_table_gives_the_problems_values(kind):
    problem, rng = oracles.random_problem(kind, 5, 40, overlap=True), np.random.default_rng(0)
    floor = problem.start().extended(problem.candidates[:2])
    table = floor.table(problem.candidates[2:], Control())
    for _ in range(10):
        places = rng.choice(len(table.pool), 4, replace=False)
        values = table.base + table.offers.toarray()[:, places].max(axis=1) @ table.weights
        assert values == pytest.approx(floor.extended(table.pool[places]).values)


def test_among_equal_minima_auto_prefers_the_better_next_worst_color():
    """One edge caps the first layer at 1, and only one of its ends also serves the second."""
    capped, second = nx.empty_graph(20), nx.empty_graph(20)
    capped.add_edge(0, 1)
    second.add_edges_from((2, leaf) for leaf in range(5, 11))
    second.add_edges_from((1, leaf) for leaf in range(11, 14))
    result = msm.solve(msm.FairCover(oracles.layers_of([capped, second])), 2)
    assert result.values == {"layer 0": 1, "layer 1": 9}


def test_exact_refuses_what_is_too_large():
    graph = nx.barabasi_albert_graph(3000, 3, seed=0)
    graph.add_node("far")
    network = msm.Network.from_networkx(graph)
    with pytest.raises(msm.InputError, match=r"too large for exact.*Use auto"):
        msm.solve(msm.FairCentrality(network, target="far"), 10, "exact")


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_holds_when_rounds_run_on_pools(monkeypatch, seed):
    rigging.bound_on_pools(monkeypatch)
    monkeypatch.setattr(proof, "TABLE", -1)
    problem = oracles.random_problem("centrality", seed, nodes=50, overlap=seed > 3)
    optimum, result = oracles.brute_force(problem, 2), msm.solve(problem, 2)
    assert optimum - 1e-9 <= result.upper_bound <= 1.25 * optimum


@pytest.mark.parametrize("seed", range(4))
def test_a_wide_gap_is_certified_before_the_rounds_on_pools(monkeypatch, seed):
    rigging.bound_on_pools(monkeypatch)
    monkeypatch.delattr(PooledCuttingPlanes, "round")
    monkeypatch.delattr(CuttingPlanes, "round")
    monkeypatch.setattr(centrality, "EXACT_START", 0 if seed % 2 else np.inf)
    problem = oracles.random_problem("centrality", 2 * seed, nodes=50)
    result = msm.solve(problem, 2, gap=1)
    assert oracles.brute_force(problem, 2) - 1e-9 <= result.upper_bound < problem.ceiling


@pytest.mark.parametrize("seed", range(10))
def test_the_sharpened_bound_holds_where_colors_need_picks_of_their_own(monkeypatch, seed):
    monkeypatch.setattr(proof, "TABLE", -1)
    rigging.no_swaps(monkeypatch)
    problem = oracles.random_problem("centrality", seed, nodes=18, colors=8)
    assert msm.solve(problem, 3).upper_bound >= oracles.brute_force(problem, 3) - 1e-9


def test_the_bound_knows_that_picks_are_whole(monkeypatch):
    """Three arms share two picks. Two thirds of a pick each would lift them all."""
    monkeypatch.setattr(proof, "TABLE", -1)
    graph = nx.Graph()
    for arm in "xyz":
        nx.add_path(graph, ["t", *(f"{arm}{step}" for step in range(4))])
        nx.set_node_attributes(graph, {f"{arm}{step}": arm for step in range(4)}, "arm")
    result = msm.solve(msm.FairCentrality(msm.Network.from_networkx(graph), "arm", "t"), 2)
    assert result.objective == pytest.approx((1 + 1 / 2 + 1 / 3 + 1 / 4) / 4)
    assert result.gap < 0.02


def islands(sizes):
    graph = nx.disjoint_union_all(nx.star_graph(size - 1) for size in sizes)
    names = [f"island {place}" for place, size in enumerate(sizes) for _ in range(size)]
    nx.set_node_attributes(graph, dict(enumerate(names)), "island")
    graph.add_node("target")
    return msm.Network.from_networkx(graph)


@pytest.mark.parametrize("kind", ["centrality", "influence"])
def test_a_budget_that_cannot_reach_every_group_is_seen_and_still_well_spent(kind):
    network = islands([3, 9, 4, 12, 6])
    if kind == "centrality":
        problem = msm.FairCentrality(network, "island", "target")
    else:
        problem = msm.FairInfluence(network, "island", 0.3)
    result = msm.solve(problem, 3)
    assert (result.objective, result.certified_bound, result.optimal) == (0, 0, True)
    assert sorted(result.selected, key=int) == ["0", "12", "28"]  # The smallest stars' centers.
    assert "a budget of 5 can. Left out: 'island 1', 'island 3'" in " ".join(result.notes)
    assert msm.solve(problem, 5, effort=0.1).objective > 0


def test_a_layer_that_no_allowed_pick_reaches_is_named():
    first, second = nx.path_graph(8), nx.empty_graph(8)
    second.add_edge(0, 1)
    result = msm.solve(msm.FairCover(oracles.layers_of([first, second])), 2, barred=["n0", "n1"])
    assert result.optimal and "No allowed pick reaches 'layer 1'" in " ".join(result.notes)


def test_an_lp_that_fails_leaves_the_picks_and_a_true_bound(monkeypatch):
    def failing(self):
        raise ArithmeticError

    monkeypatch.setattr("msm_core.engine.lp.maxmin.MaxMinLP.solve", failing)
    problem = oracles.random_problem("centrality", 0, nodes=20)
    result = msm.solve(problem, 3)
    assert result.objective == pytest.approx(oracles.brute_force(problem, 3))
    assert result.upper_bound >= result.objective and not result.optimal
