"""Eligibility and quotas, against brute force over the selections that keep to them."""

from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import msm_core as msm
from msm_core.engine.exact import proof
from tests import oracles
from tests.engine import rigging

LIMITS = [
    {"eligible": {"leader": ["yes"]}},
    {"quotas": {"ward": (1, 2)}},
    {"quotas": {"ward": [None, 2], "side": {"left": (3, None)}}, "forced": ["n1"]},
    {"quotas": {"ward": (1, 2), "leader": (2, 2), "group": (1, 3)}},
    {"eligible": {"leader": "yes", "ward": ["w0", "w1"]}, "quotas": {"ward": {"w0": (0, 2)}}},
]
BUDGET = 4


def instance(kind, seed, nodes=18):
    graph = oracles.random_graph(seed, nodes, 2.5, bool(seed % 2))
    for place, node in enumerate(graph):
        graph.add_node(node, ward=f"w{place % 3}", leader="yes" if place % 5 < 3 else "no")
    graph.add_edge("t", "n3")
    network = msm.Network.from_networkx(graph)
    if kind == "centrality":
        return graph, msm.FairCentrality(network, "group", "t")
    problem = msm.FairInfluence(network, "group", 0.35, samples=30, seed=seed)
    return graph, oracles.roughly_scored(problem)


def keeps_to(graph, picks, eligible=None, quotas=None, forced=()):
    for column, values in (eligible or {}).items():
        allowed = [values] if isinstance(values, str) else values
        if any(graph.nodes[pick].get(column) not in allowed for pick in picks):
            return False
    for column, ranges in (quotas or {}).items():
        counts = Counter(graph.nodes[pick].get(column) for pick in picks)
        if not isinstance(ranges, dict):
            ranges = {value: ranges for _, value in graph.nodes(data=column) if value is not None}
        for value, (least, most) in ranges.items():
            if not (least or 0) <= counts[value] <= (len(picks) if most is None else most):
                return False
    return set(forced) <= set(picks)


def selections(graph, problem, limits):
    nodes = [node for node in graph if node != "t" or problem.kind == "influence"]
    return [picks for picks in combinations(nodes, BUDGET) if keeps_to(graph, picks, **limits)]


@pytest.mark.parametrize("limits", LIMITS, ids=str)
@pytest.mark.parametrize(("kind", "seed"), [("centrality", 0), ("centrality", 1), ("influence", 2)])
def test_auto_and_exact_find_and_bound_the_optimum_within_the_limits(
    monkeypatch, kind, seed, limits
):
    graph, problem = instance(kind, seed)
    optimum = max(
        oracles.seen(problem, picks).min() for picks in selections(graph, problem, limits)
    )
    results = [msm.solve(problem, BUDGET, "exact", **limits)]
    with monkeypatch.context() as poorer:
        poorer.setattr(proof, "TRIAL_WORK", 0)
        rigging.no_swaps(poorer)
        results.append(msm.solve(problem, BUDGET, "exact", **limits))
    assert all(each.optimal for each in results)
    monkeypatch.setattr(proof, "TABLE", -1)
    for result in [*results, msm.solve(problem, BUDGET, **limits)]:
        assert len(result.selected) == BUDGET and keeps_to(graph, result.selected, **limits)
        assert oracles.seen(problem, result.selected).min() == pytest.approx(optimum)
        assert optimum - 1e-9 <= result.upper_bound <= 1.15 * optimum
        assert msm.Result.from_dict(result.to_dict()) == result


@pytest.mark.parametrize("name", msm.algorithms("influence"))
def test_every_algorithm_keeps_to_the_limits_or_says_that_it_cannot(name):
    graph, problem = instance("influence", 3)
    options = {"auto": {"effort": 0.05}, "udwani-mwu": {"rounds": 3}}.get(name, {})
    for limits in LIMITS:
        if "quotas" in limits and not msm.algorithms()[name].quotas:
            with pytest.raises(
                msm.InputError, match=f"{name} cannot keep to quotas. Choose from auto"
            ):
                msm.solve(problem, BUDGET, name, **limits)
        else:
            picks = msm.solve(problem, BUDGET, name, **limits, **options).selected
            assert len(set(picks)) == BUDGET and keeps_to(graph, picks, **limits)


