"""A solution of the LP relaxation, as the other steps read it."""

from typing import NamedTuple

import numpy as np

from msm_core.engine.lp.cuts import Optimum
from msm_core.runtime.repeatable import leading


class Fractional(NamedTuple):
    """Its arrays have an entry for each of `elements`. None changes, so threads can share it."""

    elements: np.ndarray
    mass: np.ndarray
    """How much of each is picked: a moving average of the LP's optima."""
    rounds: int
    """How many optima are in that average."""
    optimum: Optimum
    """The one with the least bound."""
    slopes: np.ndarray | None
    """Where a pass of gains is costly, those of the last one, with a row for each color."""

    def contenders(self, value: float, budget: int) -> np.ndarray:
        """The places of the elements that a selection with this value can have, likeliest first.

        This is reduced-cost fixing: taking an element in place of the `budget`-th best lowers the
        bound by the difference of their scores.
        """
        scores = self.optimum.scores
        last = scores[leading(scores, budget)[-1]]
        places = np.flatnonzero(self.optimum.bound - (last - scores) >= value * (1 - 1e-9))
        return places[np.lexsort((-self.mass[places], -scores[places]))]
