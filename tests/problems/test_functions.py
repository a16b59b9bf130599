"""A caller's own functions: what they cost, and scales that strain the LP."""

import highspy
import numpy as np
import pytest

import msm_core as msm
from tests import oracles


def coverage_functions(rng, size, colors):
    """Weighted covers in tenths, which round badly, on scales from 1e-9 to 1e9."""
    covers = rng.random((colors, size, 8)) < rng.choice([0.15, 0.4])
    worths, scales = rng.choice([0.1, 0.2, 0.3, 0.7], (colors, 8)), rng.integers(-9, 10, colors)
    offsets = rng.choice([0, 0, 1e3], colors)

    def function(color):
        def value(chosen):
            covered = covers[color, list(chosen)].any(axis=0)
            return 10.0 ** scales[color] * (offsets[color] + sum(worths[color][covered].tolist()))

        return value

    return {f"c{color}": function(color) for color in range(colors)}


@pytest.mark.parametrize(("algorithm", "seeds"), [("lp-greedy", 120), ("auto", 30)])
def test_colors_of_very_unlike_scale_are_solved(algorithm, seeds):
    for seed in range(seeds):
        rng = np.random.default_rng(seed)
        size, colors, budget = int(rng.integers(5, 10)), int(rng.integers(2, 6)), 1 + seed % 4
        problem = msm.FairFunctions(range(size), coverage_functions(rng, size, colors))
        result = msm.solve(problem, budget, algorithm)
        assert len(set(result.selected)) == budget
        if algorithm == "auto":
            assert result.upper_bound >= oracles.brute_force(problem, budget) * (1 - 1e-6)


@pytest.mark.parametrize("algorithm", msm.algorithms("functions"))
def test_evaluations_are_the_calls_that_were_made(algorithm):
    calls = []

    def counted(step):
        return lambda chosen: calls.append(step) or len({v // step for v in chosen}) ** 0.5

    problem = msm.FairFunctions(range(9), {"halves": counted(2), "thirds": counted(3)})
    options = {"rounds": 3} if algorithm == "udwani-mwu" else {}
    first = msm.solve(problem, 3, algorithm, forced=["4"], **options)
    assert first.evaluations == len(calls)
    assert (
        msm.solve(problem, 3, algorithm, forced=["4"], **options).evaluations == first.evaluations
    )


def test_a_caller_can_use_highs_on_two_threads_before_and_after():
    def own_model():
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 2)
        highs.addVar(0, 1)
        return highs.run()

    highspy.Highs.resetGlobalScheduler(True)
    assert own_model() == highspy.HighsStatus.kOk
    assert len(msm.solve(oracles.random_problem("functions", 0), 3, "lp-greedy").selected) == 3
    assert own_model() == highspy.HighsStatus.kOk