@pytest.mark.parametrize("limits", LIMITS[1:], ids=str)
def test_greedy_takes_the_best_pick_that_can_still_be_completed(limits):
    graph, problem = instance("centrality", 4)
    possible = [set(picks) for picks in selections(graph, problem, limits)]
    picks = msm.solve(problem, BUDGET, "greedy-total", **limits).selected
    for done in range(len(limits.get("forced", ())), BUDGET):
        so_far = picks[:done]
        nexts = set().union(*(each for each in possible if each > set(so_far))) - set(so_far)
        best = max(msm.score(problem, [*so_far, node]).total for node in nexts)
        assert msm.score(problem, picks[: done + 1]).total == pytest.approx(best)


def test_the_certificate_of_influence_is_for_the_limits():
    """Only a leaf may be picked from each of the two stars."""
    graph = nx.disjoint_union_all([nx.star_graph(9)] * 2)
    network = msm.Network.from_networkx(graph).with_column(
        "role", {v: "leaf" if v % 10 else "hub" for v in graph}
    )
    problem = msm.FairInfluence(network, probability=0.3)
    result = msm.solve(problem, 2, quotas={"role": {"hub": (None, 0)}}, effort=0.2)
    optimum = (1 + 0.3 + 8 * 0.3**2) / 10
    assert optimum <= result.certified_bound <= 1.04 * optimum


@pytest.mark.parametrize(
    ("budget", "limits", "cause"),
    [
        (2, {"quotas": {"ward": (1, 3)}}, r"^3 wards need a pick each, and the budget is 2\.$"),
        (4, {"quotas": {"ward": {"w0": (3, 9), "w1": (2, 9)}}}, "on 'ward' need 5 picks, and the"),
        (3, {"quotas": {"ward": (1, 3)}, "forced": ["n0", "n6"]}, "and the forced nodes need 4"),
        (4, {"quotas": {"ward": (0, 1)}}, "on 'ward' allow at most 3 picks, and the budget is 4"),
        (
            4,
            {"quotas": {"ward": (0, 1)}, "forced": ["n0", "n6"]},
            "'w0' .* 2 of its nodes are forced",
        ),
        (4, {"quotas": {"leader": (1, 3)}, "eligible": {"leader": "yes"}}, "'no' .* none of its"),
        (4, {"quotas": {"ward": {"w9": (1, 2)}}}, "No node has 'w9' in column 'ward'"),
        (4, {"quotas": {"ward": (3, 1)}}, "at least 3 and at most 1"),
        (4, {"quotas": {"ward": 2}}, "must be a pair"),
        (4, {"quotas": {"ward": (-1, 2)}}, "whole number of at least 0"),
        (4, {"quotas": {"town": (1, 2)}}, "no column 'town'"),
        (4, {"quotas": ["ward"]}, "goes by node column"),
        (4, {"eligible": {"leader": ["maybe"]}}, "No node has 'maybe' in column 'leader'"),
        (4, {"eligible": {"leader": []}}, "List at least one"),
        (4, {"eligible": {"leader": "no"}, "forced": ["n0"]}, "'n0' is forced, but not eligible"),
        (
            4,
            {"quotas": {"ward": {"w0": (4, 4)}, "leader": {"no": (3, 4)}}},
            "'ward', 'leader' can each be met, but not together",
        ),
    ],
)
def test_limits_that_cannot_be_met_are_refused_before_any_work(budget, limits, cause):
    with pytest.raises(msm.InputError, match=cause):
        msm.solve(instance("centrality", 0)[1], budget, **limits, progress=pytest.fail)


def test_cover_has_no_node_columns():
    with pytest.raises(msm.InputError, match="needs node columns"):
        msm.solve(oracles.random_problem("cover", 0), 2, eligible={"leader": ["yes"]})


