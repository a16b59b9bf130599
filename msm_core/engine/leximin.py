"""The leximin order: a higher least value wins, then a higher next one, and so on."""

import numpy as np

from msm_core.problems.instance import State

TIE = 1e-11
"""Values within this share of each other are equal. Sums in another order differ by less."""


def fairer(values: np.ndarray, than: np.ndarray) -> bool:
    ours, theirs = np.sort(values), np.sort(than)
    differing = np.flatnonzero(np.abs(ours - theirs) > TIE * theirs)
    return bool(len(differing) and ours[differing[0]] > theirs[differing[0]])


def fairest(*states: State) -> State:
    """The first of the states that none is fairer than."""
    best = states[0]
    for state in states[1:]:
        if fairer(state.values, best.values):
            best = state
    return best
