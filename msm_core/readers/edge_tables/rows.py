"""All the rows of a table of edges, as coded columns."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from msm_core.data.text_column import TextColumn
from msm_core.readers.edge_tables.layout import Layout
from msm_core.readers.tables.delimited import Table
from msm_core.readers.tables.id_coder import IdCoder
from msm_core.runtime import limits


@dataclass
class EdgeRows:
    """`ends` has two rows of codes into `ids`, the sources and the targets."""

    ids: pa.Array
    ends: np.ndarray
    columns: dict[int, TextColumn]
    lines: np.ndarray
    widths: np.ndarray
    tagged: np.ndarray

    def drop(self, rows: np.ndarray) -> int:
        """Removes the marked rows, and counts them."""
        if count := int(np.count_nonzero(rows)):
            self.take(~rows)
        return count

    def take(self, rows: np.ndarray) -> None:
        """Keeps these rows only. One that is listed several times is repeated."""
        self.ends, self.lines = self.ends[:, rows], self.lines[rows]
        self.widths, self.tagged = self.widths[rows], self.tagged[rows]
        self.columns = {i: column[rows] for i, column in self.columns.items()}

    def end(self, side: int | slice = slice(None)) -> TextColumn:
        """The sources for 0, the targets for 1, or else both."""
        return TextColumn(self.ids, self.ends[side])

    def set_ends(self, ends: TextColumn) -> None:
        """From one column, with all the sources above all the targets."""
        self.ids, self.ends = ends.values, ends.codes.reshape(2, -1)

    def present(self) -> np.ndarray:
        """Which ends have an id."""
        return self.end().filled()

    def uses(self, rows: np.ndarray | slice) -> np.ndarray:
        """How often these rows name each id."""
        return np.bincount(self.ends[:, rows].ravel(), minlength=len(self.ids))


def read_rows(table: Table, layout: Layout) -> EdgeRows:
    # A weight may first appear after the rows that the layout was judged by.
    width = max(len(layout.names), 3)
    table.check_size(limits.MAX_EDGES, "edges", layout.start, width)
    left_out = {layout.source, layout.target, *layout.having("skip")}
    cells: dict[int, list[pa.Array]] = {i: [] for i in range(width) if i not in left_out}
    coder = IdCoder(spare=1000)
    lines, widths, tagged = [], [], []
    for rows in table.body(layout.start, layout.header):
        coder.add(rows.column(layout.source))
        coder.add(rows.column(layout.target))
        widest = rows.widths.max()
        for i, parts in cells.items():
            parts.append(rows.column(i) if i < widest else pa.repeat("", len(rows)))
        lines.append(rows.lines)
        widths.append(rows.widths.astype(np.int16))
        tagged.append(table.tagged(rows))
    ids, codes = coder.finish()
    ends = TextColumn(ids, np.stack([np.concatenate(codes[::2]), np.concatenate(codes[1::2])]))
    ends = ends.normalized()
    all_widths = np.concatenate(widths)
    columns = {
        i: TextColumn.of(pa.chunked_array(cells.pop(i)))
        for i in list(cells)
        if i < all_widths.max()
    }
    return EdgeRows(
        ends.values, ends.codes, columns, np.concatenate(lines), all_widths, np.concatenate(tagged)
    )