def test_values_go_by_their_text_and_blanks_are_reported():
    network = msm.Network.from_networkx(nx.path_graph(6)).with_column("Ward", {1: 7, 4: 7, 5: 8})
    result = msm.solve(msm.FairCentrality(network, target=0), 2, eligible={"ward": [7]})
    assert sorted(result.selected) == ["1", "4"] and result.eligible == {"Ward": ["7"]}
    assert "Nodes with no value in 'Ward' (3) are not eligible." in result.notes


@pytest.mark.parametrize("limits", LIMITS, ids=str)
@pytest.mark.parametrize("kind", ["centrality", "influence"])
def test_a_stand_in_is_the_best_that_keeps_to_the_limits(kind, limits):
    graph, problem = instance(kind, 5)
    result = msm.solve(problem, BUDGET, "greedy-minimum", **limits)
    error = np.array(list(result.values.values())) - oracles.seen(problem, result.selected)
    possible = selections(graph, problem, limits | {"forced": ()})
    for pick, (stand_in, objective) in msm.substitutes(problem, result).items():
        rest = set(result.selected) - {pick}
        options = [set(each) for each in possible if rest < set(each) and pick not in each]
        assert (rest | {stand_in} in options) if options else stand_in is None
        values = [(oracles.seen(problem, each) + error).min() for each in options or [rest]]
        assert objective == pytest.approx(max(values))


@pytest.mark.parametrize("limits", [{}, *LIMITS[:3]], ids=str)
@pytest.mark.parametrize("seed", range(3))
def test_the_trade_off_lies_on_the_true_front_from_end_to_end(seed, limits):
    graph, problem = instance("centrality", seed + 6)
    start = problem.start()
    states = (start.extended(problem.locate(each)) for each in selections(graph, problem, limits))
    everything = np.array([(problem.in_total(s.tallies).item(), s.values.min()) for s in states])
    curve = msm.tradeoff(problem, BUDGET, 4, **limits)
    points = np.array([(each.total, each.objective) for each in curve])
    assert (points[0, 0], points[-1, 1]) == pytest.approx(everything.max(axis=0))
    assert (np.diff(points, axis=0) * [-1, 1] > 0).all() and len(curve) <= 4
    assert not any((everything > point + 1e-9).all(axis=1).any() for point in points)
    assert all(keeps_to(graph, each.selected, **limits) for each in curve)


def test_the_trade_off_of_influence_has_points_between_its_ends():
    """Five large stars hold the majority, and five small ones the minority."""
    graph = nx.disjoint_union_all([nx.star_graph(19)] * 5 + [nx.star_graph(3)] * 5)
    sides = {node: "many" if node < 100 else "few" for node in graph}
    problem = msm.FairInfluence(msm.Network.from_networkx(graph), sides, 1, samples=2)
    curve = msm.tradeoff(problem, 5, effort=0.05)
    assert [each.total * 120 for each in curve] == pytest.approx([100, 84, 68])
    assert [each.objective for each in curve] == pytest.approx([0, 0.2, 0.4])


def test_sensitivity_sets_the_picks_beside_those_for_each_probability():
    """A star's center is best when little spreads, and a long path when all does."""
    graph = nx.disjoint_union(nx.star_graph(5), nx.path_graph(14))
    network = msm.Network.from_networkx(graph).with_column("open", dict.fromkeys([0, 12], "yes"))
    problem = msm.FairInfluence(network, probability=0.1, steps=4)
    result = msm.solve(problem, 1, eligible={"open": "yes"}, effort=0.05)
    low, high = msm.sensitivity(problem, result, [0.2, 1])
    assert low.remade.selected == ["0"] and low.regret == 0
    assert low.kept.objective == pytest.approx(2 / 20, rel=0.01)
    assert high.remade.selected == ["12"] and high.regret == pytest.approx((9 - 6) / 20)


def test_the_smallest_budget_stays_within_the_quotas():
    graph, problem = instance("centrality", 0)
    quotas = {"ward": (1, 2)}
    low = msm.smallest_budget(problem, 0.01, quotas=quotas)
    assert low.budget == 3 and keeps_to(graph, low.result.selected, quotas=quotas)
    high = msm.smallest_budget(problem, 0.99, quotas=quotas)
    assert high.budget is None and high.ceiling == msm.solve(problem, 6, quotas=quotas).objective
