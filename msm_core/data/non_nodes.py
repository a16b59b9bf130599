"""Rows of a table that are no nodes: labels under the header, totals and footnotes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile

import numpy as np
import pyarrow.compute as pc

from msm_core.data.naming import words
from msm_core.data.report import FileReport, ReadReport, shown
from msm_core.data.text_column import TextColumn, matching, nonblank, strings
from msm_core.data.totals import TOTAL, outweighing, sums_of_others
from msm_core.data.values import NO_VALUE, NUMBER, are_numbers, is_number
from msm_core.runtime.errors import listing

_NOTE = re.compile(
    r"(?is)(data )?(sources?|(foot)?notes?|quelle|hinweis|fuente|fonte|bron|nota)"
    r"( ?\d*\s*:( .*)?|s)|([*©†]|copyright ).* .*|[-_=]{3,}"
)
_MOST_LABELS = 3
"""The rows under a header that may hold labels: a name, a breakdown and a unit."""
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

    def others(self) -> list[TextColumn]:
        return [column for i, column in enumerate(self.columns) if i != self.key]

    def cells(self, row: int) -> list[str]:
        return [column.at(row) for column in self.columns]


def non_nodes(
    rows: Candidates, target: int | None, file: FileReport, report: ReadReport
) -> np.ndarray:
    """Marks and reports them. A table of edges has a `target` column, and a node table none."""
    found = np.zeros(len(rows.lines), bool)
    if rows.linked.all() or not rows.linked.any():
        return found
    ids = rows.columns[rows.key]
    kinds = {
        "labels": list(takewhile(partial(_is_labels, rows), range(min(_MOST_LABELS, len(found))))),
        "a footnote": _footnotes(rows),
    }
    free = np.setdiff1d(np.flatnonzero(~rows.linked), kinds["labels"] + kinds["a footnote"]).astype(
        int
    )
    kinds["totals"] = _totals(rows, free, target).tolist()
    rest = np.setdiff1d(free, kinds["totals"])
    for row in outweighing(rows.others(), rows.linked, rest)[:1] if target is None else ():
        if ids.at(row) not in report.options.keep_rows:
            report.warnings.append(
                f"{shown(ids.at(row))} on line {rows.lines[row]} of {file.name!r} has no edge, and "
                "counts as large as those of all nodes with edges. If it is a total, delete it."
            )
    for kind, chosen in kinds.items():
        if chosen := [row for row in chosen if ids.at(row) not in report.options.keep_rows]:
            found[chosen] = True
            names = [ids.at(row) or max(rows.cells(row), key=len) for row in chosen]
            report.left_out += filter(None, map(ids.at, chosen))
            report.warnings.append(
                f"Left out of {file.name!r} as {kind}: {listing(names, 3)} (line "
                f"{rows.lines[chosen[0]]}). If that is wrong, keep it (--keep-row, keep_rows=)."
            )
    return found


def _totals(rows: Candidates, free: np.ndarray, target: int | None) -> np.ndarray:
    """Those of the rows `free` that are called so, or in a node table have the counts of one."""

    def match(column: int, pattern: str) -> np.ndarray:
        return matching(rows.columns[column].values.take(rows.columns[column].codes[free]), pattern)

    called = match(0, TOTAL) | match(rows.key, TOTAL)
    if target is not None:
        return free[called & match(target, f"({NUMBER})?")] if called.any() else free[:0]
    return np.union1d(
        free[called], sums_of_others(rows.others(), rows.linked, free) if len(free) else free
    )


def _is_labels(rows: Candidates, row: int) -> bool:
    """Whether a row at the top has words that no node has, above numbers or coded ids."""
    cells = rows.cells(row)
    if rows.linked[row] or not any(rows.headings) or sum(map(bool, cells)) < 2:
        return False
    nodes = np.flatnonzero(rows.linked)[:_SAMPLE]
    below = [column[nodes] for column in rows.columns]
    filled = [i for i, cell in enumerate(cells) if cell]
    values = [column.values.filter(column.used() & nonblank(column.values)) for column in below]
    ids, own = values[rows.key], cells[rows.key]
    codes = pc.replace_substring_regex(ids, "[0-9]+", "0").to_pylist()
    coded_alike = re.search("[0-9]", own) and re.sub("[0-9]+", "0", own) in codes
    if coded_alike or any(map(is_number, cells)):
        return False
    wordless = matching(strings(cells), rf"{NO_VALUE}|\PL*")
    over_numbers = {
        cells[i] for i in filled if i != rows.key and not wordless[i] and are_numbers(values[i])
    }
    if any(below[i].holds(cells[i]).any() for i in filled):
        return len(over_numbers) > 1
    phrased = any(
        " " in cells[i] or {*words(cells[i])} & {*words(rows.headings[i] or "")} for i in filled
    )
    return bool(over_numbers) or (phrased and len(ids) > 2 and all("0" in code for code in codes))


def _footnotes(rows: Candidates) -> list[int]:
    """The sentences under the last row that an edge needs."""
    count, lines = len(rows.lines), rows.lines
    ids = rows.columns[rows.key][:_SAMPLE][rows.linked[:_SAMPLE]]
    longest = max((len(ids.at(row).split()) for row in range(len(ids.codes))), default=1)
    # Among codes, words with no value beside them are no id.
    coded = len(rows.columns) > 1 and matching(ids.values.take(ids.codes), ".*[0-9].*").all()
    found, apart = list[int](), False
    for row in range(max(count - int(np.argmax(rows.linked[::-1])), count - MOST_NOTES), count):
        apart |= lines[row] - lines[row - 1] > lines[1] - lines[0]
        if cells := list(filter(None, rows.cells(row))):
            # A comma cuts a sentence that has no quotes around it.
            sentence = len(cells) == 1 or (cells[-1].endswith(".") and " " in cells[0])
            likely = apart or (len(cells) == 1 and (coded or cells[0].endswith(".")))
            long = len(" ".join(cells).split()) > longest * len(cells) + (0 if likely else 3)
            if _NOTE.fullmatch(cells[0]) or (sentence and long):
                found, apart = [*found, row], True
    return found
