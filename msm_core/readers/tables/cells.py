"""Cuts delimited text into cells, a block of lines at a time.

CSV libraries either insist on rows of one width or lose the physical line numbers, and titles,
comments and error messages need both. The cutting is done on arrays of bytes, so it is as fast.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.text_column import SPACES, matching
from msm_core.readers.file_limits import MAX_COLUMNS, MAX_LINE_BYTES
from msm_core.readers.refusals import open_quote
from msm_core.runtime.errors import InputError

COMMENT = r"([#%]+|//+)(\s.*)?|(##|%%|#[-=*!]).*|```\w*"
_AHEAD = 2
"""The blocks that are cut beside the one in use. Cutting takes about twice as long as the rest."""
_MARKERS = b"#", b"%", b"//", b"`"
"""A search for the first byte alone is many times as fast, so it goes first."""
_QUOTE, _LINE_END = ord('"'), ord("\n")


@dataclass(frozen=True)
class Rows:
    """Row i has `sizes[i]` trimmed cells from `cells[starts[i]]`; the last of `cells` is empty.

    `widths` leave out the empty cells at the end of a row. `quoted` rows open with a quote, and
    `broken` rows have a line break in a quoted cell.
    """

    cells: pa.Array
    starts: np.ndarray
    sizes: np.ndarray
    widths: np.ndarray
    lines: np.ndarray
    quoted: np.ndarray
    broken: np.ndarray
    has_markers: bool

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: np.ndarray) -> "Rows":
        names = ("starts", "sizes", "widths", "lines", "quoted", "broken")
        return replace(self, **{name: getattr(self, name)[rows] for name in names})

    def column(self, position: int) -> pa.Array:
        blank = len(self.cells) - 1
        return self.cells.take(np.where(position < self.sizes, self.starts + position, blank))

    def grid(self, width: int) -> pa.Array:
        """So many cells of each row, row by row."""
        if (self.sizes == width).all() and np.ptp(self.starts) == (len(self) - 1) * width:
            return self.cells.slice(self.starts[0], len(self) * width)
        columns, blank = np.arange(width), len(self.cells) - 1
        there = columns < self.sizes[:, None]
        return self.cells.take(np.where(there, self.starts[:, None] + columns, blank).ravel())

    def row(self, i: int) -> list[str]:
        return self.cells.slice(self.starts[i], self.widths[i]).to_pylist()

    def tails(self, skip: int) -> tuple[np.ndarray, np.ndarray]:
        """The row and the index in `cells` of every cell after the first `skip` of its row."""
        return runs(self.starts + skip, np.maximum(self.widths - skip, 0))

    def comments(self) -> np.ndarray:
        """The rows that are comments for certain. `#tag` may be an id, and is not among them."""
        return self._opening(COMMENT)

    def tagged(self) -> np.ndarray:
        """The rows that open with a comment sign, outside quotes or alone in the row."""
        return self._opening("([#%]|//).*")

    def _opening(self, pattern: str) -> np.ndarray:
        if not self.has_markers:
            return np.zeros(len(self), bool)
        return matching(self.column(0), pattern) & ~(self.quoted & (self.widths > 1))


def runs(starts: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Counts `counts[i]` places up from each `starts[i]`, and gives the i and the place of each."""
    owners = np.repeat(np.arange(len(starts)), counts)
    return owners, np.arange(len(owners)) + (starts - (np.cumsum(counts) - counts))[owners]


def split(blocks: Iterable[tuple[int, bytes]], separator: str) -> Iterator[Rows]:
    """The rows of blocks of whole lines. A space as separator means any run of spaces and tabs."""
    rest, rest_line = b"", 0
    for line, block, alone in _split_ahead(blocks, separator):
        line, block = (rest_line, rest + block) if rest else (line, block)
        rows, used = split_block(block, line, separator) if rest else alone.result()
        if rest := block[used:]:
            rest_line = line + block.count(b"\n", 0, used)
        check_widths(rows)
        if len(rows):
            yield rows
        if len(rest) > MAX_LINE_BYTES:
            break
    if rest:
        raise open_quote(rest_line)


def _split_ahead(
    blocks: Iterable[tuple[int, bytes]], separator: str
) -> Iterator[tuple[int, bytes, Future[tuple[Rows, int]]]]:
    """Cuts the next blocks on other threads, as if no quote were open where they start."""
    waiting: deque[tuple[int, bytes, Future[tuple[Rows, int]]]] = deque()
    with ThreadPoolExecutor(_AHEAD, "msm-split") as pool:
        for line, block in blocks:
            waiting.append((line, block, pool.submit(split_block, block, line, separator)))
            if len(waiting) > _AHEAD:
                yield waiting.popleft()
        yield from waiting


def check_widths(rows: Rows) -> None:
    for row in np.flatnonzero(rows.widths > MAX_COLUMNS)[:1]:
        raise InputError(
            f"There are {rows.widths[row]:,} columns on line {rows.lines[row]}; the limit is "
            f"{MAX_COLUMNS:,}."
        )


