"""The search for the highest bounds, against a reading of them all."""

import numpy as np
import pytest

from msm_core.engine.greedy.gain_blocks import CLOSED, FRESH, STALE, GainBlocks


@pytest.mark.parametrize("colors", [1, 2, 7])
@pytest.mark.parametrize("size", [1, 17, 600])
def test_leaders_are_those_of_a_full_sort_while_bounds_fall(size, colors):
    """Whole numbers make many ties, which go to the first element."""
    rng = np.random.default_rng([size, colors])
    bounds = rng.geometric(0.1, (size, colors)).astype(float)
    status = np.full(size, STALE, np.int8)
    blocks = GainBlocks(bounds)
    for _ in range(400):
        weights = rng.integers(3, size=colors).astype(float)
        caps = rng.choice([0, 5, np.inf], colors)
        floor, most = float(rng.choice([0, 0, 9])), int(rng.choice([1, 4, 1000]))
        scores = np.minimum(bounds, caps) @ weights
        ranked = [v for v in np.argsort(-scores, kind="stable") if status[v] and scores[v] > floor]
        best = next((v for v in ranked if status[v] == FRESH), -1)
        ahead = ranked[: ranked.index(best)] if best >= 0 else ranked

        found = blocks.leaders(bounds, status, weights, caps, (-1, floor), most)
        assert sorted(found.stale) == sorted(ahead[:most])
        assert found.score == (scores[found.best] if found.best >= 0 else floor)
        assert found.best == best or len(found.stale) == most

        bounds -= (bounds > 0) & (rng.random(bounds.shape) < 0.03)
        drawn = rng.choice([CLOSED, STALE, FRESH], size, p=[0.001, 0.979, 0.02])
        status[status != CLOSED] = drawn[status != CLOSED]
        blocks = blocks.copy()
