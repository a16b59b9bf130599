"""Whether `1,250` is 1.25 or 1250: the one rule for the decimal mark of a file.

Most numbers can be read in one way only, as `0,5`, `1,250.5` and `1 200` can. For the others, each
column gets its *thousands*: the signs that part thousands in it, or `UNSETTLED`.
"""

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data import node_values
from msm_core.data.raw_network import RawNetwork, TextCells
from msm_core.data.read_options import DECIMALS
from msm_core.data.report import FileReport, ReadReport, shown
from msm_core.data.text_column import TextColumn, matching, positions, strings
from msm_core.data.values import (
    GROUPED,
    TWO_WAYS,
    are_numbers,
    category_texts,
    narrowed,
    parse_numbers,
    without_thousands,
)
from msm_core.runtime.errors import Hint, InputError

UNSETTLED = "?"

_OTHER = {".": ",", ",": "."}
_NAMES = {mark: name for name, mark in DECIMALS.items()}
_SHOWING = {
    mark: rf"[-+−]?(?:(?:[0-9]*|{GROUPED[other]}|{GROUPED[' ']})[{mark}][0-9]+(?:[eE][-+]?[0-9]+)?"
    rf"|{GROUPED[other]})\s*%?"
    for mark, other in _OTHER.items()
}
# The mark that goes with a separator. None stands for text in a data frame or a graph format.
_USUAL = {"comma": ".", "semicolon": ",", "spaces": ".", None: "."}
_ADVICE = "Set the decimal mark to point or comma", Hint("--decimal", "decimal="), "."
_WARNING = "".join(map(str, _ADVICE))
_HEAD = 1000
"""So many values of a column with one kind of mark are searched first, which nearly always ends
the search."""


def settle_file(raw: RawNetwork, report: ReadReport) -> None:
    """Gives the columns that came with the edges their thousands."""
    edges = {("edge", n): c for n, c in raw.edge_columns.items() if n not in raw.edge_thousands}
    columns = edges | {("node", name): column for name, column in raw.node_columns.items()}
    _settle_into(raw, columns, raw.text_cells, report.edge_file, report)


def settle_table(raw: RawNetwork, names: list[str], texts: TextCells, report: ReadReport) -> None:
    """The same for the columns of the node table."""
    assert report.node_file is not None
    columns = {("node", name): raw.node_columns[name] for name in names}
    _settle_into(raw, columns, texts, report.node_file, report)


def _settle_into(
    raw: RawNetwork,
    columns: Mapping[tuple[str, str], TextColumn],
    texts: TextCells,
    file: FileReport,
    report: ReadReport,
) -> None:
    found = settled([(name, column) for (_, name), column in columns.items()], texts, file, report)
    for (owner, name), (column, thousands) in zip(columns, found, strict=True):
        if thousands is None:
            continue
        if owner == "edge":
            raw.edge_columns[name], raw.edge_thousands[name] = column, thousands
        else:
            # If 1.000 has turned out to be 1, it is spelled so.
            if thousands != UNSETTLED and not node_values.is_plain(column):
                small = np.nanmax(abs(column.numbers(thousands))) < 1000
                column = node_values.fold(name, column, report, whole=bool(small))
            raw.node_columns[name], raw.node_thousands[name] = column, thousands


def settled(
    columns: list[tuple[str, TextColumn]], texts: TextCells, file: FileReport, report: ReadReport
) -> list[tuple[TextColumn, str | None]]:
    """Each column of one file with its thousands, or with None if it has no mark to settle."""
    texts = texts and cache(texts)
    numbers = [_Numbers(column.values.filter(column.used()), texts) for _, column in columns]
    marks = {mark for each in numbers for mark in each.marks}
    usual = None if file.sheet else _USUAL.get(file.separator)
    given = DECIMALS.get(report.options.decimal or "")
    if given and marks == {_OTHER[given]} and any(each.doubtful for each in numbers):
        report.warnings.append(
            f"The decimal mark is set to a {_NAMES[given]}, but some numbers in {file.name!r} "
            f"have a decimal {_NAMES[_OTHER[given]]}."
        )
    found, used = list[tuple[TextColumn, str | None]](), set(marks)
    for (name, column), each in zip(columns, numbers, strict=True):
        thousands = each.own_thousands()
        if each.doubtful:
            mark, why = (
                (given, "as you set it") if given else each.guess(marks, usual, file.separator)
            )
            thousands = _OTHER.get(mark or "", UNSETTLED)
            used.add(mark or UNSETTLED)
            _tell(name, each, thousands, why, report)
        if texts and thousands and "." in thousands:
            column = _spelled_apart(column, texts())
        found.append((column, thousands))
    file.decimal = _NAMES.get("".join(used))
    return found


def column_thousands(values: pa.Array) -> str:
    """For a column of text that came from no file."""
    numbers = _Numbers(values, None)
    if not numbers.doubtful:
        return numbers.own_thousands() or ""
    return _OTHER.get(numbers.guess(numbers.marks, ".", None)[0] or "", UNSETTLED)


