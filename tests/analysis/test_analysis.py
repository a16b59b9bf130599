"""The price of fairness, own plans and the smallest budget."""

import networkx as nx
import pytest

import msm_core as msm
from tests import oracles


@pytest.fixture
def stars():
    """A rich layer with stars of 5, 4 and 3 edges, and a poor one with stars of 2 and 1."""
    rich, poor = nx.empty_graph(20), nx.empty_graph(20)
    for layer, hub, leaves in [
        (rich, 0, range(5, 10)),
        (rich, 1, range(10, 14)),
        (rich, 2, range(14, 17)),
        (poor, 3, [17, 18]),
        (poor, 4, [19]),
    ]:
        layer.add_edges_from((hub, leaf) for leaf in leaves)
    return msm.FairCover(oracles.layers_of([rich, poor]))


def test_the_price_of_fairness(stars):
    price = msm.price_of_fairness(stars, msm.solve(stars, 2))
    assert (set(price.fair.selected), price.blind.selected) == ({"n0", "n3"}, ["n0", "n1"])
    assert (price.worst_gain, price.total_loss) == (2, 2)


def test_the_blind_plan_respects_the_lists(stars):
    fair = msm.solve(stars, 2, forced=["n4"], barred=["n0"])
    assert msm.price_of_fairness(stars, fair).blind.selected == ["n4", "n1"]


def test_an_empty_plan_costs_nothing(stars):
    price = msm.price_of_fairness(stars, msm.score(stars, []))
    assert (price.blind.selected, price.worst_gain, price.total_loss) == ([], 0, 0)


def test_an_own_plan_is_scored_pick_by_pick(stars):
    plan = msm.score(stars, ["n1", " n3", "n1", "n10"])
    assert plan.growth == {"layer 0": [0, 4, 4, 4], "layer 1": [0, 0, 2, 2]}
    assert (plan.bottleneck, plan.total) == ("layer 1", 6)
    assert plan.notes == ["The last pick adds nothing to any layer."]


@pytest.mark.parametrize(("level", "budget"), [(0.5, 2), (2, 2), (3, 3)])
def test_the_smallest_budget(stars, level, budget):
    found = msm.smallest_budget(stars, level)
    assert found.budget == len(found.result.selected) == budget
    assert found.result.objective >= level


def test_a_level_out_of_reach_names_the_color(stars):
    found = msm.smallest_budget(stars, 3, barred=["n4", "n19"])
    assert (found.budget, found.ceiling, found.bottleneck) == (None, 2, "layer 1")


def test_a_level_that_is_already_met_needs_no_budget():
    problem = msm.FairCentrality(msm.Network.from_networkx(nx.path_graph(3)), target="0")
    assert msm.smallest_budget(problem, 0.75).budget == 0


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", ["centrality", "cover"])
def test_with_exact_the_smallest_budget_is_the_true_one(kind, seed):
    problem = oracles.random_problem(kind, seed)
    level = (oracles.brute_force(problem, 3) + oracles.brute_force(problem, 4)) / 2
    assert oracles.brute_force(problem, 3) < level
    assert msm.smallest_budget(problem, level, "exact").budget == 4
