"""The moves that reach every element, against brute force. The pool's swaps are turned off."""

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import milp

import msm_core as msm
from msm_core.engine.exact import proof
from msm_core.engine.search import all_swaps
from msm_core.runtime import threads
from tests import oracles
from tests.engine import rigging


@pytest.fixture(autouse=True)
def only_these_moves(monkeypatch):
    rigging.no_swaps(monkeypatch)
    monkeypatch.setattr(proof, "TABLE", -1)


def town(seed, side=6, **settings):
    """A grid with three groups and two wards, on which picks are new sites."""
    graph, rng = (
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)),
        np.random.default_rng(seed),
    )
    for node in graph:
        graph.add_node(node, group=rng.choice([*"abc"]), ward=node % 2, people=rng.integers(1, 99))
    settings = {"color": "group", "weight": "people", "link_length": 0, "within": 1} | settings
    return msm.FairCentrality(msm.Network.from_networkx(graph), **settings)


@pytest.mark.parametrize("quotas", [None, {"ward": (2, 5)}])
@pytest.mark.parametrize("settings", [{}, {"target": "0", "link_length": 1, "within": None}])
@pytest.mark.parametrize("seed", range(2))
def test_no_swap_raises_the_worst_off_or_helps_for_free(seed, settings, quotas):
    problem = town(seed, **settings)
    result = msm.solve(problem, 6, quotas=quotas, effort=0.05)
    now = oracles.seen(problem, result.selected)
    for pick in result.selected:
        for other in set(oracles.candidates(problem)) - set(result.selected):
            picks = [other, *(each for each in result.selected if each != pick)]
            if not quotas or 2 <= sum(int(each) % 2 for each in picks) <= 4:
                after = oracles.seen(problem, picks)
                assert after.min() <= now.min() + 1e-9
                assert (after < now - 1e-12).any() or (after <= now + 1e-9).all()


def best_cover(problem, side, budget, most_even):
    """The largest share of the people that so many sites can cover, by SciPy's MILP."""
    size, people = side**2, np.array(problem.network.column("people"), float)
    near = nx.to_numpy_array(nx.grid_2d_graph(side, side)) + np.eye(size)
    counts = np.pad([np.ones(size), np.arange(size) % 2 == 0], [(0, 0), (0, size)])
    rows = [(np.hstack([near, -np.eye(size)]), 0, np.inf), (counts, 0, [budget, most_even])]
    costs = np.append(np.zeros(size), -people / people.sum())
    return -milp(costs, constraints=rows, integrality=costs == 0, bounds=(0, 1)).fun


@pytest.mark.parametrize(("seed", "most_even"), [(0, 16), (1, 16), (2, 5)])
def test_annealing_beats_single_swaps_on_any_number_of_threads(monkeypatch, seed, most_even):
    problem, results = town(seed, side=10, color=None), []
    quotas = {"ward": {0: (None, most_even)}} if most_even < 16 else None
    swapped = msm.solve(problem, 16, quotas=quotas, effort=0.05)
    monkeypatch.setattr(all_swaps, "FEWEST_ELEMENTS", 0)
    for count in (1, 3):
        monkeypatch.setattr(threads, "_threads", count)
        results.append(msm.solve(problem, 16, quotas=quotas, effort=0.05))
    optimum = best_cover(problem, 10, 16, most_even)
    assert swapped.objective < results[0].objective and results[0].selected == results[1].selected
    assert (
        0.995 * optimum <= results[0].objective <= optimum + 1e-9 <= results[0].upper_bound + 2e-9
    )


def test_everyone_is_reached_with_the_fewest_sites(monkeypatch):
    """The domination number of the 8 × 8 grid is 16."""
    monkeypatch.setattr("msm_core.engine.search.full_cover.NEAR", 0)
    assert msm.solve(town(0, side=8), 16, effort=0.05).objective == pytest.approx(1)


@pytest.mark.parametrize("kind", ["sites", "seeds", "fixed samples"])
def test_a_capped_group_costs_the_others_only_its_own_pick(monkeypatch, kind):
    """Of twenty islanders only one can be picked, and nobody can reach the others."""
    monkeypatch.undo()
    graph = oracles.random_graph(0, 14, 4)
    islanders = [f"i{number}" for number in range(20)]

    def problem_on(graph):
        network = msm.Network.from_networkx(graph)
        if kind == "sites":
            return msm.FairCentrality(network, "group", link_length=0, within=1)
        return msm.FairInfluence(network, "group", 1, None if kind == "seeds" else 2, steps=1)

    optimum = oracles.brute_force(
        msm.FairCentrality(msm.Network.from_networkx(graph), "group", link_length=0, within=1), 2
    )
    graph.add_nodes_from(islanders, group="island")
    problem = problem_on(graph)
    result = msm.solve(oracles.roughly_scored(problem), 3, barred=islanders[1:], effort=0.05)
    assert result.objective == pytest.approx(1 / 20) and result.certified_bound >= 1 / 20 - 1e-12
    assert sorted(result.values.values())[1] == pytest.approx(optimum)
