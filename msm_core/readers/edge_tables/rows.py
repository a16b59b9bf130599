"""All the rows of a table of edges, as coded columns."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core import limits
from msm_core.network.report import ReadReport, shown
from msm_core.network.text_column import TextColumn, mask, nonblank, strings, whole_numbers
from msm_core.readers.edge_tables.endpoints import Layout
from msm_core.readers.tables.delimited import Table
from msm_core.readers.tables.id_coder import IdCoder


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
            kept = ~rows
            self.ends, self.lines = self.ends[:, kept], self.lines[kept]
            self.widths, self.tagged = self.widths[kept], self.tagged[kept]
            self.columns = {i: column[kept] for i, column in self.columns.items()}
        return count

    def present(self) -> np.ndarray:
        """Which ends have an id."""
        return TextColumn(self.ids, self.ends).filled()

    def uses(self, rows: np.ndarray | slice) -> np.ndarray:
        """How often these rows name each id."""
        return np.bincount(self.ends[:, rows].ravel(), minlength=len(self.ids))


def read_rows(table: Table, layout: Layout) -> EdgeRows:
    # A weight may first appear after the rows that the layout was judged by.
    width = max(len(layout.names), 3)
    table.check_size(limits.MAX_EDGES, "edges", layout.start, width)
    left_out = {layout.source, layout.target, *layout.indexes}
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


def tidy_ids(rows: EdgeRows, report: ReadReport) -> None:
    """Reads a column of `1.0, 2.0` as `1, 2`, unless the other column has those as other ids."""
    used = [TextColumn(rows.ids, end).used() for end in rows.ends]
    whole = whole_numbers(rows.ids, used[0] | used[1])
    for side in (0, 1):
        if whole is rows.ids and not (used[side] & used[1 - side]).any():
            whole = whole_numbers(rows.ids, used[side])
    if whole is not rows.ids:
        changed = np.flatnonzero(mask(pc.not_equal(whole, rows.ids)))[0]
        example = f"{shown(rows.ids[changed].as_py())} is {shown(whole[changed].as_py())}"
        report.notes.append(f"The ids are whole numbers written as decimals: {example}.")
        ends = TextColumn(rows.ids, rows.ends).respelled(whole)
        rows.ids, rows.ends = ends.values, ends.codes
    # Ids of dropped rows go, and a missing end gets the code -1.
    kept = TextColumn(rows.ids, rows.ends).used() & nonblank(rows.ids)
    if not kept.all():
        codes = np.where(kept, np.cumsum(kept) - 1, -1).astype(np.int32)
        rows.ids, rows.ends = rows.ids.filter(kept), codes[rows.ends]
    _doubt_ids(rows.ids, report)


def _doubt_ids(ids: pa.Array, report: ReadReport) -> None:
    errors = strings(["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!"])
    suspects = ids.filter(pc.or_(pc.is_in(ids, errors), pc.match_substring(ids, "E+")))
    for text in suspects[:100].to_pylist():
        if re.fullmatch(r"#.*[A!?]|[0-9][.,]?[0-9]*E\+[0-9]+", text):
            report.warnings.append(
                f"The id {shown(text)} looks like a spreadsheet's error or rounded number; "
                "different nodes may have become one."
            )
            return
