"""Cytoscape's SIF: a node, a kind of interaction, and the nodes that it leads to."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.errors import InputError
from msm_core.limits import MAX_EDGES
from msm_core.network.raw_network import RawNetwork
from msm_core.network.report import ReadReport
from msm_core.network.text_column import TextColumn, mask
from msm_core.readers.collector import missing_endpoint
from msm_core.readers.id_coder import IdCoder
from msm_core.readers.limits import check_edges_so_far
from msm_core.readers.tables.cells import Rows
from msm_core.readers.tables.table import Hints, Table
from msm_core.readers.text import Text


def read(text: Text, report: ReadReport) -> RawNetwork:
    options = report.options
    # As in Cytoscape, one tab anywhere means that names may hold spaces.
    separator = options.separator or ("tab" if text.count(b"\t")[0] else "spaces")
    table = Table(
        text, Hints(separator, None, options.skip_rows, options.comments), report.edge_file
    )
    table.check_size(MAX_EDGES, "edges", start=1)
    coder = IdCoder()
    owners, kinds, lines = [], [], []
    for rows in table.body(start=0):
        _check_rows(rows, report)
        at, cells = rows.tails(2)
        filled = mask(pc.not_equal(rows.cells.take(cells), ""))
        at, cells = at[filled], cells[filled]
        coder.add(rows.column(0))
        coder.add(rows.cells.take(cells))
        owners.append(at)
        kinds.append(rows.column(1).take(at))
        lines.append(rows.lines[at])
        check_edges_so_far(sum(map(len, owners)))
    if not owners:
        raise InputError("The file has no edges.")
    ids, codes = coder.finish()
    sources = np.concatenate([nodes[at] for nodes, at in zip(codes[::2], owners, strict=True)])
    ends = TextColumn(ids, np.stack([sources, np.concatenate(codes[1::2])])).normalized()
    columns = {"interaction": TextColumn.of(pa.chunked_array(kinds))}
    return RawNetwork(
        ends.values, ends.codes[0], ends.codes[1], edge_columns=columns, lines=np.concatenate(lines)
    )


def _check_rows(rows: Rows, report: ReadReport) -> None:
    if (nameless := mask(pc.equal(rows.column(0), ""))).any():
        raise InputError(f"The edge on line {rows.lines[nameless][0]} has no source.")
    if len(lacking := rows.lines[rows.widths == 2]):
        if not report.options.keep_incomplete:
            raise missing_endpoint(lacking[0], "target", len(lacking))
        report.edge_file.skip("incomplete edge", len(lacking))
