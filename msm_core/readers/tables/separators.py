"""Which character separates the cells."""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from msm_core.data.values import is_number
from msm_core.readers.tables.column_names import endpoint_columns, heads_a_survey

NO_SEPARATOR = "\0"
_DELIMITERS = "\t;|,"
_MOST_TITLES = 20
_MOST_ROWS = 100

Cut = Callable[[str], list[list[str]]]


class _Fit(NamedTuple):
    """How well a separator explains the rows; the greater, the better."""

    named: bool
    share: float
    regularity: float
    whole_quotes: bool = True


def guess_separator(cut: Cut) -> str:
    """`cut` gives the first rows under a separator, without the blank ones and the comments."""
    rows = {separator: cut(separator)[:_MOST_ROWS] for separator in _DELIMITERS + " "}
    fits = {separator: _fit(rows[separator], separator) for separator in _DELIMITERS}
    best = max(fits, key=fits.__getitem__)
    fit, spaces = fits[best], _fit(rows[" "], " ")
    if fit.share < 0.5 and not fit.named:
        return " " if spaces.share > fit.share or not fit.share else best
    aligned = fit.regularity < spaces.regularity == 1
    if best == "\t" and (aligned or _glued(rows["\t"], rows[" "], spaces.regularity == 1)):
        return " "
    if best == "," and not fit.named and _decimal_commas(rows[" "]):
        return " "
    return best


def _fit(rows: list[list[str]], separator: str) -> _Fit:
    rows = [row for row in rows if len(row) > 1 or not row[0].startswith(("#", "%", "//"))]
    first = next((i for i, row in enumerate(rows) if len(row) > 1), None)
    if first is None:
        return _Fit(False, 0, 0)
    named = any(endpoint_columns(row) or heads_a_survey(row) for row in rows[first : first + 3])
    below = {cell for row in rows[first:] for cell in row}
    titles = not any(_is_data(row[0], below) for row in rows[:first])
    if separator != " " and first <= _MOST_TITLES and (named or (titles and len(rows) > first + 1)):
        rows = rows[first:]
    sizes = Counter(len(row) for row in rows if len(row) > 1)
    # A header is only worth something if the rows under it are cut as well.
    share = sizes.total() / len(rows)
    # A separator that stands inside quotes cuts them apart.
    whole = not any('"' in cell for row in rows for cell in row)
    return _Fit(named and share > 0.5, round(share, 1), max(sizes.values()) / len(rows), whole)


def _is_data(line: str, cells: set[str]) -> bool:
    """Whether a line without the separator is an edge that is cut by spaces."""
    words = line.split()
    return len(words) > 1 and (set(words[:2]) <= cells or all(map(is_number, words)))


def _glued(by_tab: list[list[str]], by_space: list[list[str]], regular: bool) -> bool:
    """Whether cutting at tabs alone leaves an id together with the next id, or with a weight."""

    def linked(rows: list[list[str]]) -> int:
        return len({row[0] for row in rows} & {row[1] for row in rows if len(row) > 1})

    body = by_space[1:] or by_space
    if not any(" " in cell for row in by_tab for cell in row[:2]):
        return False
    if all(is_number(cell) for row in body for cell in row):
        return (regular and all(" " in row[0] for row in by_tab)) or not any(
            len(row) > 1 and " " in row[0] and " " in row[1] for row in by_tab
        )
    weighted = all(is_number(cell) for row in body for cell in row[2:])
    return weighted and linked(by_space) > 2 * linked(by_tab)


def _decimal_commas(rows: list[list[str]]) -> bool:
    """Whether the only commas are those of `a b 0,5`."""
    commas = [(i, cell) for row in rows[1:] or rows for i, cell in enumerate(row) if "," in cell]
    return bool(commas) and all(
        i >= 2 and re.fullmatch(r"-?[0-9]+,[0-9]+%?", cell) for i, cell in commas
    )
