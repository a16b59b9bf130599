"""The paper's algorithms, against plain versions with no laziness and the full LP."""

from functools import partial

import numpy as np
import pytest
from scipy.optimize import linprog

import msm_core as msm
from msm_core.constraints.limits import Limits
from msm_core.engine.greedy.lazy import LazyGains
from msm_core.engine.lp.rounding import pipage_round, swap_round
from msm_core.engine.run import Run
from msm_core.runtime.progress import Control
from msm_core.solvers.lp_greedy import ColumnGeneration, _distribution
from msm_core.solvers.lp_greedy_mwu import multiplicative_weights
from tests import oracles

NETWORK_KINDS = oracles.KINDS[:3]


def all_gains(problem, picks):
    """Every open candidate with its gains, from the values alone."""
    others = [node for node in oracles.candidates(problem) if node not in picks]
    after = np.array([oracles.seen(problem, [*picks, node]) for node in others])
    return others, after - oracles.seen(problem, picks)


def full_lp(problem, picks, budget, phi):
    payoffs = budget * all_gains(problem, picks)[1] + phi * oracles.seen(problem, picks)
    size, colors = payoffs.shape
    rows = np.column_stack([-payoffs.T, np.ones(colors)])
    return -linprog([0] * size + [-1], rows, np.zeros(colors), [[1] * size + [0]], [1]).fun


def lazy_gains(problem, budget):
    problem.prepare()
    return LazyGains(Run.of(problem, [], Limits(problem).feasibility(budget), 0, Control()))


def assert_greedy(problem, selected, score):
    """Each pick has the highest `score(step, values, gains)` of all candidates."""
    for step, pick in enumerate(selected):
        others, gains = all_gains(problem, selected[:step])
        scores = score(step, oracles.seen(problem, selected[:step]), gains)
        assert scores[others.index(pick)] == pytest.approx(scores.max())


@pytest.mark.parametrize("algorithm", ["lp-greedy", "lp-greedy-mwu", "greedy-total"])
@pytest.mark.parametrize("kind", oracles.KINDS)
def test_with_one_color_lp_greedy_is_the_plain_greedy(kind, algorithm):
    problem = oracles.random_problem(kind, 1, nodes=30, colors=1)
    selected = msm.solve(problem, 6, algorithm).selected
    assert_greedy(problem, selected, lambda step, values, gains: gains[:, 0])
    assert selected == msm.solve(problem, 6, "greedy-minimum").selected


@pytest.mark.parametrize("kind", oracles.KINDS)
def test_round_robin_and_greedy_minimum_pick_for_the_right_color(kind):
    problem = oracles.random_problem(kind, 2, nodes=40)
    turns = msm.solve(problem, 7, "greedy-round-robin").selected
    assert_greedy(problem, turns, lambda step, values, gains: gains[:, step % 3])
    neediest = msm.solve(problem, 7, "greedy-minimum").selected
    assert_greedy(problem, neediest, lambda step, values, gains: gains[:, values.argmin()])


@pytest.mark.parametrize("colors", [2, 3, 6])
@pytest.mark.parametrize("kind", NETWORK_KINDS)
@pytest.mark.parametrize(
    ("step_solver", "tolerance"),
    [
        (ColumnGeneration, 1e-7),
        (lambda: partial(multiplicative_weights, tolerance=0.01, rounds=200_000), 0.01),
    ],
    ids=["lazy LP", "MWU"],
)
def test_each_step_has_the_full_lps_value(step_solver, tolerance, kind, colors):
    problem = oracles.random_problem(kind, colors, nodes=40, colors=colors)
    lazy, solve_lp = lazy_gains(problem, 5), step_solver()
    for phi in (1, 10, 1, 10):
        picks = [problem.ids[pick] for pick in lazy.state.picks]
        mix, best = _distribution(lazy, solve_lp, phi, 5), full_lp(problem, picks, 5, phi)
        gains = mix.chances @ problem.by_color(lazy.state.gains(mix.elements))
        assert mix.chances.sum() == pytest.approx(1)
        assert (5 * gains + phi * lazy.state.values).min() == pytest.approx(mix.value)
        assert best * (1 - tolerance) <= mix.value <= best * (1 + 1e-7)
        lazy.add(int(mix.elements[mix.chances.argmax()]))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", NETWORK_KINDS)
