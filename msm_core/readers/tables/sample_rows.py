"""The first rows of a table, by which its layout is judged."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

_IMPORT_ID = re.compile(r"""\{\s*\\?["']+ImportId""")
_QUESTION = re.compile(r"Q[0-9][\w.#]*")
_SURVEY_FIELDS = frozenset({"startdate", "enddate", "recordeddate", "responseid"})

_HXL_TAG = re.compile(r"#[a-z]\w*(\s*\+\s*\w+)*", re.IGNORECASE)
_HXL_SIGN = re.compile(r".*\+.*|#(adm\d|population|affected|inneed|reached|indicator|org|loc|geo)")


class Row(NamedTuple):
    """`cells` end with the last that has a value; `size` counts the empty ones after it too.

    A `quoted` row opens with a quote, and a `tagged` one with a comment sign, as a hashtag does.
    """

    line: int
    cells: list[str]
    size: int
    quoted: bool
    tagged: bool

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    def cell(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


def usual_width(rows: Sequence[Row]) -> int:
    """The commonest number of cells; of equally common ones, that of the later rows."""
    widths = Counter(len(row.cells) for row in reversed(rows))
    return widths.most_common(1)[0][0] if rows else 0


def likely_data(rows: Sequence[Row]) -> list[Row]:
    """Without the rows that may be comments, unless those are most of them."""
    untagged = [row for row in rows if not row.tagged]
    return untagged if 2 * len(untagged) >= len(rows) else list(rows)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are row numbers: from 0 or 1, in steps of one."""
    return any(list(cells) == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def is_distinct(cells: Sequence[str]) -> bool:
    """Whether nearly every row has a value of its own. Some people answer twice."""
    return len(set(cells) - {""}) >= 0.8 * len(cells)


def hxl_tags(rows: Sequence[Row]) -> list[int]:
    """The line of HXL tags, such as `#adm1+code`, under a header."""
    for header, row in pairwise(rows[:10]):
        tags = list(filter(_HXL_TAG.fullmatch, row.cells))
        if 2 * len(tags) > row.filled and any(map(_HXL_SIGN.fullmatch, tags)):
            return [row.line] if header.filled >= len(tags) and not header.tagged else []
    return []


def as_header(header: Row, below: Sequence[Row]) -> Row:
    """Without a comment sign, and with an empty heading for the row names of R's write.table."""
    if header.tagged:
        header = header._replace(cells=[header.cells[0].lstrip("#%/"), *header.cells[1:]])
    rows = likely_data(below)
    if not rows or any(len(row.cells) > header.size + 1 for row in rows):
        return header
    firsts = [row.cell(0) for row in rows]
    longer = all(row.size > header.size for row in rows) and any(
        len(row.cells) > header.size for row in rows
    )
    named = all(row.quoted for row in [header, *rows]) and len(set(firsts)) == len(firsts)
    if longer and (named or counts_up(firsts)):
        return header._replace(cells=["", *header.cells], size=header.size + 1)
    return header


def subheadings(rows: Sequence[Row]) -> list[int]:
    """The lines under a Qualtrics header: the questions' texts, and in CSV their import ids."""
    for i, row in enumerate(rows[:10]):
        if i and any(map(_IMPORT_ID.match, row.cells)):
            return [each.line for each in rows[max(i - 1, 1) : i + 1]]
    for header, row in pairwise(rows[:10]):
        for name, text in zip(header.cells, row.cells, strict=False):
            spelled_out = " " in text and text.replace(" ", "").lower() == name.lower()
            asked = text.endswith("?") and _QUESTION.fullmatch(name)
            if (asked and header is rows[0]) or (spelled_out and name.lower() in _SURVEY_FIELDS):
                return [row.line]
    return []


def commented_headers(remarks: Sequence[Row], rows: Sequence[Row], most: int) -> Iterator[Row]:
    """Comments such as `# source target` that name each column, of the `most` above the rows."""
    width = usual_width(rows)
    for remark in [remark for remark in remarks if remark.line < rows[0].line][::-1][:most]:
        first = remark.cells[0].lstrip("#%/ \t")
        for cells in ([first, *remark.cells[1:]], remark.cells[1:], first.split()):
            if len(cells) == width:
                yield remark._replace(cells=cells, size=max(width, remark.size - 1))
                break
