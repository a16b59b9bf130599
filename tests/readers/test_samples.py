from functools import cache

import networkx as nx
import pytest

import msm_core as msm
from msm_core.data import colorings
from msm_core.readers import samples


@cache
def fair_and_blind(name, kind):
    sample = samples.SAMPLES[name]
    network = samples.load(name)
    problem = {
        "centrality": msm.FairCentrality(network, sample.color, sample.target),
        "influence": msm.FairInfluence(network, sample.color, sample.probability),
    }[kind]
    fair = "auto" if name == samples.DEFAULT else "lp-greedy"
    return [msm.solve(problem, sample.budget, each) for each in (fair, "greedy-total")]


@pytest.mark.parametrize(("kind", "factor"), [("centrality", 1.15), ("influence", 2)])
@pytest.mark.parametrize("name", ["two-communities", "county", "company"])
def test_blind_picks_neglect_the_smallest_group(name, kind, factor):
    fair, blind = fair_and_blind(name, kind)
    sizes = colorings.group_sizes(samples.load(name).column(samples.SAMPLES[name].color))
    assert sizes[blind.bottleneck] < sum(sizes.values()) / 8
    assert fair.objective > factor * blind.objective


@pytest.mark.parametrize("kind", ["centrality", "influence"])
def test_in_the_default_sample_fairness_costs_little(kind):
    fair, blind = fair_and_blind(samples.DEFAULT, kind)
    groups = dict(samples.load(samples.DEFAULT).to_networkx().nodes(data="group"))
    assert {groups[node] for node in blind.selected} == {"majority"}
    assert {groups[node] for node in fair.selected} == {"majority", "minority"}
    assert fair.total > 0.9 * blind.total


def test_the_karate_club_is_that_of_networkx():
    ours = samples.load("karate-club").to_networkx()
    theirs = nx.relabel_nodes(nx.karate_club_graph(), str)
    assert nx.utils.edges_equal(ours.edges, theirs.edges)
    assert dict(ours.nodes(data=True)) == dict(theirs.nodes(data=True))


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_samples_read_without_doubt_and_are_listed(name):
    network = samples.load(name)
    assert network.report.warnings == []
    assert network.directed == (name == "company")
    assert f"| `{name}` | {len(network.ids)} |" in (samples.folder() / "README.md").read_text(
        "utf-8"
    )


def test_an_unknown_sample_lists_the_known_ones():
    with pytest.raises(msm.InputError, match="karate-club"):
        samples.load("../county")
