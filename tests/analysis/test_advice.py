"""Warnings that the model or a tiny group decides the answer."""

import networkx as nx
import pytest

import msm_core as msm
from msm_core.analysis import advice
from msm_core.analysis.record import RunRecord
from msm_core.data import generators
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import samples

DENSE = generators.barabasi_albert(400, 20)


def reach(probability, algorithm, budget=5):
    return msm.solve(msm.FairInfluence(DENSE, None, probability, 2), budget, algorithm).total


def test_a_wide_spread_is_seen_and_the_offered_probability_makes_the_picks_matter():
    found = advice.wide_spread(DENSE, ProblemSpec("influence"), 5)
    percent = int(found.sentence.split("about ")[1].split("%")[0])
    assert percent == pytest.approx(100 * reach(0.1, "random", 3), abs=2)
    assert reach(found.suited, "random") < 0.8 * reach(found.suited, "degree")
    assert advice.wide_spread(DENSE, ProblemSpec("influence", probability=found.suited), 5) is None


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_the_samples_give_no_such_warning(name):
    sample, network = samples.SAMPLES[name], samples.load(name)
    spec = ProblemSpec("influence", probability=sample.probability)
    assert advice.wide_spread(network, spec, sample.budget) is None
    assert advice.wide_spread(network, ProblemSpec("centrality"), sample.budget) is None


def limiting_groups(graph, sides, budget, **limits):
    """With probability 1, a seed reaches its whole component."""
    network = msm.Network.from_networkx(graph).with_column("side", sides)
    spec = ProblemSpec("influence", color=("side",), probability=1.0, samples=2)
    result = msm.solve(spec.build(network), budget, "exact", **limits)
    return advice.limiting_groups(
        RunRecord(id="1", label="", spec=spec, result=result, data=network)
    )


def path_and_loners(loners):
    return nx.disjoint_union(nx.path_graph(20), nx.empty_graph(loners))


@pytest.mark.parametrize(
    ("loners", "budget", "limits", "groups", "words"),
    [
        ("z", 2, {"barred": ["20"]}, ["z"], "The result is 0 because the picks do not reach “z”"),
        ("zzzz", 2, {}, ["z"], "“z” has only 4 members, and alone sets the result"),
        ("z" * 30, 3, {}, ["z"], "“z” is hard to reach, and alone sets the result"),
        ("yz", 3, {}, ["y", "z"], "fewer than 5 members take 2 of the picks"),
    ],
)
def test_groups_that_decide_the_result_are_named(loners, budget, limits, groups, words):
    found = limiting_groups(
        path_and_loners(len(loners)), "a" * 10 + "b" * 10 + loners, budget, **limits
    )
    assert found.groups == groups and words in found.sentence


def test_groups_that_are_served_alike_give_no_warning():
    assert limiting_groups(path_and_loners(0), "a" * 10 + "b" * 10, 1) is None


def test_a_grid_on_which_no_node_is_better_connected_has_no_wide_spread():
    grid = msm.Network.from_networkx(nx.convert_node_labels_to_integers(nx.grid_2d_graph(20, 20)))
    assert advice.wide_spread(grid, ProblemSpec("influence", probability=0.3), 40) is None
