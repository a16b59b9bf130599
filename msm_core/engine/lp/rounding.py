"""Swap rounding (Chekuri, Vondrák and Zenklusen 2010) under a cardinality constraint."""

from collections.abc import Sequence

import numpy as np


def swap_round(selections: Sequence[Sequence[int]], rng: np.random.Generator) -> list[int]:
    """One selection that has each element as often as these selections of equal size do."""
    merged = list(selections[0])
    for weight, selection in enumerate(selections[1:], start=1):
        ours, theirs = set(merged), set(selection)
        leaving = [place for place, element in enumerate(merged) if element not in theirs]
        coming = [element for element in selection if element not in ours]
        for place, element in zip(leaving, coming, strict=True):
            if rng.random() < 1 / (weight + 1):
                merged[place] = element
    return merged


def pipage_round(mass: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The same rounding for a fractional selection: pairs trade mass until all of it is whole."""
    mass = mass.copy()
    held, *others = np.flatnonzero(mass > 0)
    for other in others:
        together = mass[held] + mass[other]
        high = min(together, 1.0)
        low = together - high
        if high > low and rng.random() < (mass[held] - low) / (high - low):
            held, other = other, held
        mass[held], mass[other] = low, high
        held = other if together < 1 else held
    return np.flatnonzero(mass > 0.5)
