"""The semidefinite bound and branch and bound, against all selections of tiny instances."""

from functools import partial
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import msm_core as msm
from msm_core.constraints.limits import Limits
from msm_core.engine.bounds import branching, semidefinite
from msm_core.engine.bounds.relaxation import Relaxation
from msm_core.engine.driver import Driver
from msm_core.engine.run import Run
from msm_core.problems.influence import sampler
from msm_core.runtime.progress import Control
from msm_core.solvers.auto.params import AutoParams
from tests import oracles

LIMITS = [
    {},
    {"forced": ["n1"], "barred": ["n2", "n5"]},
    {"quotas": {"ward": (1, 2)}},
    {"eligible": {"leader": ["yes"]}, "quotas": {"ward": (None, 2), "side": {"left": (1, 2)}}},
]
KINDS = ("sets", "worlds", "reach", "cover", "hops")


@pytest.fixture(autouse=True)
def small(monkeypatch):
    monkeypatch.setattr(sampler, "FIRST_SETS", 1500)
    monkeypatch.setattr(semidefinite, "BATCH", 300)


def problem_of(kind, graph, seed, chance=0.2):
    for place, node in enumerate(graph):
        graph.add_node(node, side="left" if place % 2 else "right")
        graph.add_node(node, ward=f"w{place % 3}", leader="yes" if place % 5 < 4 else "no")
    if kind == "cover":
        return oracles.random_problem(kind, seed, len(graph), 1 + seed % 3)
    if kind == "hops":
        graph.add_node("t")
    network = msm.Network.from_networkx(graph)
    if kind in ("sets", "worlds"):
        return msm.FairInfluence(network, "group", chance, 40 if kind == "worlds" else None, seed)
    settings = {"target": "t"} if kind == "hops" else {"link_length": 0, "within": 1}
    return msm.FairCentrality(network, "group", **settings)


class Trial:
    """The first round of `auto`, after its LP. The incumbent is the selection at this quantile of
    all, since a bound that only has to pass the optimal picks is never false."""

    def __init__(self, problem, budget, limits, quantile):
        limits = Limits(problem, **limits)
        if problem.ceiling is None:
            problem.prepare()
        run = Run.of(problem, limits.forced, limits.feasibility(budget), 0, Control())
        self.driver = Driver(run)
        first = next(self.driver.rounds(problem.sampler(AutoParams.of(1, None).sample_limits)))
        if first.optimistic is not first.instance:  # As if some sets had been abandoned.
            first.optimistic.base = first.optimistic.base + 30
        self.best, self.run = self.driver._best, run.on(first.optimistic)
        selections = np.array(list(combinations(run.elements, run.budget)))
        self.selections = selections[run.feasible.admits(selections)]
        table = self.run.start.table(run.elements, Control())
        served = table.offers.toarray()[:, np.searchsorted(run.elements, self.selections)]
        self.values = (table.weights.T @ served.max(axis=2) + table.base[:, None]).min(axis=0)
        self.optimum = self.values.max()
        chosen = self.selections[self.values.argsort()[int(quantile * (len(self.values) - 1))]]
        self.best.take(self.run.start.extended(chosen))
        self.driver.tighten(Relaxation().first_rounds)

    def bounds(self, bounder):
        return [bound.value for bound in bounder(self.run, self.best)]


def random_trial(seed, kinds):
    kind, degree = kinds[seed % len(kinds)], (2, 3.5, 8)[seed % 3]
    graph = oracles.random_graph(seed, 12, degree, seed % 7 < 3, colors=1 + seed // 2 % 3)
    limits = LIMITS[seed // len(kinds) % (2 if kind == "cover" else 4)]
    dense = kind == "reach" and degree > 4  # One site would reach everyone.
    problem = problem_of("sets" if dense else kind, graph, seed, 0.9 / degree)
    return Trial(problem, 3 + seed % 2, limits, quantile=0.3)


@pytest.mark.parametrize("seed", range(32))
def test_every_quadratic_cut_is_above_every_selection(monkeypatch, seed):
    """Half of the pools leave elements outside."""
    monkeypatch.setattr(semidefinite, "POOL", (8, 8) if seed // 16 else (99, 99))
    monkeypatch.setattr(semidefinite, "LEAST_ROOM", 0)
    trial = random_trial(seed, KINDS[:4])
    relaxation = semidefinite._relaxation_for(trial.run, trial.best)
    picked = (trial.selections[:, :, None] == trial.run.elements).any(axis=1) * 1.0
    pooled = picked[:, relaxation._pool]
    for _ in range(2):
        cut, _ = relaxation.round(Control())
        pairs = np.einsum("su,uv,sv->s", pooled, cut.pairs, pooled)
        above = cut.constant + picked @ cut.slopes + pairs
        assert (above >= trial.values - 1e-9).all()
        assert relaxation.bound(cut, Control()) >= above.max() >= trial.optimum - 1e-9


@pytest.mark.parametrize("limits", LIMITS[:3], ids=str)
def test_the_semidefinite_bound_closes_a_third_of_a_dense_networks_gap(limits):
    graph = oracles.random_graph(0, 14, 12, colors=1)
    trial = Trial(problem_of("sets", graph, 0, 0.04), 5, limits, quantile=1)
    bound = min(trial.bounds(semidefinite.semidefinite))
    assert 0 <= bound - trial.optimum < (trial.best.bound - trial.optimum) * 2 / 3


def test_the_semidefinite_bound_leaves_graded_worths_alone():
    trial = Trial(problem_of("hops", oracles.random_graph(0), 0), 3, {}, quantile=0)
    assert trial.bounds(semidefinite.semidefinite) == []


@pytest.mark.parametrize("seed", range(20))
def test_branch_and_bound_comes_down_to_the_optimum_and_no_further(seed):
    trial = random_trial(seed, KINDS)
    bound = min(trial.bounds(branching.few_picks))
    assert bound >= trial.optimum
    assert bound <= trial.optimum * 1.002 or trial.run.feasible.has_quotas


def test_branch_and_bound_claims_nothing_when_its_work_runs_out(monkeypatch):
    monkeypatch.setattr(branching, "JOINT_WORK", 1e5)
    assert random_trial(0, KINDS).bounds(branching.few_picks) == []


def villages(seed, kind):
    parts = [nx.gnm_random_graph(size, size + 1, seed=seed + size) for size in (4, 5, 6)]
    graph = nx.relabel_nodes(nx.disjoint_union_all(parts), "n{}".format)
    nx.set_node_attributes(
        graph, dict(zip(graph, ["g0"] * 4 + ["g1"] * 5 + ["g2"] * 6, strict=True)), "group"
    )
    if seed % 5 == 4:  # Two of the colors are then not separate.
        graph.add_edge("n0", "n4")
    return partial(Trial, problem_of(kind, graph, seed, 0.4), 4 + seed % 2)


@pytest.mark.parametrize("seed", range(12))
def test_separate_colors_are_bounded_whatever_the_incumbents_shares(seed):
    trial_at = partial(villages(seed, ("sets", "worlds", "hops")[seed % 3]), LIMITS[seed % 4])
    for trial in map(trial_at, (0.2, 0.9, 1)):
        assert min(trial.bounds(branching.separate_colors), default=1) >= trial.optimum


@pytest.mark.parametrize("seed", range(3))
def test_separate_colors_prove_the_best_picks_nearly_optimal(seed):
    trial = villages(seed, "sets")({}, 1)
    bound = min(trial.bounds(branching.separate_colors))
    assert 0 <= bound - trial.optimum < (trial.best.bound - trial.optimum) / 4