def split_block(block: bytes, line: int, separator: str) -> tuple[Rows, int]:
    """The rows that end in the block, and the bytes that they take."""
    data = np.frombuffer(block, np.uint8)
    line_ends = data == _LINE_END
    cuts = line_ends | (data == ord(separator))
    if separator == " ":
        cuts |= data == ord("\t")
    dropped = np.empty(0, np.int64)
    if b'"' in block:
        inside, dropped = _regular_quotes(data, cuts, separator) or _any_quotes(block, separator)
        cuts &= ~inside
    row_ends = np.flatnonzero(cuts & line_ends)
    used = int(row_ends[-1]) + 1 if len(row_ends) else 0
    cells, last_cells = _cells(data[:used], cuts[:used], dropped[dropped < used], separator)
    bounds = np.append(0, last_cells + 1)
    starts = bounds[:-1]
    filled = pc.binary_length(cells).to_numpy()[:-1] > 0
    reach = np.maximum.accumulate(np.where(filled, np.arange(1, len(filled) + 1), 0))
    row_starts = np.append(0, row_ends + 1)
    lines = np.arange(len(row_starts))
    if len(dropped):
        lines = np.searchsorted(np.flatnonzero(line_ends), row_starts)
    rows = Rows(
        cells,
        starts,
        sizes=np.diff(bounds),
        widths=np.maximum(reach[last_cells] - starts, 0).astype(np.int32),
        lines=(line + lines[:-1]).astype(np.int32),
        quoted=data[row_starts[:-1]] == _QUOTE,
        broken=np.diff(lines) > 1,
        has_markers=any(sign[:1] in block and sign in block for sign in _MARKERS),
    )
    return rows, used


def _cells(
    data: np.ndarray, cuts: np.ndarray, dropped: np.ndarray, separator: str
) -> tuple[pa.Array, np.ndarray]:
    """The cells and an empty one after them, and the index of each row's last cell."""
    ends = np.flatnonzero(cuts)
    offsets = ends - np.arange(len(ends))
    if separator == " ":
        # Spaces in a run, and spaces that open a line, end no cell.
        real = (np.diff(offsets, prepend=0) > 0) | (data[ends] == _LINE_END)
        ends, offsets = ends[real], offsets[real]
    kept = ~cuts
    if len(dropped):
        kept[dropped] = False
        offsets = offsets - np.searchsorted(dropped, ends)
    text = data[kept]
    offsets = np.concatenate([[0], offsets, [len(text)]]).astype(np.int32)
    cells = pa.StringArray.from_buffers(len(ends) + 1, pa.py_buffer(offsets), pa.py_buffer(text))
    if len(text) and (text.min() <= ord(" ") or text.max() > 127):
        cells = pc.utf8_trim(cells, SPACES)
    return cells, np.flatnonzero(data[ends] == _LINE_END)


def _regular_quotes(
    data: np.ndarray, cuts: np.ndarray, separator: str
) -> tuple[np.ndarray, np.ndarray] | None:
    """Which bytes are in quotes and which quotes are syntax, if they all follow RFC 4180."""
    is_quote = data == _QUOTE
    quotes = np.flatnonzero(is_quote)
    opening, closing = quotes[::2], quotes[1::2]
    border = cuts | is_quote
    # Index -1 is the line end that closes the block, which serves for its start too.
    if not (border[opening - 1].all() and border[closing + 1].all()):
        return None
    inside = np.logical_xor.accumulate(is_quote)
    if separator == " " and inside[data == _LINE_END].any():
        return None
    doubled = np.zeros(len(quotes), bool)
    doubled[::2] = is_quote[opening - 1]
    return inside, quotes[~doubled]


@cache
def _quote_pattern(separator: str) -> re.Pattern[bytes]:
    spaces = separator == " "
    cut = r" \t" if spaces else re.escape(separator)
    pad, no_break = ("", r"\n") if spaces else ("[ ]*+", "")
    end = rf"{pad}(?=[{cut}\n])"
    return re.compile(
        rf"""^[ \t]*+[#%][ \t#%].*
        |(?<![^{cut}\n]){pad}(?:
            (?P<doubled>"(?:[^"{no_break}]++|"")*+"){end}
            |(?P<escaped>"(?:[^"\\\n]++|\\.)*+"){end}
            |"(?:[^"\n]++|"")*+"
            |(?P<open>")
        )""".encode(),
        re.MULTILINE | re.VERBOSE,
    )


def _any_quotes(block: bytes, separator: str) -> tuple[np.ndarray, np.ndarray]:
    """The same for loose quoting: spaces around quotes, `5" disk`, and R's `\\"`."""
    borders, dropped = [], []
    for match in _quote_pattern(separator).finditer(block):
        if match.lastgroup is None:
            continue
        start, end = match.span(match.lastgroup)
        if match.lastgroup == "open":
            borders.append(start)
            break
        borders += [start, end - 1]
        dropped.append(start)
        if block.count(b'"', start, end) > 2:
            escape = b'""' if match.lastgroup == "doubled" else rb'\\"'
            dropped += [m.start() for m in re.compile(escape).finditer(block, start + 1, end - 1)]
        dropped.append(end - 1)
    flips = np.zeros(len(block), bool)
    flips[borders] = True
    return np.logical_xor.accumulate(flips), np.array(dropped, np.int64)
