"""Cytoscape's SIF: a node, a kind of interaction, and the nodes that it leads to."""

import re

import numpy as np
import pyarrow as pa

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.data.text_column import TextColumn, nonblank
from msm_core.readers.file_limits import check_size_so_far
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.files.unsupported import refuse_known_text
from msm_core.readers.refusals import refuse_incomplete
from msm_core.readers.tables.cells import Rows
from msm_core.readers.tables.delimited import Hints, Table
from msm_core.readers.tables.id_coder import IdCoder
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import MAX_EDGES

_LINE = re.compile(r"\S+(\s+(pp|pd|pr|rc|cr|gl|pm|mp)\s+\S.*)?")


def fits(text: TextFile) -> bool:
    """By its name, or by Cytoscape's usual kinds of interaction."""
    if text.content.suffix == ".sif":
        refuse_known_text(text.opening, ".sif")
        return True
    lines = [line.strip() for line in text.opening.split("\n", 200)[:-1] if line.strip()]
    matches = [_LINE.fullmatch(line) for line in lines]
    kinds = {match[2] for match in matches if match and match[2]}
    return all(matches) and bool(kinds) and kinds.isdisjoint(line.split()[0] for line in lines)


def read(text: TextFile, report: ReadReport) -> RawNetwork:
    options = report.options
    # As in Cytoscape, one tab anywhere means that names may hold spaces.
    separator = options.separator or ("tab" if text.count(b"\t")[0] else "spaces")
    hints = Hints(separator, None, options.skip_rows, options.comments)
    table = Table(text, hints, report.edge_file)
    table.check_size(MAX_EDGES, "edges", start=1)
    coder = IdCoder()
    owners, kinds, lines = [], [], []
    for rows in table.body(start=0):
        _check_rows(rows, report)
        at, cells = rows.tails(2)
        filled = nonblank(rows.cells.take(cells))
        at, cells = at[filled], cells[filled]
        coder.add(rows.column(0))
        coder.add(rows.cells.take(cells))
        owners.append(at)
        kinds.append(rows.column(1).take(at))
        lines.append(rows.lines[at])
        check_size_so_far(edges=sum(map(len, owners)))
    if not owners:
        raise InputError("The file has no edges.")
    ids, codes = coder.finish()
    sources = np.concatenate([nodes[at] for nodes, at in zip(codes[::2], owners, strict=True)])
    ends = TextColumn(ids, np.stack([sources, np.concatenate(codes[1::2])])).normalized()
    columns = {"interaction": TextColumn.of(pa.chunked_array(kinds))}
    sources, targets = ends.codes
    return RawNetwork(
        ends.values, sources, targets, edge_columns=columns, lines=np.concatenate(lines)
    )


def _check_rows(rows: Rows, report: ReadReport) -> None:
    if (nameless := ~nonblank(rows.column(0))).any():
        raise InputError(f"The edge on line {rows.lines[nameless][0]} has no source.")
    if len(lacking := rows.lines[rows.widths == 2]):
        refuse_incomplete(report, lacking[0], "target", len(lacking))
        report.edge_file.skip("incomplete edge", len(lacking))