def test_the_lp_at_phi_one_is_at_least_the_optimum(kind, seed):
    problem = oracles.random_problem(kind, seed, nodes=14)
    optimum, lazy = oracles.brute_force(problem, 3), lazy_gains(problem, 3)
    for _ in range(3):
        mix = _distribution(lazy, ColumnGeneration(), 1, 3)
        assert mix.value >= optimum - 1e-9
        lazy.add(int(mix.elements[mix.chances.argmax()]))


def test_laziness_saves_evaluations():
    problem = oracles.random_problem("centrality", 0, nodes=600)
    every_gain = 10 * len(problem.candidates) * 3
    result = msm.solve(problem, 10, "lp-greedy", repetitions=1)
    assert every_gain / 10 <= result.evaluations < every_gain / 2


def test_delta_sets_the_repetitions():
    problem = oracles.random_problem("cover", 0, nodes=40, colors=6)
    by_delta = msm.solve(problem, 8, "lp-greedy", delta=0.05)
    by_count = msm.solve(problem, 8, "lp-greedy", repetitions=4)
    assert (by_delta.selected, by_delta.evaluations) == (by_count.selected, by_count.evaluations)


@pytest.mark.parametrize("algorithm", ["lp-greedy", "lp-greedy-mwu"])
def test_preprocessing_gives_each_color_its_own_picks_first(algorithm):
    problem = oracles.random_problem("cover", 3, nodes=30)
    selected = msm.solve(problem, 8, algorithm, preprocess=2).selected
    assert_greedy(problem, selected[:6], lambda step, values, gains: gains[:, step // 2])
    with pytest.raises(msm.InputError, match="Set preprocess to 2 or less"):
        msm.solve(problem, 8, algorithm, preprocess=3)


@pytest.mark.parametrize("algorithm", ["saturate", "udwani-mwu", "lp-greedy", "auto", "exact"])
def test_fair_algorithms_serve_the_color_that_the_total_neglects(algorithm):
    worths = {"rich": [9, 8, 7, 0, 0], "poor": [0, 0, 0, 2, 1]}
    functions = {name: lambda s, row=row: sum(row[v] for v in s) for name, row in worths.items()}
    problem = msm.FairFunctions(range(5), functions)
    assert msm.solve(problem, 3, "greedy-total").values == {"rich": 24, "poor": 0}
    assert msm.solve(problem, 3, algorithm).values == {"rich": 9, "poor": 3}


@pytest.mark.parametrize("seed", range(3))
def test_frank_wolfe_comes_close_to_the_optimum(seed):
    problem = oracles.random_problem("influence", seed, nodes=14, colors=2)
    result = msm.solve(problem, 4, "frank-wolfe")
    assert result.sample_objective >= 0.85 * oracles.brute_force(problem, 4)


def test_roundings_keep_the_size_and_each_elements_chance():
    rng = np.random.default_rng(0)
    selections = [[0, 1], [0, 2], [3, 0], [2, 4], [1, 2]]
    mass = np.array([0.6, 0.4, 0.6, 0.2, 0.2])
    for rounded in (lambda: swap_round(selections, rng), lambda: pipage_round(mass, rng)):
        draws = np.array([rounded() for _ in range(4000)])
        assert draws.shape == (4000, 2) and (draws[:, 0] != draws[:, 1]).all()
        assert np.bincount(draws.ravel()) / 4000 == pytest.approx(mass, abs=0.03)


def test_degree_takes_the_best_connected_nodes():
    graph = oracles.random_graph(0, 50, degree=4)
    problem = msm.FairInfluence(msm.Network.from_networkx(graph), samples=5)
    degrees = [graph.degree(node) for node in msm.solve(problem, 5, "degree").selected]
    assert degrees == sorted(dict(graph.degree).values(), reverse=True)[:5]
