"""Ids that stand in several rows, and the column that tells those rows apart."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from msm_core.data.naming import words
from msm_core.data.text_column import TextColumn

_PLACES = {"village", "vill", "hamlet", "community", "school", "classroom"}
_OCCASIONS = {
    "wave",
    "round",
    "event",
    "repeat",
    "time",
    "date",
    "year",
    "layer",
    "relation",
    "type",
}


def is_place(name: str) -> bool:
    """Whether the name is that of a unit in which surveys number people anew."""
    return not _PLACES.isdisjoint(words(name))


def counts_anew(cells: Sequence[str]) -> bool:
    """Whether the cells are rising numbers that start again from the same one."""
    steps = pairwise(map(int, cells)) if all(re.fullmatch("[0-9]{1,9}", c) for c in cells) else ()
    return {str(b) for a, b in steps if b <= a} == {cells[0]} and 2 * cells.count(cells[0]) < len(
        cells
    )


def _pairs(ids: np.ndarray, column: TextColumn) -> np.ndarray:
    return np.unique(ids.astype(np.int64) * len(column.values) + column.codes)


def telling_column(ids: np.ndarray, columns: Mapping[str, TextColumn]) -> str | None:
    """The column that makes every row distinct together with the id, with the fewest values."""
    if len(ids) - len(np.unique(ids)) < 2:
        return None
    sizes = {name: int(column.used().sum()) for name, column in columns.items()}
    telling = (
        name
        for name in sizes
        if sizes[name] < len(ids) and len(_pairs(ids, columns[name])) == len(ids)
    )
    return min(telling, key=lambda name: (not is_place(name), sizes[name]), default=None)


def restarting_column(ids: np.ndarray, columns: Mapping[str, TextColumn], once: bool) -> str | None:
    """The column under whose values the ids start again. With `once`, a person has one row."""
    names = list(filter(is_place, columns))
    if once and (name := telling_column(ids, columns)):
        # Under any name, its values come in blocks. The waves of a panel have the same people.
        blocks = np.count_nonzero(np.diff(columns[name].codes)) < columns[name].used().sum()
        names += [name] if blocks and _OCCASIONS.isdisjoint(words(name)) else []
    return next((name for name in names if _restart_in(ids, columns[name])), None)


def _restart_in(ids: np.ndarray, column: TextColumn) -> bool:
    """Whether most ids outside the column's largest group stand in another of its groups too."""
    pairs = _pairs(ids, column)
    outside = len(pairs) - np.bincount(pairs % len(column.values)).max()
    repeats = len(pairs) - len(np.unique(ids))
    return bool(repeats > 1 and 2 * repeats > outside)
