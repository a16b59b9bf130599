"""Tallies that are updated from one another, against a count set by set."""

import numpy as np

from msm_core.problems.cascades.rooted_sets import Sets
from msm_core.problems.influence.passes import WHOLE, WeightedSets

NODES, LIMIT, LARGE = 9, 4, np.array([1.5, 3.0])


def test_a_tally_does_not_depend_on_those_before_it():
    rng = np.random.default_rng(0)

    def piece():
        sets = [rng.choice(NODES, rng.integers(1, 7), replace=False) for _ in range(40)]
        starts = np.cumsum([0, *map(len, sets)]).astype("u4")
        return Sets(starts, np.concatenate(sets).astype("u4"), 1.0 * rng.integers(1, 4, 40))

    sets = [[piece() for _ in range(3)] for _ in LARGE]
    weighted = WeightedSets(sets, NODES, LIMIT, LARGE)
    for _ in range(10):
        mass = rng.choice([0, 0, 0, WHOLE // 4, WHOLE // 2, WHOLE], NODES).astype("u2")
        tally = weighted.tally(mass)
        gains, missed = np.zeros_like(tally.gains), np.zeros_like(tally.missed)
        for color, own in enumerate(sets):
            for starts, members, copies in own:
                for nodes, weight in zip(np.split(members, starts[1:-1]), copies, strict=True):
                    if mass[nodes].sum() < WHOLE:
                        weight *= LARGE[color] if len(nodes) > LIMIT else 1
                        gains[color, nodes] += weight
                        missed[color, len(nodes)] += weight
        assert np.array_equal(tally.gains, gains) and np.array_equal(tally.missed, missed)
