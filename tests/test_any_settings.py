"""Any settings and limits on a tiny network give a feasible result or an `InputError`."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

import msm_core as msm
from msm_core.engine.search import all_swaps
from msm_core.problems.centrality import metrics
from tests import oracles
from tests.engine import rigging

QUICK = {"auto": {"effort": 0.01}, "udwani-mwu": {"rounds": 2, "guesses": 2}}


def random_case(rng):
    """A graph, a function that builds a problem on it, and the keywords of `solve`."""

    def one(*choices):
        return choices[rng.integers(len(choices))]

    def some(most):
        return [str(v) for v in rng.choice(size, rng.integers(most + 1), replace=False)]

    size = one(3, 5, 8, 10, 24)
    graph = nx.gnp_random_graph(size, one(0.1, 0.3, 0.9), int(rng.integers(99)), one(True, False))
    graph.add_edge(0, 1)
    for node in graph:
        graph.add_node(node, group=one(*"abc"), ward=one(*"xy"), shows=one(0, 0.5, 1))
        graph.add_node(node, young=one(0, 1, 50), old=one(0, 2, 7), **one({}, {"side": one(*"lr")}))
    for edge in graph.edges:
        graph.add_edge(*edge, km=one(0.5, 1, 2, 9), chance=one(0, 0.3, 1))
    groups = one(
        *({}, {"color": "group"}, {"color": ["group", "side"]}),
        *({"color": "group", "weight": "young"}, {"populations": ["young", "old"]}),
    )
    if rng.random() < 0.6:
        kind = msm.FairCentrality
        settings = {"target": one(None, "0", some(3) or None), "length": one(None, "km")}
        settings |= {"link_length": one(0, 0.5, 1, 1, 3, 9000), "within": one(None, None, 0, 1, 4)}
    else:
        kind = msm.FairInfluence
        settings = {"probability": one(0, 0.3, 1, "chance", "weighted-cascade")}
        settings |= {"samples": one(None, 1, 9), "steps": one(None, 1, 2)}
        settings |= {"attendance": one(1, 1, 0, "shows")}
        settings |= {"model": one("independent-cascade", "linear-threshold")}
    ranges = [(0, 3), (1, None), (None, 1), (0, 0), (1, 2)]
    columns = one([], [], ["ward"], ["side"], ["ward", "group"])
    algorithm = one("auto", "auto", "auto", *msm.algorithms(kind.kind))
    keywords = {
        "budget": int(one(1, 2, 3, 4, size + 1)),
        "algorithm": algorithm,
        "forced": one([], [], some(2)),
        "barred": one([], some(size)),
        "eligible": one(None, None, {"ward": ["x"]}),
        "quotas": {column: one(*ranges) for column in columns},
        **QUICK.get(algorithm, {}),
        **(one({}, {"gap": 0.2}) if algorithm == "auto" else {}),
    }
    network = msm.Network.from_networkx(graph)
    return graph, lambda: kind(network, **groups, **settings), keywords


def assert_feasible(graph, result, budget, forced, barred, eligible, quotas, **_):
    picks = [graph.nodes[int(pick)] for pick in result.selected]
    assert set(forced) <= set(result.selected) and not set(barred) & set(result.selected)
    assert len(set(result.selected)) == len(picks) <= budget
    assert len(picks) == budget or "above the number of candidates" in " ".join(result.notes)
    assert not eligible or all(pick["ward"] == "x" for pick in picks)
    for column, (least, most) in quotas.items():
        counts = Counter(pick.get(column) for pick in picks)
        for value in {value for _, value in graph.nodes(data=column)} - {None}:
            assert (least or 0) <= counts[value] <= (budget if most is None else most)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 7, 39])
def test_the_outcome_is_a_feasible_result_or_a_refusal(monkeypatch, seed):
    if seed % 2:  # The code for large networks runs on these too.
        rigging.bound_on_pools(monkeypatch)
        monkeypatch.setattr(all_swaps, "FEWEST_ELEMENTS", 0)
        monkeypatch.setattr(metrics, "EXACT_START", 0)
        monkeypatch.setattr(metrics, "EXACT_PASS", 0)
    rng, solved = np.random.default_rng(seed), 0
    for _ in range(40):
        graph, build, keywords = random_case(rng)
        try:
            problem = build()
            if problem.sampled:
                oracles.roughly_scored(problem)
            if problem.sampled and keywords["algorithm"] == "exact" and rng.random() < 0.8:
                continue  # Its certificate takes the time of many other cases.
            result = msm.solve(problem, **keywords)
        except msm.InputError:
            continue
        solved += 1
        assert_feasible(graph, result, **keywords)
        assert result.certified_bound is None or result.certified_bound >= result.objective
        if result.selected:
            msm.price_of_fairness(problem, result)
            assert msm.substitutes(problem, result).keys() == set(result.selected)
    assert solved >= 8
