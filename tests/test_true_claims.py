"""What a result says of itself, held against values that are worked out independently."""

import json
import os
import pickle
import platform
import subprocess
import sys
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import msm_core as msm
from tests import oracles

KARATE = msm.Network.from_networkx(nx.karate_club_graph())


def test_exact_returns_the_picks_that_it_proved():
    """Every node of a ring is as good as any other, so each sample has its own optimum."""
    problem = msm.FairInfluence(msm.Network.from_networkx(nx.cycle_graph(12)), probability=0.05)
    result = msm.solve(oracles.roughly_scored(problem), 3, "exact")
    optimum = oracles.brute_force(problem, 3)
    assert result.optimal and result.upper_bound == pytest.approx(optimum, rel=1e-7)
    assert oracles.seen(problem, result.selected).min() == pytest.approx(optimum, rel=1e-7)


def test_the_interval_of_the_worst_off_covers_the_true_least_value():
    """Among 30 equal stars, the one that looks worst off is the one with the worst luck."""
    graph = nx.disjoint_union_all([nx.star_graph(4)] * 30)
    network, stars = msm.Network.from_networkx(graph), {node: node // 5 for node in graph}
    truth, covered = (1 + 4 * 0.3) / 5, []
    for seed in range(60):
        problem = oracles.roughly_scored(msm.FairInfluence(network, stars, 0.3, seed=seed))
        result = msm.score(problem, range(0, 150, 5))
        low, high = result.intervals[result.bottleneck]
        covered.append(low <= truth <= high)
    assert np.mean(covered) >= 0.95


@pytest.fixture(scope="module")
def karate():
    return msm.FairInfluence(KARATE, "club")


def test_the_price_of_fairness_scores_both_sides_alike_after_a_gap(karate):
    result = msm.solve(karate, 2, gap=0.3)
    price = msm.price_of_fairness(karate, result)
    assert set(price.fair.selected) == set(price.blind.selected) == {"0", "33"}
    assert (price.worst_gain, price.total_loss) == pytest.approx((0, 0), abs=1e-12)
    assert price.fair.certified_gap == result.certified_gap and price.fair.options["gap"] == 0.3


def test_the_trade_off_scores_all_points_alike_after_a_gap(karate):
    for point in msm.tradeoff(karate, 3, gap=0.3):
        assert point.values == pytest.approx(msm.evaluate(karate, point.selected))


def test_a_level_is_not_accepted_on_a_coarse_estimate(karate):
    found = msm.smallest_budget(karate, 0.18, gap=0.5)
    assert found.result.values == msm.evaluate(karate, found.result.selected)
    assert found.result.objective >= 0.18


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["centrality", "influence", "fixed samples"])
def test_a_gap_that_the_default_reaches_is_reached_when_asked_for(kind, seed):
    network = msm.Network.from_networkx(oracles.random_graph(seed, 500, 4, colors=12))
    if kind == "centrality":
        problem = msm.FairCentrality(network, "group")
    else:
        given = {"samples": 40} if kind == "fixed samples" else {}
        problem = oracles.roughly_scored(msm.FairInfluence(network, "group", **given))
    usual = msm.solve(problem, 8, effort=0.03).certified_gap
    assert msm.solve(problem, 8, effort=0.03, gap=usual).certified_gap <= usual


def seeded_picks():
    """On a network with many nodes of equal degree, which sorts may put in any order."""
    network = msm.Network.from_networkx(oracles.random_graph(0, 500, 4, directed=True, colors=5))
    problems = [
        msm.FairInfluence(network, "group", 0.2),
        msm.FairInfluence(network, "group", samples=50),
        msm.FairCentrality(network, "group"),
    ]
    runs = [("auto", {"effort": 0.05}), ("lp-greedy", {"repetitions": 2})]
    results = [msm.solve(each, 12, name, **options) for each in problems for name, options in runs]
    return [[each.selected, each.objective, each.evaluations] for each in results]


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() != "x86_64", reason="The switches are those of x86")
def test_a_seed_gives_the_same_result_on_an_older_processor():
    older = {
        "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR"
        if np.lib.NumpyVersion(np.__version__) >= "2.4.0"
        else "AVX2 FMA3 AVX512F AVX512CD AVX512_SKX AVX512_CLX AVX512_CNL AVX512_ICL",
        "OPENBLAS_CORETYPE": "Nehalem",
        "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX512F",
    }
    code = "import json, tests.test_true_claims as t; print(json.dumps(t.seeded_picks()))"
    other = subprocess.check_output([sys.executable, "-c", code], env=os.environ | older)
    assert json.loads(other) == seeded_picks()


def test_new_sites_with_no_target_have_no_open_site():
    road = msm.Network.from_networkx(nx.path_graph("abcdefg"))
    problem = msm.FairCentrality(road, link_length=0, within=1)
    assert (problem.targets, problem.target) == ((), None)
    assert np.isinf(problem.distances()).all()
    results = [msm.solve(problem, budget) for budget in (1, 2, 3)]
    assert all(result.before == {"all": 0} and result.optimal for result in results)
    assert [7 * result.objective for result in results] == pytest.approx([3, 6, 7])


def test_a_default_target_is_named_in_the_result():
    problem = msm.FairCentrality(KARATE, "club")
    assert f"No target was given, so it is {problem.target!r}" in msm.solve(problem, 1).notes[0]
    assert "target" not in " ".join(msm.FairCentrality(KARATE, "club", problem.target).notes)


def test_one_id_or_none_stands_for_a_list():
    problem = msm.FairCentrality(KARATE, "club", "33")
    result = msm.solve(problem, 2, "degree", forced=1, barred=0)
    assert (result.forced, result.barred) == (["1"], ["0"])
    assert msm.solve(problem, 2, "degree", forced=None, barred=None).forced == []


@pytest.mark.parametrize("used", [False, True])
@pytest.mark.parametrize(
    "build",
    [
        lambda: msm.FairCentrality(KARATE, "club"),
        lambda: msm.FairCentrality(KARATE, "club", length="weight"),
        lambda: msm.FairInfluence(KARATE, "club", samples=20),
        lambda: msm.FairInfluence(KARATE, "club", samples=20, model="linear-threshold"),
        lambda: oracles.random_problem("cover", 0),
        lambda: msm.FairFunctions("abc", {"count": len}),
    ],
)
def test_a_pickled_problem_gives_the_same_result(build, used):
    expected = msm.solve(problem := build(), 2, "saturate")
    copy = pickle.loads(pickle.dumps(problem if used else build()))
    assert replace(msm.solve(copy, 2, "saturate"), seconds=0) == replace(expected, seconds=0)


def test_the_plain_form_of_a_result_has_the_values_before():
    result = msm.score(
        msm.FairCentrality(msm.Network.from_networkx(nx.path_graph(3)), target=0), []
    )
    assert result.to_dict()["before"] == {"all": 0.75}