def plain_numbers(column: pd.Categorical, thousands: str) -> pd.Categorical:
    """The column without the signs that part thousands, for where its metadata cannot follow."""
    values = category_texts(column)
    if not thousands or (plain := without_thousands(values, thousands)) is values:
        return column
    return (
        TextColumn(plain, column.codes)
        .respelled(pa.concat_arrays([plain, strings([""])]))
        .categorical()
    )


def refuse_unsettled(name: str, values: pa.Array, from_file: bool) -> None:
    """Refuses a column whose mark is not known, if the two readings of some value differ."""
    values = narrowed(values)
    advice = _ADVICE if from_file else ["Give the column as numbers, not as text."]
    for text in values.filter(matching(values, TWO_WAYS))[:1].to_pylist():
        raise InputError(_both_readings(name, text), *advice)


def is_about_mark(sentence: str, name: str) -> bool:
    """Whether a sentence of a report says how the marks of this column were read."""
    doubt = sentence.startswith(f"Column {name!r} has ") and sentence.endswith(_WARNING)
    return doubt or sentence.startswith(f"In column {name!r}, ")


def _both_readings(name: str, text: str) -> str:
    small, large = (parse_numbers([text], thousands)[0] for thousands in ("", ",."))
    return f"Column {name!r} has {shown(text)}, which can be {small:g} or {large:g}. "


def _tell(name: str, numbers: "_Numbers", thousands: str, why: str, report: ReadReport) -> None:
    text = numbers.two_ways[0].as_py()
    if thousands == UNSETTLED:
        report.warnings.append(_both_readings(name, text) + _WARNING)
        return
    reading = (
        f"In column {name!r}, {shown(text)} is read as {parse_numbers([text], thousands)[0]:g}"
    )
    if numbers.look_grouped and thousands not in text and not report.options.decimal:
        report.warnings.append(f"{reading}, {why}. If that is wrong, set the decimal mark.")
    else:
        report.notes.append(f"{reading}, {why}.")


def _spelled_apart(column: TextColumn, texts: pa.Array) -> TextColumn:
    """Writes a typed 2.125 as 2.1250, where the point of a text beside it parts thousands."""
    typed = matching(column.values, TWO_WAYS) & (positions(column.values, texts) < 0)
    longer = pc.binary_join_element_wise(column.values, "0", "")
    return column.respelled(pc.if_else(typed, longer, column.values)) if typed.any() else column


class _Numbers:
    """What the distinct values of one column show.

    `marks` are the decimal marks that some value proves, and `two_ways` the values that prove none.
    """

    def __init__(self, values: pa.Array, texts: TextCells) -> None:
        self.marks, self.two_ways, self._values = set[str](), strings([]), values
        self._typed = self._spaced = False
        if not are_numbers(values):
            return
        if not (signs := [s for s in ".," if pc.any(pc.match_substring(values, s)).as_py()]):
            return
        if texts:
            self._typed, values = True, values.filter(positions(values, texts()) >= 0)
        for part in [values[:_HEAD], values][len(signs) > 1 or len(values) <= _HEAD :]:
            part = narrowed(part)
            two_ways = matching(part, TWO_WAYS)
            self.two_ways, plain = part.filter(two_ways), part.filter(~two_ways)
            self.marks = {mark for mark, each in _SHOWING.items() if matching(plain, each).any()}
            if len(self.marks) == 1:
                return
        self._spaced = bool(matching(values, GROUPED[" "]).any())

    def own_thousands(self) -> str | None:
        """As far as the column tells by itself."""
        if len(self.marks) == 1:
            return _OTHER[min(self.marks)]
        return "" if self._typed or self._spaced else None

    @property
    def doubtful(self) -> bool:
        return len(self.two_ways) > 0 and len(self.marks) != 1 and not self._spaced

    @property
    def _whole(self) -> int:
        """How many of the values are whole numbers without a mark, other than 0."""
        return int(matching(narrowed(self._values), "[-+−]?[1-9][0-9]*").sum())

    def _padded(self, sign: str) -> bool:
        """Whoever writes 1.2 as `1.200` writes 800 as `800.000`, so beside `800` it is 1200."""
        return bool(self._whole and matching(self.two_ways, f".*[{sign}]..0").any())

    @property
    def look_grouped(self) -> bool:
        """Decimals are seldom whole, and counts often below 1,000."""
        return self._padded(".,") or self._whole >= len(self.two_ways)

    def guess(
        self, marks: set[str], usual: str | None, separator: str | None
    ) -> tuple[str | None, str]:
        """The decimal mark and the reason, from the `marks` that the whole file proves.

        There is none if the signs disagree, or if the only one is the `usual` mark and the look of
        the column does not bear it out.
        """
        strong = marks | ({"."} if separator == "comma" else set())
        if len(strong) > 1 or not (mark := min(strong, default=usual)):
            return None, ""
        as_decimals = matching(self.two_ways, f".*[{mark}].*").any()
        if not strong:
            borne_out = not self._whole if as_decimals else self.look_grouped
        else:
            borne_out = not as_decimals or not (
                self._padded(mark) if mark == usual else self.look_grouped
            )
        why = f"other columns have a decimal {_NAMES[mark]}"
        if not marks:
            why = f"a decimal {_NAMES[mark]} is usual in such a file"
        return mark if borne_out else None, f"since {why}"
