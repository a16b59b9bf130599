"""The terms that the swap search keeps, against values worked out from the table."""

import numpy as np
import pytest
from scipy.sparse import csr_array

import msm_core as msm
from msm_core.engine.search import compiling, tabu
from msm_core.engine.search.deltas import CoverDeltas, CurrentPicks, GradedDeltas, deltas_of
from msm_core.runtime.repeatable import leading
from tests import oracles


@pytest.mark.parametrize(("levels", "kind"), [(1, CoverDeltas), (4, GradedDeltas)])
@pytest.mark.parametrize("seed", range(3))
def test_the_terms_give_the_values_after_every_swap(levels, kind, seed):
    rng, (items, size, slots, colors) = np.random.default_rng(seed), (60, 12, 4, 3)
    offers = rng.integers(1, levels + 1, (items, size)) / levels * (rng.random((items, size)) < 0.3)
    weights = rng.random((items, colors)) * (rng.random((items, colors)) < 0.6)
    deltas = deltas_of(csr_array(offers), csr_array(weights))
    assert isinstance(deltas, kind)
    terms = weights.T @ offers, np.zeros((slots, colors)), np.zeros((slots, colors, size))
    current = CurrentPicks(
        np.full(slots, -1), np.full(size, -1, np.int32), np.zeros(colors), *terms
    )
    picks, slot, values, gain, loss, extra = current
    for place in [*range(slots), *rng.integers(slots, size=20).tolist()]:
        tabu.swap(deltas, current, place, int(rng.choice(np.flatnonzero(slot < 0))))
        assert values == pytest.approx(offers[:, picks[picks >= 0]].max(axis=1) @ weights)
    for place in range(slots):
        for element in np.flatnonzero(slot < 0):
            swapped = [*np.delete(picks, place), element]
            after = values + gain[:, element] - loss[place] + extra[place, :, element]
            assert after == pytest.approx(offers[:, swapped].max(axis=1) @ weights)


@pytest.mark.parametrize("count", [1, 50, 9_000, 70_000])
@pytest.mark.parametrize("filled", [0, 0.0005, 0.5])
def test_the_leading_places_are_those_of_a_stable_sort(count, filled):
    rng = np.random.default_rng(0)
    scores = rng.integers(-5, 99, 60_000) * (rng.random(60_000) < filled)
    assert np.array_equal(leading(scores, count), np.argsort(-scores, kind="stable")[:count])


@pytest.mark.parametrize("kind", ["centrality", "influence"])
def test_the_second_process_compiles_what_a_solve_needs(kind):
    msm.solve(oracles.random_problem(kind, 0, nodes=60, colors=4), 5, effort=0.05)
    needed = [*tabu.tabu.signatures], [*tabu.swap.signatures]
    compiling.search_once(graded=kind == "centrality")
    assert (tabu.tabu.signatures, tabu.swap.signatures) == needed
