"""Siting against brute force: values, optima, bounds, sentences and the next questions."""

import pickle
import re
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import msm_core as msm
from msm_core.analysis.record import RunRecord
from msm_core.exports import sentences
from msm_core.problems.spec import ProblemSpec

GROUPS = ["young", "old"]
AIMS = {
    "reach": {"within": 8},
    "reach beside open sites": {"within": 6, "existing": "open"},
    "mean": {},
    "mean beside open sites": {"cutoff": 20, "existing": "open"},
}


class Town:
    """Its times obey no triangle inequality, some are 0, and some pairs have no route."""

    def __init__(self, seed, aim, places=14, sites=9):
        rng, self.settings = np.random.default_rng(seed), AIMS[aim]
        self.minutes = rng.integers(60, size=(places, sites)) / 2
        self.minutes[rng.random(self.minutes.shape) < 0.15] = np.inf
        self.people = rng.integers(90, size=(places, 2))
        self.ids = [f"s{at}" for at in range(sites)]
        self.old = self.ids[:2] if "existing" in self.settings else []
        self.wards = dict(zip(self.ids, rng.permutation(np.arange(sites) % 3), strict=True))
        homes = pd.Index([f"p{at}" for at in range(places)], name="id")
        halls = {"id": self.ids, "open": ["yes", 2, None, "no"] + [0] * (sites - 4)}
        self.region = msm.read_region(
            pd.DataFrame(self.people, homes, GROUPS),
            pd.DataFrame(halls | {"ward": self.wards.values()}),
            pd.DataFrame(self.minutes, homes, self.ids),
            unit="minutes",
        )
        self.spec = ProblemSpec("siting", populations=GROUPS, **self.settings)
        self.problem = self.spec.build(self.region)
        self.cutoff = self.settings.get("cutoff", self.minutes[self.minutes < np.inf].max())

    def nearest(self, picks):
        return self.minutes[:, np.isin(self.ids, [*picks, *self.old])].min(axis=1, initial=np.inf)

    def means(self, picks):
        return np.minimum(self.nearest(picks), self.cutoff) @ self.people / self.people.sum(axis=0)

    def values(self, picks):
        if "within" not in self.settings:
            return 1 - self.means(picks) / self.cutoff
        return (self.nearest(picks) <= self.settings["within"]) @ self.people / self.people.sum(0)

    def plans(self, budget):
        return list(combinations([each for each in self.ids if each not in self.old], budget))

    def best(self, plans):
        return max(plans, key=lambda plan: self.values(plan).min())


@pytest.mark.parametrize("aim", AIMS)
@pytest.mark.parametrize("algorithm", msm.algorithms("siting"))
def test_every_algorithm_reports_the_true_values_of_a_plan(aim, algorithm):
    town = Town(0, aim)
    result = msm.solve(town.problem, 3, algorithm)
    assert tuple(sorted(result.selected)) in town.plans(3)
    assert list(result.values.values()) == pytest.approx(town.values(result.selected))
    assert list(result.before.values()) == pytest.approx(town.values([]))
    assert (
        town.problem.distances(result.selected).tolist() == town.nearest(result.selected).tolist()
    )


@pytest.mark.parametrize("aim", AIMS)
@pytest.mark.parametrize("seed", range(4))
def test_auto_and_exact_prove_the_optimum_within_the_limits(aim, seed):
    town = Town(seed, aim)
    plans = [p for p in town.plans(3) if "s4" in p and "s5" not in p]
    plans = [p for p in plans if len({town.wards[site] for site in p}) > 1]
    limits = {"forced": ["s4"], "barred": ["s5"], "quotas": {"ward": (None, 2)}}
    for algorithm, allowed, given in [("auto", town.plans(3), {}), ("exact", plans, limits)]:
        result, best = msm.solve(town.problem, 3, algorithm, **given), town.best(allowed)
        assert result.objective == pytest.approx(town.values(best).min()) and result.optimal
        if "within" not in town.settings:
            assert result.distance_bound == pytest.approx(town.means(best).max())
            assert list(result.mean_distances.values()) == pytest.approx(
                town.means(result.selected)
            )


@pytest.mark.parametrize("aim", ["reach", "mean"])
@pytest.mark.parametrize("seed", range(5))
def test_a_bound_that_was_cut_short_holds_as_it_is_worded(aim, seed):
    town = Town(seed, aim, places=40, sites=14)
    result, best = msm.solve(town.problem, 3, gap=0.3), town.best(town.plans(3))
    run = RunRecord(id="", label="", spec=town.spec, result=result, data=town.region)
    claim = sentences.bound(run.spec.declared.words, result)
    percent, limit = map(float, re.findall(r"\d+\.\d+", claim))
    assert 0 < result.certified_gap <= percent / 100 <= 0.301
    if aim == "reach":
        assert "above" in claim and town.values(best).min() <= result.certified_bound <= limit / 100
        return
    worst, least = town.means(result.selected).max(), town.means(best).max()
    assert claim.endswith(f"below {limit:.2f} minutes.") and limit <= result.distance_bound <= least
    assert result.certified_gap == pytest.approx(worst / result.distance_bound - 1)
    assert f"mean distance is {worst:.2f} minutes" in sentences.headline(run)


