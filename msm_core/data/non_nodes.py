"""Rows of a table that are no nodes: labels under the header, totals and footnotes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from msm_core.data.naming import words
from msm_core.data.report import FileReport, ReadReport
from msm_core.data.text_column import TextColumn, matching, nonblank, strings
from msm_core.data.totals import TOTAL, sums_of_others
from msm_core.data.values import NO_VALUE, are_numbers, is_number
from msm_core.runtime.errors import listing

_NOTE = re.compile(
    r"(?is)(data )?(sources?|(foot)?notes?|quelle|hinweis|fuente|fonte|bron|nota)( ?\d*\s*:.*|s)"
    r"|([*©†]|copyright ).* .*"
)
MOST_NOTES = 50
"""The rows at the end of a table that are looked at. No table has more lines of footnotes."""
_SAMPLE = 400
"""The rows that show what a column usually holds, as many as the layout is judged by."""


@dataclass
class Candidates:
    """A table's rows. `key` is the column of ids, and `linked` marks the rows that edges need."""

    columns: list[TextColumn]
    headings: Sequence[str | None]
    key: int
    linked: np.ndarray
    lines: np.ndarray

    def cells(self, row: int) -> list[str]:
        return [column.at(row) for column in self.columns]


def non_nodes(
    rows: Candidates, edgeless: np.ndarray, sums: bool, file: FileReport, report: ReadReport
) -> np.ndarray:
    """Marks and reports them. An `edgeless` row is a total by name, or with `sums` by counts."""
    found = np.zeros(len(rows.lines), bool)
    if rows.linked.all() or not rows.linked.any():
        return found
    ids = rows.columns[rows.key]
    kinds = {"labels": [0] if _is_labels(rows) else [], "a footnote": _footnotes(rows)}
    found[kinds["labels"] + kinds["a footnote"]] = True
    free = np.flatnonzero(edgeless & ~rows.linked & ~found)
    totals = free[matching(ids.values.take(ids.codes[free]), TOTAL)]
    if sums and len(free):
        counts = [column for column in rows.columns if column is not ids]
        totals = np.union1d(totals, sums_of_others(counts, rows.linked, free))
    kinds["totals"], found[:] = totals.tolist(), False
    for kind, chosen in kinds.items():
        if chosen := [row for row in chosen if ids.at(row) not in report.options.keep_rows]:
            found[chosen] = True
            names = [ids.at(row) or max(rows.cells(row), key=len) for row in chosen]
            report.left_out += filter(None, map(ids.at, chosen))
            report.warnings.append(
                f"Left out of {file.name!r} as {kind}: {listing(names, 3)} (line "
                f"{rows.lines[chosen[0]]}). If that is a node, keep it (--keep-row, keep_rows=)."
            )
    return found


def _is_labels(rows: Candidates) -> bool:
    """Whether the first row has words that no other row has, above numbers or coded ids."""
    cells = rows.cells(0)
    if rows.linked[0] or not any(rows.headings) or sum(map(bool, cells)) < 2:
        return False
    below = [column[1:_SAMPLE] for column in rows.columns]
    filled = [i for i, cell in enumerate(cells) if cell]
    if any(is_number(cells[i]) or below[i].holds(cells[i]).any() for i in filled):
        return False
    values = [column.values.filter(column.used() & nonblank(column.values)) for column in below]
    ids, own = values[rows.key], cells[rows.key]
    if (
        re.search("[0-9]", own)
        and re.sub("[0-9]+", "", own) in pc.replace_substring_regex(ids, "[0-9]+", "").to_pylist()
    ):
        return False
    missing = matching(strings(cells), f"{NO_VALUE}|\\PL*")
    if any(i != rows.key and not missing[i] and are_numbers(values[i]) for i in filled):
        return True
    wordy = any(
        " " in cells[i] or {*words(cells[i])} & {*words(rows.headings[i] or "")} for i in filled
    )
    return wordy and len(ids) > 2 and bool(matching(ids, ".*[0-9].*").all())


def _footnotes(rows: Candidates) -> list[int]:
    """The sentences under the last row that an edge needs."""
    count, lines = len(rows.lines), rows.lines
    ids = rows.columns[rows.key][:_SAMPLE][rows.linked[:_SAMPLE]]
    longest = max((len(ids.at(row).split()) for row in range(len(ids.codes))), default=1)
    found, apart = list[int](), False
    for row in range(max(count - int(np.argmax(rows.linked[::-1])), count - MOST_NOTES), count):
        apart |= lines[row] - lines[row - 1] > lines[1] - lines[0]
        if cells := list(filter(None, rows.cells(row))):
            # A comma cuts a sentence that has no quotes around it.
            sentence = len(cells) == 1 or (cells[-1].endswith(".") and " " in cells[0])
            long = len(" ".join(cells).split()) > (longest if apart else longest + 3)
            if _NOTE.fullmatch(cells[0]) or (sentence and long):
                found, apart = [*found, row], True
    return found
