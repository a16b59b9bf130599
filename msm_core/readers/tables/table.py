"""A delimited file: its separator, its first rows to judge by, and then all its rows."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from msm_core.errors import InputError
from msm_core.network.read_options import SEPARATORS, ReadOptions, separator_character
from msm_core.network.report import FileReport, counted
from msm_core.network.text_column import tidy
from msm_core.readers import limits
from msm_core.readers.collector import PREVIEW_ROWS
from msm_core.readers.tables.cells import (
    COMMENT,
    Rows,
    check_widths,
    open_quote,
    split,
    split_block,
)
from msm_core.readers.tables.separators import NO_SEPARATOR, guess_separator
from msm_core.readers.text import Text

_SAMPLE_ROWS = 400
_SAMPLE_CELLS = 100_000
_SAMPLE_BYTES = 200_000
_MOST_LEADING_LINES = 200_000
_SEP_LINE = re.compile(rb'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_NOT_DATA = re.compile(rf"[\s,;|]*+|\s*+(?:{COMMENT})".encode())
# The edge data that NetworkX writes last on a line: {'weight': 2}, or {}.
_RECORD = re.compile(rb"(?m)^([^{\n]*+)(?<=[ \t,;|])(\{(?:\}|['\"].*\}))[ \t]*$")
_TRAILING_COMMENT = re.compile(rb"(?m)^([^#%\"\n]*[^#%\"\s])[ \t]+#[ \t].*$")


class Row(NamedTuple):
    """`cells` end with the last that has a value; `size` counts the empty ones after it too."""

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


@dataclass(frozen=True)
class Hints:
    """The user's overrides for one table."""

    separator: str | None = None
    header: bool | None = None
    skip_rows: int | None = None
    comments: bool | None = None

    @classmethod
    def for_edges(cls, options: ReadOptions) -> "Hints":
        return cls(options.separator, options.header, options.skip_rows, options.comments)

    @classmethod
    def for_nodes(cls, options: ReadOptions) -> "Hints":
        given = options.node_separator, options.node_header, options.node_skip_rows
        return cls(*given, options.comments)