@pytest.mark.parametrize("aim", AIMS)
def test_the_cut_at_fractional_picks_bounds_every_plan_and_is_tight_there(aim):
    town, rng = Town(1, aim), np.random.default_rng(0)
    problem, free = town.problem, town.problem.candidates
    for mass in rng.random((5, len(free))) ** 3:
        state = problem.start().relaxed(free, mass)
        slopes = problem.by_color(state.gains(np.arange(len(town.ids))))
        for plan in town.plans(2):
            cut = state.values + slopes[np.isin(town.ids, plan)].sum(axis=0)
            assert (cut >= town.values(plan) - 1e-12).all()
        # In the LP, each place takes fractions of its best sites until it has one whole.
        served = []
        for times, old in zip(town.minutes[:, free], town.nearest([]), strict=True):
            order = np.argsort(times)
            shares = np.diff(np.minimum(np.cumsum([0, *mass[order], 1]), 1))
            distances = np.minimum([*times[order], np.inf], old)
            worths = 1 - np.minimum(distances, town.cutoff) / town.cutoff
            served.append(
                shares @ (distances <= town.settings["within"] if "reach" in aim else worths)
            )
        relaxed = served @ town.people / town.people.sum(axis=0)
        assert state.values + mass @ slopes[free] == pytest.approx(relaxed)


@pytest.mark.parametrize("cutoff", [1e5, 1e9, 1e13])
def test_a_vast_cutoff_gives_no_false_proof(cutoff):
    town = Town(2, "mean", places=30, sites=12)
    town.cutoff = cutoff
    result = msm.solve(msm.FairSiting(town.region, populations=GROUPS, cutoff=cutoff), 3)
    least = min(town.means(plan).max() for plan in town.plans(3))
    assert result.distance_bound <= least * (1 + 1e-6)
    assert not result.optimal or max(result.mean_distances.values()) == pytest.approx(least)


@pytest.mark.parametrize("aim", ["reach", "mean beside open sites"])
def test_the_next_questions(aim):
    town = Town(3, aim)
    problem, result = town.problem, msm.solve(town.problem, 2)
    for pick, (other, objective) in msm.substitutes(problem, result).items():
        plans = [p for p in town.plans(2) if {*result.selected} - {*p} == {pick}]
        assert objective == pytest.approx(town.values(town.best(plans)).min())
        assert other not in [*result.selected, *town.old]
    level = town.values(town.best(town.plans(3))).min()
    assert result.objective < level and msm.smallest_budget(problem, level).budget == 3
    curve = msm.tradeoff(problem, 2)
    assert curve[-1].objective == pytest.approx(result.objective)
    for point in curve:
        everyone = town.values(point.selected) @ town.people.sum(axis=0) / town.people.sum()
        assert point.total == pytest.approx(everyone)
    assert msm.solve(pickle.loads(pickle.dumps(problem)), 2).selected == result.selected


def test_with_a_reach_the_mean_is_over_those_who_have_a_route():
    town = Town(0, "reach")
    routed = (nearest := town.nearest(["s3"])) < np.inf
    means = nearest[routed] @ town.people[routed] / town.people[routed].sum(axis=0)
    result = msm.score(town.problem, ["s3"])
    assert not routed.all() and list(result.mean_distances.values()) == pytest.approx(means)
    assert result.distance_bound is None and msm.score(town.problem, []).mean_distances == {}


def test_when_everyone_lives_at_a_site_that_is_proven():
    places = pd.DataFrame({"lon": [1, 2, 3], "lat": 50, "people": [4, 0, 9]})
    result = msm.solve(msm.FairSiting(msm.read_region(places), weight="people"), 2)
    assert (result.mean_distances, result.distance_bound, result.gap) == ({"all": 0}, 0, 0)


@pytest.mark.parametrize(
    ("settings", "limits", "message"),
    [
        ({"within": -1}, {}, "within must be a number of at least 0"),
        ({"cutoff": 0}, {}, "cutoff must be above 0"),
        ({"existing": "young"}, {}, "The sites have no column 'young'"),
        ({"weight": "ward"}, {}, "The places have no column 'ward'"),
        ({"existing": "open"}, {"forced": ["s0"]}, "'s0' is open already"),
        ({}, {"forced": ["p0"]}, "Unknown forced site 'p0'"),
        ({}, {"eligible": {"ward": ["7"]}}, "No site has '7'"),
    ],
)
def test_settings_that_do_not_fit_are_refused(settings, limits, message):
    with pytest.raises(msm.InputError, match=message):
        msm.solve(msm.FairSiting(Town(0, "mean").region, **settings), 2, **limits)


def test_a_word_that_may_mean_open_or_not_is_refused():
    region = msm.read_region(pd.DataFrame({"lon": [1, 2], "lat": 50, "state": ["yes", "planned"]}))
    with pytest.raises(msm.InputError, match=r"'planned' for place '2'. Write yes or no"):
        msm.FairSiting(region, existing="state")
