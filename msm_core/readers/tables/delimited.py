"""A delimited file: its separator, its first rows to judge by, and then all its rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from msm_core.data.read_options import SEPARATORS, ReadOptions, separator_character
from msm_core.data.report import PREVIEW_ROWS, FileReport, counted
from msm_core.data.text_column import strings, tidy
from msm_core.readers.file_limits import MAX_CELLS, MAX_VALUE_BYTES, check_cells
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.refusals import open_quote
from msm_core.readers.tables.cells import COMMENT, Rows, check_widths, split, split_block
from msm_core.readers.tables.column_names import distinct_names
from msm_core.readers.tables.sample_rows import Row, hxl_tags, likely_data, subheadings
from msm_core.readers.tables.separators import NO_SEPARATOR, guess_separator
from msm_core.runtime.errors import InputError

_SAMPLE_ROWS = 400
_SAMPLE_CELLS = 100_000
_SAMPLE_BYTES = 200_000
_MOST_LEADING_LINES = 200_000
_SEP_LINE = re.compile(rb'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_NOT_DATA = re.compile(rf"[\s,;|]*+|\s*+(?:{COMMENT})".encode())
# The edge data that NetworkX writes last on a line: {'weight': 2}, or {}.
_RECORD = re.compile(rb"(?m)^([^{\n]*+)(?<=[ \t,;|])(\{(?:\}|['\"].*\}))[ \t]*$")
_QUOTED = re.compile(rb'"([^"\t\n]{1,40})"')
_TRAILING_COMMENT = re.compile(rb"(?m)^([^#%\"\n]*[^#%\"\s])[ \t]+#[ \t].*$")


@dataclass(frozen=True)
class Hints:
    """The user's overrides for one table. `layer` names a column that is no endpoint."""

    separator: str | None = None
    header: bool | None = None
    skip_rows: int | None = None
    comments: bool | None = None
    layer: str | None = None

    @classmethod
    def for_edges(cls, options: ReadOptions, layer: str | None) -> "Hints":
        return cls(options.separator, options.header, options.skip_rows, options.comments, layer)

    @classmethod
    def for_nodes(cls, options: ReadOptions) -> "Hints":
        given = options.node_separator, options.node_header, options.node_skip_rows
        return cls(*given, options.comments)


class Table:
    """`sample` holds the first rows that are neither blank nor comments; `remarks` the comments."""

    def __init__(self, text: TextFile, hints: Hints, file: FileReport, sheet: bool = False) -> None:
        self.text, self.hints, self.file, self.sheet = text, hints, file, sheet
        self.skipped_lines = hints.skip_rows or 0
        self.broken: list[int] = []
        declared = _SEP_LINE.fullmatch(text.start[:100].split(b"\n")[0])
        self._sep_line = bool(declared) and not self.skipped_lines
        self._first_line, self._head, self.whole = self._read_head()
        self.has_records = not sheet and bool(_RECORD.search(self._head))
        self.text_cells = self._quoted_numbers if sheet or self.has_records else None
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
        rows, self.remarks = self._first_rows(self._head, separator)
        self._kind, self._subheadings = "Qualtrics heading", subheadings(rows)
        if not self._subheadings:
            self._kind, self._subheadings = "HXL row", hxl_tags(rows)
        self.sample = [row for row in rows if row.line not in self._subheadings]
        names = {character: name for name, character in SEPARATORS.items()} | {NO_SEPARATOR: None}
        self.file.separator = None if self.sheet else names.get(separator, separator)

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
                elif len(lines) > _MOST_LEADING_LINES or total > MAX_VALUE_BYTES:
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

    def _quoted_numbers(self) -> pa.Array:
        """A sheet's numbers are typed unless they are in quotes, and so is NetworkX's edge data."""
        found = {cell for _, block in self.text.blocks() for cell in _QUOTED.findall(block)}
        return strings(tidy(cell.decode()) for cell in found)

    def check_size(self, most_rows: int, what: str, start: int, columns: int = 1) -> None:
        self.text.check_lines(most_rows, what, spare=start - 1)
        check_cells(self.text.filled_lines, columns)
        cells = 0
        for chunk in self.text.chunks() if self.text.size > MAX_CELLS else ():
            cells += chunk.count(self.separator.encode())
            if cells > MAX_CELLS:
                raise InputError(f"It has more cells than the limit of {MAX_CELLS:,}.")

    def body(self, start: int, header: Row | None = None) -> Iterator[Rows]:
        """The data rows from line `start` on. What is left out is counted in the report."""
        self.file.skip("leading line", min(self.skipped_lines, self.text.lines))
        self.file.skip("sep= line", self._sep_line)
        self.file.skip(self._kind, len(self._subheadings))
        headings = self._subheadings + ([header.line] if header else [])
        blocks = self._blocks_from(self._first_line)
        prepared = ((line, self._prepared(block, self.separator)) for line, block in blocks)
        for rows in split(prepared, self.separator):
            if rows.lines[0] <= max(headings, default=0):
                rows = rows[~np.isin(rows.lines, headings)]
            blank, above = rows.widths == 0, rows.lines < start
            comments = self._comments(rows) | (above & self.tagged(rows))
            self.file.skip("title line", np.count_nonzero(above & ~blank & ~comments))
            self.file.skip("comment line", np.count_nonzero(comments))
            self.file.skip("blank row", np.count_nonzero(blank))
            left_out = blank | above | comments
            if len(rows := rows[~left_out] if left_out.any() else rows):
                self.broken += rows.lines[rows.broken].tolist()
                yield rows

    def name_columns(self, header: Row | None, rows: Sequence[Row]) -> list[str]:
        """A name for each column of the rows under a header; they go in the report too."""
        width = max(len(row.cells) for row in [*likely_data(rows), *filter(None, [header])])
        names = distinct_names(header.cells if header else [], width)
        self.show(names, rows[0].line, header is not None)
        return names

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

    def room_under(self, header: Row) -> int:
        """How many cells a row may have. Empty headings at the end count, unless spaces cut."""
        return len(header.cells) if self.separator == " " else header.size

    def too_wide(self, line: int, cells: int, expected: int) -> InputError:
        return InputError(
            f"There are {cells} cells on line {line}, where {expected} are expected. Put quotes "
            f"around values that hold the separator ({self.file.separator}), or set the separator."
        )
