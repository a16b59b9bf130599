"""Data frames, which are read as tables, and the matrices of NumPy and SciPy."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pandas.api.types import is_numeric_dtype
from scipy import sparse

from msm_core.data.objects import as_text, exact_floats
from msm_core.data.raw_network import RawNetwork, numbered_ids
from msm_core.data.report import FileReport, ReadReport, counted
from msm_core.data.text_column import matching, strings, tidy
from msm_core.data.values import MARKED
from msm_core.readers.file_limits import check_cells, check_size_so_far, check_unpacked
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.files.unpacking import Content
from msm_core.readers.matrix_entries import from_entries
from msm_core.readers.tables.delimited import Hints, Table
from msm_core.readers.workbooks.sheet_text import cell_text
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import check_size

FRAME = "data frame"


def is_frame(source: object) -> bool:
    return isinstance(source, pd.DataFrame | pd.Series)


def is_matrix(source: object) -> bool:
    return isinstance(source, np.ndarray) or sparse.issparse(source)


def frame_content(source: Any, of_nodes: bool) -> Content:
    """The frame as the text of a sheet: its header is line 1, and its first row line 2."""
    frame = source.to_frame(source.name or "group") if isinstance(source, pd.Series) else source
    if not len(frame):
        raise InputError("The data frame has no rows.")
    check_size(edges=len(frame))
    check_cells(len(frame), frame.shape[1])
    index = frame.index
    # Plain row numbers are no ids, unless the columns have the same: then it is a matrix.
    numbered = isinstance(index, pd.RangeIndex) and index.name is None
    square = len(index) > 3 and index.equals(frame.columns)
    levels = range(index.nlevels if of_nodes or square or not numbered else 0)
    names = [*(index.names[i] for i in levels), *frame.columns]
    columns = [*map(index.get_level_values, levels), *(column for _, column in frame.items())]
    if not columns:
        raise InputError("The data frame has no columns.")
    cells = [_cells(column) for column in columns]
    tab, line_end = (pa.scalar(text, pa.large_string()) for text in "\t\n")
    lines = pa.LargeListArray.from_arrays([0, len(frame)], pc.binary_join_element_wise(*cells, tab))
    header = "\t".join(_cells(names).to_pylist()) + "\n"
    return Content.of(FRAME, header.encode() + pc.binary_join(lines, line_end)[0].as_buffer())


def frame_table(content: Content, hints: Hints, file: FileReport) -> Table:
    hints = Hints(header=True, skip_rows=0, comments=False, layer=hints.layer)
    return Table(TextFile(content, "utf-8"), hints, file, sheet=True)


def _cells(values: Any) -> pa.Array:
    column = as_text(values)
    texts = column.values
    if not is_numeric_dtype(values) and matching(texts, r'.*["\t\r\n\x00].*|\PL*\PN\PL*').any():
        given = {tidy(value) for value in values if isinstance(value, str)}
        typed = (text not in given and MARKED.fullmatch(text) for text in texts.to_pylist())
        pairs = zip(texts.to_pylist(), typed, strict=True)
        texts = strings(text if number else cell_text(text) for text, number in pairs)
    check_unpacked(int(pc.binary_length(texts).to_numpy()[column.codes].sum(dtype=np.int64)))
    return texts.cast(pa.large_string()).take(column.codes)


def read_matrix(matrix: Any, report: ReadReport) -> RawNetwork:
    """The entry in row i and column j is the edge from i to j. Zero, NaN and Inf are none."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"It has the shape {matrix.shape}, and an adjacency matrix is square. "
            "Give a list of edges as a data frame."
        )
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"It holds {matrix.dtype}, and an adjacency matrix holds real numbers.")
    check_size(nodes=matrix.shape[0])
    if sparse.issparse(matrix):
        check_size_so_far(edges=matrix.nnz // 2)
        entries = sparse.coo_array(matrix, copy=True)
        entries.data = exact_floats(entries.data).astype(float)
        entries.sum_duplicates()
        (rows, columns), values = entries.coords, entries.data
    else:
        matrix = np.ma.filled(matrix, 0)
        check_size_so_far(edges=int(np.count_nonzero(matrix)) // 2)
        rows, columns = np.nonzero(matrix)
        values = exact_floats(np.asarray(matrix)[rows, columns]).astype(float)
    if gaps := np.count_nonzero(np.isnan(values)):
        report.warnings.append(f"The matrix has NaN in {counted(gaps, 'cell')}, read as no edge.")
    kept = (values != 0) & (values < np.inf)
    rows, columns = rows[kept].astype(np.int32), columns[kept].astype(np.int32)
    report.edge_file.format = "matrix"
    return from_entries(numbered_ids(matrix.shape[0], first=0), rows, columns, values[kept], report)
