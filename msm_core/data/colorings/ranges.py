"""Groups made from ranges of a numeric column. A value that is no number is in no group."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from msm_core.data.values import column_numbers, parse_numbers
from msm_core.runtime.checks import whole_number
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import check_colors


def is_numeric(column: pd.Categorical) -> bool:
    """Whether most of the column's distinct values are numbers, judged from up to 1,000."""
    values = column.categories[:: len(column.categories) // 1000 + 1].tolist()
    return 2 * int(np.isfinite(parse_numbers(values)).sum()) > len(values)


def binned(column: pd.Categorical, bins: int, equal_width: bool = False) -> pd.Categorical:
    """Up to `bins` ranges with about equally many nodes, or equally wide."""
    bins = whole_number(bins, "number of ranges", 2)
    check_colors(bins, "The number of ranges")
    numbers = _numbers(column)
    known = np.sort(numbers[np.isfinite(numbers)])
    if equal_width:
        return _ranges(numbers, np.linspace(known[0], known[-1], bins + 1)[1:-1])
    # A cut can only fall where the value changes; each takes the nearest such place.
    changes = np.flatnonzero(np.diff(known)) + 1
    if not len(changes):
        return _ranges(numbers, np.empty(0))
    wanted = np.arange(1, bins) * len(known) / bins
    return _ranges(numbers, known[[changes[np.abs(changes - at).argmin()] for at in wanted]])


def cut(column: pd.Categorical, starts: Sequence[float]) -> pd.Categorical:
    """Ranges of which a new one begins at each of `starts`, such as 18 and 65."""
    if not len(starts) or not np.isfinite(starts).all():
        raise InputError("Give the numbers at which a new range starts, such as 18; 65.")
    check_colors(len(starts) + 1, "The list of ranges")
    return _ranges(_numbers(column), np.array(starts, float))


def _numbers(column: pd.Categorical) -> np.ndarray:
    numbers = column_numbers(column)
    if not np.isfinite(numbers).any():
        raise InputError("The column holds no numbers.")
    return numbers


def _ranges(numbers: np.ndarray, starts: np.ndarray) -> pd.Categorical:
    """Each range that has nodes is named after its least and its greatest value."""
    known = np.isfinite(numbers)
    ranges = pd.Series(numbers[known]).groupby(
        np.searchsorted(np.sort(starts), numbers[known], "right")
    )
    ends = ranges.agg(["min", "max"]).to_numpy()
    digits = next(d for d in range(4, 18) if _told_apart(ends, d))
    names = [" to ".join(dict.fromkeys(_text(end, digits) for end in row)) for row in ends]
    codes = np.full(len(numbers), -1)
    codes[known] = ranges.ngroup()
    return pd.Categorical.from_codes(codes, names)


def _told_apart(ends: np.ndarray, digits: int) -> bool:
    return len({_text(end, digits) for end in ends.flat}) == len(np.unique(ends))


def _text(number: float, digits: int) -> str:
    return (
        str(int(number)) if number.is_integer() and abs(number) < 1e15 else f"{number:.{digits}g}"
    )
