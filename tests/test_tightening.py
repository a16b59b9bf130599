"""`tighten`, and the same work after a `gap` that the usual run misses."""

import threading
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import msm_core as msm
from msm_core.engine.bounds import branching
from msm_core.engine.exact import proof
from msm_core.problems import confidence
from msm_core.problems.influence import sampler
from msm_core.runtime import memory, threads
from msm_core.solvers.auto import params
from tests import oracles
from tests.engine import rigging
from tests.engine.test_certificate import BUDGET, holds, instance


@cache
def dense():
    """A problem whose LP is loose, and the usual result."""
    network = msm.Network.from_networkx(oracles.random_graph(0, 50, 30, colors=2))
    problem = oracles.roughly_scored(msm.FairInfluence(network, "group", 0.012))
    return problem, msm.solve(problem, 14, effort=0.05, forced=["n3"], barred=["n4"])


def test_it_reaches_the_gap_and_is_what_the_option_does():
    (problem, usual), seen = dense(), []
    tight = msm.tighten(problem, usual, 0.08, interim=seen.append)
    assert tight.certified_gap <= 0.08 < usual.certified_gap
    assert tight.selected[0] == "n3" and "n4" not in tight.selected
    gaps = [each.gap for each in seen]
    assert gaps == sorted(gaps, reverse=True)
    assert [gaps[0], gaps[-1]] == pytest.approx([usual.certified_gap, tight.certified_gap])
    asked = msm.solve(problem, 14, effort=0.05, gap=0.08, forced=["n3"], barred=["n4"])
    assert replace(asked, seconds=0) == replace(tight, seconds=0)


def test_the_picks_do_not_depend_on_the_threads(monkeypatch):
    results = []
    for number in (1, 3):
        monkeypatch.setattr(threads, "_threads", number)
        results.append(msm.tighten(*dense(), 0.08))
    assert results[0].selected == results[1].selected


@pytest.mark.parametrize("calls", [1, 8])
def test_a_cancel_keeps_a_gap_that_is_no_wider(calls):
    (problem, usual), cancel, seen = dense(), threading.Event(), []

    def watch(best):
        seen.append(best)
        if len(seen) >= calls:
            cancel.set()

    result = msm.tighten(problem, usual, 0, cancel=cancel, interim=watch)
    assert result.stopped == "cancelled" and len(result.selected) == 14
    assert result.certified_gap <= usual.certified_gap + 1e-12


@pytest.mark.parametrize("samples", [None, 4])
def test_the_certificate_holds_on_small_samples(monkeypatch, samples):
    monkeypatch.setattr(sampler, "FIRST_SETS", 300)
    monkeypatch.setattr(params, "SAMPLE_WORK", 5e4)
    monkeypatch.setattr(params, "CLOSER_WORK", 5e5)
    held, narrower = [], []
    for seed in range(20):
        network, truth = instance(seed % 4, 0.3)
        problem = msm.FairInfluence(network, "group", 0.3, samples, seed)
        problem._fresh_runs = 400
        usual = msm.solve(problem, BUDGET, effort=0.02)
        tight = msm.tighten(problem, usual, 0)
        held.append(holds(tight, truth))
        narrower.append(tight.certified_gap < usual.certified_gap)
        assert "was not reached" in tight.notes[-1]
        if samples:  # The picks and their bound are those of the given sample.
            assert (tight.selected, tight.upper_bound) == (usual.selected, usual.upper_bound)
    assert np.mean(held) >= 0.95 and np.mean(narrower) > 0.7


def test_little_memory_gives_a_smaller_sample_and_no_error(monkeypatch):
    problem, usual = dense()
    monkeypatch.setattr(memory, "room_for", lambda size: min(1, 1e6 / size))
    assert msm.tighten(problem, usual, 0.08).certified_gap < usual.certified_gap


def test_all_chances_to_fail_sum_to_those_of_the_two_ends():
    early = sum(map(confidence.early_miss, range(confidence.EARLY_SAMPLES)))
    scorings = sum(map(confidence.check_miss, range(60))) + 2 * confidence.RESCORING_MISS
    total = confidence.LAST_MISS + early + confidence.CLOSER_MISS + scorings
    assert total == pytest.approx(confidence.MISS)


@pytest.mark.parametrize("kind", ["centrality", "cover", "functions"])
def test_it_improves_poor_picks_of_an_exact_problem(monkeypatch, kind):
    problem = oracles.random_problem(kind, 1, nodes=16, colors=4)
    poor = msm.solve(problem, 3, gap=100)
    optimum, tight = oracles.brute_force(problem, 3), msm.tighten(problem, poor, 0.01)
    assert poor.objective <= tight.objective <= optimum + 1e-9 <= tight.certified_bound + 2e-9
    assert tight.certified_gap < poor.certified_gap and tight.options["gap"] == 0.01
    assert tight.values == msm.evaluate(problem, tight.selected)


def test_without_a_gap_none_of_its_work_is_done(monkeypatch):
    monkeypatch.setattr(proof, "TABLE", -1)
    monkeypatch.delattr(branching, "_Search")
    rigging.no_swaps(monkeypatch)
    problem = oracles.random_problem("centrality", 1, nodes=16, colors=4)
    usual = msm.solve(problem, 3)
    assert usual.gap > 0 and msm.tighten(problem, usual, usual.gap).selected == usual.selected


def test_it_refuses_results_without_a_bound_or_of_another_problem():
    problem, usual = dense()
    with pytest.raises(msm.InputError, match="Only a result with a bound"):
        msm.tighten(problem, msm.score(problem, ["n1"]))
    with pytest.raises(msm.InputError, match="for another problem"):
        msm.tighten(oracles.roughly_scored(problem.with_probability(0.03)), usual)
    for gap in (None, -1):
        with pytest.raises(msm.InputError, match="gap must be a number"):
            msm.tighten(problem, usual, gap)
