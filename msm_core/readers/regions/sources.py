"""One of a region's files, as columns of text under a header."""

from collections.abc import Container
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.raw_network import TextCells
from msm_core.data.report import FileReport, RegionReport
from msm_core.data.text_column import TextColumn, strings, whole_numbers
from msm_core.data.values import is_number
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.files.unpacking import Content, unpack
from msm_core.readers.python_objects import frame_content, frame_table, is_frame
from msm_core.readers.regions import maps
from msm_core.readers.tables.column_names import is_id_name
from msm_core.readers.tables.delimited import Hints, Table
from msm_core.readers.tables.sample_rows import Row, as_header, likely_data, usual_width
from msm_core.readers.tables.separators import NO_SEPARATOR
from msm_core.readers.workbooks.workbook import WORKBOOKS, Workbook
from msm_core.runtime import limits, memory
from msm_core.runtime.errors import InputError

BYTES_A_CELL = 40
"""The memory that a cell takes while its table is read."""


@dataclass
class Source:
    """Row i has the text `values[codes[i, j]]` in column j. A map has a shape for each row too."""

    file: FileReport
    values: pa.Array
    codes: np.ndarray
    lines: np.ndarray
    text_cells: TextCells
    shapes: Any = None
    _cells: dict[tuple[int, ...], TextColumn] = field(default_factory=dict, init=False)

    @property
    def names(self) -> list[str]:
        return self.file.columns

    def cells(self, *columns: int) -> TextColumn:
        """Of one column, or of several row by row."""
        if columns not in self._cells:
            every = TextColumn(self.values, self.codes.take(columns, axis=1).ravel())
            used = every.used()
            numbers = np.cumsum(used, dtype=np.int32) - 1
            self._cells[columns] = TextColumn(self.values.filter(used), numbers.take(every.codes))
        return self._cells[columns]

    def ids(self, column: int) -> TextColumn:
        """The column, with 7.0 as 7."""
        cells = self.cells(column)
        return cells.respelled(whole_numbers(cells.values))

    def where(self, row: int | np.integer) -> str:
        return (
            f"line {self.lines[row]}" if self.shapes is None else f"feature {self.lines[row] - 1}"
        )


def read_source(given: Any, role: str, report: RegionReport, ids: Container[str] = ()) -> Source:
    """A table has a header, unless it is one of trips and opens with one of the `ids`."""
    file, options = report.files[role], report.options
    content = None if is_frame(given) else unpack(given, maps.KINDS)
    if content is None or content.packing in maps.KINDS:
        return _from_frame(maps.read_map(content, role, report) if content else given, role, file)
    if content.packing in WORKBOOKS:
        table = _sheet(content, role, report)
    else:
        text = TextFile(content, options.encoding)
        text.describe(file, report.warnings)
        table = Table(text, Hints(options.separator), file)
        if (
            table.separator == " "
            and not options.separator
            and len(text.opening.split("\n")[0].split()) == 1
        ):
            table.use(NO_SEPARATOR)  # One column, of names with spaces.
    source = _from_table(table, role, ids)
    report.warnings += table.doubts()
    return source


def _from_frame(frame: Any, role: str, file: FileReport) -> Source:
    if (shapes := maps.shapes_of(frame)) is None:
        content = frame_content(frame, of_nodes=role == "travel")  # A matrix's index has ids.
        return _from_table(frame_table(content, Hints(), file), role, ())
    # A last column, which is dropped again, keeps a feature with no values from being a blank row.
    cells = pd.DataFrame(frame).select_dtypes(exclude="geometry").assign(**{" ": 1})
    source = _from_table(frame_table(frame_content(cells, False), Hints(), file), role, ())
    file.header, file.columns, file.preview = (
        None,
        file.columns[:-1],
        [e[:-1] for e in file.preview],
    )
    return replace(source, codes=source.codes[:, :-1], shapes=shapes)


def _from_table(table: Table, role: str, ids: Container[str]) -> Source:
    header, rows = _header(table, role, ids)
    width = len(table.name_columns(header, rows))
    source = Source(table.file, *_body(table, header, rows[0].line, width), table.text_cells)
    if not len(source.lines):
        raise InputError("It has no rows under a header.")
    return source


def _sheet(content: Content, role: str, report: RegionReport) -> Table:
    book, file = Workbook(content), report.files[role]
    file.packing, file.sheets = book.kind, list(book.tables(Hints()))
    return book.table(maps.chosen_layer(file.sheets, role, report), Hints(), file)


def _header(table: Table, role: str, ids: Container[str]) -> tuple[Row | None, list[Row]]:
    rows = table.sample
    if table.hints.header is None:
        # A title has one cell, or fewer than half of a row's.
        width = usual_width(likely_data(rows))
        tops = (i for i, row in enumerate(rows) if len(row.cells) >= max(min(width, 2), width // 2))
        rows = rows[next(tops, 0) :]
        if rows and len(rows[0].cells) == 3 and rows[0].cells[0] in ids:
            return None, rows
    if len(rows) < 2:
        raise table.without_rows("It has no rows under a header.")
    numbers = [list(map(is_number, row.cells)) for row in rows[:2]]
    named = role == "travel" or table.hints.header or any(map(is_id_name, rows[0].cells))
    if any(numbers[0]) and numbers[0] == numbers[1] and not named:
        raise InputError(f"It has no header: line {rows[0].line} has numbers. Name the columns.")
    return as_header(rows[0], rows[1:]), rows[1:]


def _body(
    table: Table, header: Row | None, start: int, width: int
) -> tuple[pa.Array, np.ndarray, np.ndarray]:
    table.check_size(limits.MAX_PAIRS, "pairs", start, width)
    size = table.text.filled_lines * width
    memory.require(size * BYTES_A_CELL, f"Its {size:,} cells", "Leave out the longest trips.")
    most = table.room_under(header) if header else width
    parts, lines = [], []
    with ThreadPoolExecutor(1) as coder:  # It numbers one block's cells while the next is cut.
        for rows in table.body(start, header):
            for row in np.flatnonzero((rows.widths > most) & (not table.sheet))[:1]:
                raise table.too_wide(rows.lines[row], rows.widths[row], most)
            parts.append(coder.submit(TextColumn.of, rows.grid(width)))
            lines.append(rows.lines)
    cells = TextColumn.stacked([each.result() for each in parts]).normalized()
    codes, numbers = cells.codes.reshape(-1, width), np.concatenate(lines)
    if header is not None:
        # Files that were joined end to end have the header several times.
        heads = pc.index_in(strings(map(header.cell, range(width))), cells.values).fill_null(-1)
        if heads[-1].as_py() >= 0:
            kept = (codes != heads.to_numpy()).any(axis=1)
            table.file.skip("repeated header", np.count_nonzero(~kept))
            codes, numbers = codes[kept], numbers[kept]
    return cells.values, codes, numbers