class Table:
    """`sample` holds the first rows that are neither blank nor comments; `remarks` the comments."""

    def __init__(self, text: Text, hints: Hints, file: FileReport, sheet: bool = False) -> None:
        self.text, self.hints, self.file, self.sheet = text, hints, file, sheet
        self.skipped_lines = hints.skip_rows or 0
        self.broken: list[int] = []
        declared = _SEP_LINE.fullmatch(text.start[:100].split(b"\n")[0])
        self._sep_line = bool(declared) and not self.skipped_lines
        self._first_line, self._head, self.whole = self._read_head()
        self.has_records = not sheet and bool(_RECORD.search(self._head))
        if sheet:
            self.use("\t")
        elif hints.separator is not None:
            self.use(separator_character(hints.separator))
        elif declared:
            self.use(separator_character(declared[1].decode("latin-1")))
        else:
            self.use(guess_separator(self._cut))

    def use(self, separator: str) -> None:
        """Cuts the sample with this separator."""
        self.separator = separator
        self.sample, self.remarks = self._first_rows(self._head, separator)
        if not self.sheet and separator != NO_SEPARATOR:
            names = {character: name for name, character in SEPARATORS.items()}
            self.file.separator = names.get(separator, separator)
        else:
            self.file.separator = None

    def _read_head(self) -> tuple[int, bytes, bool]:
        """The number of the first line, the first lines, and whether these are all."""
        first = self.skipped_lines + self._sep_line + 1
        lines: list[bytes] = []
        rows = size = total = 0
        for _, block in self._blocks_from(first):
            for line in block.split(b"\n")[:-1]:
                if rows >= _SAMPLE_ROWS or (size > _SAMPLE_BYTES and rows > 4):
                    return first, b"".join(lines), False
                lines.append(line + b"\n")
                total += len(line)
                if not _NOT_DATA.fullmatch(line):
                    rows, size = rows + 1, size + len(line)
                elif len(lines) > _MOST_LEADING_LINES or total > limits.MAX_VALUE_BYTES:
                    return first, b"".join(lines), False
        return first, b"".join(lines), True

    def _blocks_from(self, first: int) -> Iterator[tuple[int, bytes]]:
        for line, block in self.text.blocks():
            if line >= first:
                yield line, block
            elif first - line < block.count(b"\n"):
                yield first, block.split(b"\n", first - line)[-1]

    def _prepared(self, block: bytes, separator: str) -> bytes:
        if self.has_records:
            return _RECORD.sub(lambda m: m[1] + b'"' + m[2].replace(b'"', b'""') + b'"', block)
        if separator == " " and self.hints.comments is not False and b"# " in block:
            return _TRAILING_COMMENT.sub(rb"\1", block)
        return block

    def _first_rows(self, head: bytes, separator: str) -> tuple[list[Row], list[Row]]:
        rows, _ = split_block(self._prepared(head, separator), self._first_line, separator)
        rows = rows[rows.widths > 0]
        comments, tagged = self._comments(rows), self.tagged(rows)
        check_widths(rows)

        def listed(chosen: np.ndarray) -> list[Row]:
            chosen = np.flatnonzero(chosen)[:_SAMPLE_ROWS]
            within = np.searchsorted(np.cumsum(rows.widths[chosen]), _SAMPLE_CELLS)
            return [
                Row(
                    int(rows.lines[i]),
                    [tidy(cell) for cell in rows.row(i)],
                    int(rows.sizes[i]),
                    bool(rows.quoted[i]),
                    bool(tagged[i]),
                )
                for i in chosen[: max(within, 5)]
            ]

        return listed(~comments), listed(comments)

    def _cut(self, separator: str) -> list[list[str]]:
        head = _RECORD.sub(rb"\1{}", self._head) if self.has_records else self._head
        if separator != " " and separator.encode() not in head:
            return []
        sample, _ = self._first_rows(head, separator)
        if separator == " ":
            return [row.cells for row in sample]
        return [row.cells + [""] * min(row.size - len(row.cells), 100) for row in sample]

    def _comments(self, rows: Rows) -> np.ndarray:
        if self.hints.comments is None:
            return rows.comments()
        return rows.tagged() if self.hints.comments else np.zeros(len(rows), bool)

    def tagged(self, rows: Rows) -> np.ndarray:
        """The rows that may be comments or start with a hashtag, unless the user said which."""
        return rows.tagged() if self.hints.comments is None else np.zeros(len(rows), bool)

    def check_size(self, most_rows: int, what: str, start: int, columns: int = 1) -> None:
        self.text.check_lines(most_rows, what, spare=start - 1)
        limits.check_cells(self.text.filled_lines, columns)
        cells = 0
        for chunk in self.text.chunks() if self.text.size > limits.MAX_CELLS else ():
            cells += chunk.count(self.separator.encode())
            if cells > limits.MAX_CELLS:
                raise InputError(f"It has more cells than the limit of {limits.MAX_CELLS:,}.")

    def body(self, start: int, header: Row | None = None) -> Iterator[Rows]:
        """The data rows from line `start` on. What is left out is counted in the report."""
        self.file.skip("leading line", min(self.skipped_lines, self.text.lines))
        self.file.skip("sep= line", self._sep_line)
        blocks = self._blocks_from(self._first_line)
        prepared = ((line, self._prepared(block, self.separator)) for line, block in blocks)
        for rows in split(prepared, self.separator):
            if header is not None and rows.lines[0] <= header.line:
                rows = rows[rows.lines != header.line]
            blank, above = rows.widths == 0, rows.lines < start
            comments = self._comments(rows) | (above & self.tagged(rows))
            self.file.skip("title line", np.count_nonzero(above & ~blank & ~comments))
            self.file.skip("comment line", np.count_nonzero(comments))
            self.file.skip("blank row", np.count_nonzero(blank))
            left_out = blank | above | comments
            if len(rows := rows[~left_out] if left_out.any() else rows):
                self.broken += rows.lines[rows.broken].tolist()
                yield rows

    def show(self, names: Sequence[str], start: int, header: bool) -> None:
        """Puts the columns and the first rows in the report."""
        rows = [row for row in self.sample if row.line >= start][:PREVIEW_ROWS]
        self.file.header, self.file.columns = header, list(names)
        self.file.preview = [[row.cell(i)[:200] for i in range(len(names))] for row in rows]

    def doubts(self) -> list[str]:
        if not self.broken:
            return []
        return [
            f"In {self.file.name!r}, a quoted cell runs over several lines in "
            f"{counted(len(self.broken), 'row')}, first on line {self.broken[0]}. "
            "If a quote is out of place there, rows are lost."
        ]

    def without_rows(self, message: str) -> InputError:
        """The refusal of a sample that has no data, perhaps because a quote swallowed it."""
        _, used = split_block(self._head, self._first_line, self.separator)
        if used < len(self._head):
            return open_quote(self._first_line + self._head.count(b"\n", 0, used))
        return InputError(message)

    def too_wide(self, line: int, cells: int, expected: int) -> InputError:
        return InputError(
            f"There are {cells} cells on line {line}, where {expected} are expected. Put quotes "
            f"around values that hold the separator ({self.file.separator}), or set the separator."
        )


def usual_width(rows: Sequence[Row]) -> int:
    """The commonest number of cells; of equally common ones, that of the later rows."""
    widths = Counter(len(row.cells) for row in reversed(rows))
    return widths.most_common(1)[0][0] if rows else 0


def plain(rows: Sequence[Row]) -> list[Row]:
    """Without the rows that may be comments, unless those are most of them."""
    untagged = [row for row in rows if not row.tagged]
    return untagged if 2 * len(untagged) >= len(rows) else list(rows)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are row numbers: from 0 or 1, in steps of one."""
    return any(list(cells) == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def with_row_names(header: Row, below: Sequence[Row]) -> Row:
    """R's write.table leaves the heading of its row names out; this puts an empty one in."""
    rows = plain(below)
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


def commented_header(remark: Row, width: int) -> Row | None:
    """A comment such as `# source target` as a header, if it has a name for each column."""
    first = remark.cells[0].lstrip("#%/ \t")
    for cells in ([first, *remark.cells[1:]], remark.cells[1:], first.split()):
        if len(cells) == width:
            return remark._replace(cells=cells, size=max(width, remark.size - 1))
    return None
