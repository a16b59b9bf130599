"""Cells that name any number of nodes, such as `Ben; Cleo`, `[3, 7]`, `NA` or nothing."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.node_values import PLACEHOLDERS
from msm_core.data.text_column import (
    SPACES,
    TextColumn,
    matching,
    nonblank,
    positions,
    strings,
    whole_numbers,
)
from msm_core.readers.file_limits import check_size_so_far
from msm_core.readers.tables.cells import runs

_SEPARATORS = ";|,\n"
# These stand inside names too, so they count only between ids.
_LOOSE_SEPARATORS = (" and ", " & ", " / ", " ", "\xa0")
_BRACKETS = r"(?s)^(?:\[(.*)\]|\{(.*)\}|c?\((.*)\))$"
_NOBODY = PLACEHOLDERS | {".", "nobody", "no one", "character(0)", "set()"}


class Names:
    """Cuts cells into names. `ids` are the nodes that have a row, and so are known to be whole."""

    def __init__(self, ids: pa.Array) -> None:
        self.ids = ids = whole_numbers(ids.filter(nonblank(ids)))
        marks = [*_SEPARATORS, *_LOOSE_SEPARATORS, *"'(["]
        self._free = {mark for mark in marks if not _occurs(mark, ids)}
        digits = ids.filter(matching(ids, "[0-9]{1,15}"))
        self.numeric = 0 < len(digits) >= 0.9 * len(ids)
        self._range = pc.min_max(digits.cast(pa.int64())).as_py()

    def known(self, names: pa.Array) -> np.ndarray:
        return positions(names, self.ids) >= 0

    def coded_alike(self, names: pa.Array) -> np.ndarray:
        """Which names differ from some id in their digits only, as p17 does from p3."""
        ours, theirs = (
            pc.replace_substring_regex(each, "[0-9]+", "0") for each in (self.ids, names)
        )
        return (positions(theirs, ours) >= 0) & matching(names, ".*[0-9].*")

    def in_column(self, column: TextColumn) -> tuple[np.ndarray, TextColumn]:
        """Each name in the column, and the row that it stands in."""
        lists = self._lists(whole_numbers(self._without_blanks(column.values)))
        names = pc.utf8_trim(lists.flatten(), SPACES + "'\"" * ("'" in self._free))
        names = self._without_blanks(names)
        starts = np.append(0, np.cumsum(nonblank(names)))[lists.offsets.to_numpy()]
        counts = np.diff(starts)[column.codes]
        check_size_so_far(edges=counts.sum())
        rows, places = runs(starts[column.codes], counts)
        return rows, TextColumn.of(names.filter(nonblank(names)))[places]

    def are_codes(self, names: pa.Array) -> np.ndarray:
        """Which are a survey's codes for no answer: 0, -9 or 999, outside the range of the ids."""
        codes = matching(names, "-[0-9]{1,4}|0|9{2,9}|7{5}|8{5}") & self.numeric
        if codes.any():
            numbers = names.filter(codes).cast(pa.int64()).to_numpy()
            codes[codes] = (numbers < self._range["min"]) | (numbers > self._range["max"])
        return codes & ~self.known(names)

    def _without_blanks(self, names: pa.Array) -> pa.Array:
        blank = positions(pc.utf8_lower(names), strings(_NOBODY)) >= 0
        return pc.if_else(blank & ~self.known(names), "", names) if blank.any() else names

    def _lists(self, cells: pa.Array) -> pa.Array:
        if {"(", "["} <= self._free and matching(cells, r"c?[\[({].*").any():
            cells = pc.replace_substring_regex(cells, _BRACKETS, r"\1\2\3")
        marks = [mark for mark in _SEPARATORS if mark in self._free and _occurs(mark, cells)]
        for mark in _LOOSE_SEPARATORS:
            if mark in self._free and self._parts_are_ids(cells, mark, marks):
                marks.append(mark)
        # No cell of a text file holds a zero byte.
        for mark in marks:
            cells = pc.replace_substring(cells, mark, "\0")
        if len(marks) > 1:
            cells = pc.replace_substring_regex(cells, r"\x00+", "\0")
        check_size_so_far(edges=pc.sum(pc.count_substring(cells, "\0")).as_py() or 0)
        return pc.split_pattern(cells, "\0")

    def _parts_are_ids(self, cells: pa.Array, mark: str, others: list[str]) -> bool:
        """Whether the pieces that still hold the mark, after cutting at the others, are lists."""
        pattern = "|".join(rf"\s*{re.escape(other)}\s*" for other in others) or r"\x00"
        pieces = pc.split_pattern_regex(
            cells.filter(pc.match_substring(cells, mark))[:1000], pattern
        ).flatten()
        parts = pc.split_pattern(pieces.filter(pc.match_substring(pieces, mark)), mark).flatten()
        parts = parts.filter(nonblank(parts))
        return len(parts) > 0 and (self.known(parts) | self.coded_alike(parts)).mean() > 0.7


def _occurs(mark: str, cells: pa.Array) -> bool:
    return bool(pc.any(pc.match_substring(cells, mark)).as_py())
