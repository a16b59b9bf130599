"""Which rows of a table of counts are the totals of other rows."""

import numpy as np

from msm_core.data.text_column import TextColumn
from msm_core.data.values import are_numbers

TOTAL = r"(?i)(grand |sub ?)?totals?:?|sum:?|summe|(ins)?gesamt|totale|totaal"
_ROUNDING = 0.002
"""The share by which a total may miss its sum, since statistics offices round each count."""
_FEWEST_PARTS = 4
"""Among fewer nodes, one may well be as large as the others together."""


def sums_of_others(columns: list[TextColumn], linked: np.ndarray, free: np.ndarray) -> np.ndarray:
    """Those of the rows `free` whose counts are the sum of other rows. `linked` rows have edges."""
    numeric = [column for column in columns if are_numbers(column.values)]
    # The file's decimal mark is not settled yet, and a sum fits in the right reading only.
    for thousands in (",.", "") if numeric else ():
        counts = np.nan_to_num(np.array([column.numbers(thousands) for column in numeric]))
        if len(found := _totals(counts, linked, free)):
            return found
    return free[:0]


def outweighing(columns: list[TextColumn], linked: np.ndarray, free: np.ndarray) -> np.ndarray:
    """Those of the rows `free` that in most columns are near the sum of the `linked`, or above."""
    numeric = [column for column in columns if are_numbers(column.values)] if len(free) else []
    if not numeric or np.count_nonzero(linked) < _FEWEST_PARTS:
        return free[:0]
    counts = np.nan_to_num(np.array([column.numbers(",.") for column in numeric]))
    sums = counts[:, linked].sum(axis=1, keepdims=True)
    large = (counts[:, free] > 0.9 * sums) & (
        counts[:, free] > 2 * counts[:, linked].max(axis=1, keepdims=True)
    )
    return free[(large & (sums > 10)).mean(axis=0) >= 0.5]


def _totals(counts: np.ndarray, linked: np.ndarray, free: np.ndarray) -> np.ndarray:
    """`counts` has a row for each column of the table."""
    own, tallies = counts[:, free], np.array([counts, counts != 0])
    whole = _fit(own, *(tallies.sum(axis=2, keepdims=True) - tallies[:, :, free]))
    whole |= _fit(own, *tallies[:, :, linked].sum(axis=2, keepdims=True))
    # Subtotals stand all above their parts, or all below them.
    parts, running = free[~whole], np.cumsum(tallies * linked, axis=2)
    above = np.diff(running[:, :, np.append(parts, -1)], axis=2)
    below = np.diff(running[:, :, parts], axis=2, prepend=0)
    for sums, terms in (above, below) if len(parts) else ():
        fitting = _fit(own[:, ~whole], sums, np.maximum(terms, 2))
        if (
            fitting.all()
            and _fit(own[:, ~whole], sums, terms).any()
            and len(parts) + whole.any() > 1
        ):
            return free
    return free[whole]


def _fit(own: np.ndarray, sums: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """Which rows equal these sums of so many terms. Medians and coordinates add up to nothing.

    One small sum fits by chance, as when a column holds the codes 1, 1 and 2.
    """
    equal = (own > 0) & (terms > 1) & (abs(own - sums) <= _ROUNDING * own)
    telling = (equal & ((terms > 2) | (own >= 100)) & (own > 10)).any(axis=0)
    return (equal.sum(axis=0) > 1) | (telling & ((own == sums).any(axis=0) | (len(own) == 1)))
