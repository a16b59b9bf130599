"""METIS: the numbers of nodes and edges, then a line with the neighbors of each node from 1."""

import re

import numpy as np
import pyarrow as pa

from msm_core.data.raw_network import RawNetwork, numbered_ids
from msm_core.data.report import ReadReport
from msm_core.data.text_column import TextColumn
from msm_core.readers.file_limits import check_cells, check_size_so_far
from msm_core.readers.files.text_file import COMMENTS, TextFile
from msm_core.readers.matrix_entries import cell_numbers, is_symmetric, weight_column
from msm_core.readers.tables.cells import split
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import check_size

# After the counts, three flags: whether there are node sizes, node weights and edge weights.
_HEADER = re.compile(
    rf"{COMMENTS}([0-9]{{1,12}})[ \t]+([0-9]{{1,12}})"
    r"(?:[ \t]+([01]{1,3})(?:[ \t]+([0-9]{1,3}))?)?[ \t]*\n"
)


def _format(header: re.Match[str]) -> tuple[list[str], int]:
    """The names of the node's own values that open a line, and the cells for each neighbor."""
    sized, weighted, edge_weights = (flag == "1" for flag in (header[3] or "").zfill(3))
    count = int(header[4] or 1) * weighted
    weights = ["weight"] if count == 1 else [f"weight {i + 1}" for i in range(count)]
    return ["size"] * sized + weights, 1 + edge_weights


def fits(text: TextFile) -> bool:
    """Whether the file has a line for each node, and the first lines name each other."""
    if not (header := _HEADER.match(text.opening)):
        return False
    (own, step), nodes = _format(header), int(header[1])
    if text.lines < nodes or text.filled_lines > nodes + 1 + text.opening.count("%"):
        return False
    lines = [line for line in text.opening[header.end() :].split("\n")[:-1] if line[:1] != "%"]
    lists = {str(i + 1): line.split()[len(own) :: step] for i, line in enumerate(lines[:2000])}
    arcs = {(node, other) for node, others in lists.items() for other in others}
    inside = all(re.fullmatch("[0-9]{1,12}", b) and 0 < int(b) <= nodes and a != b for a, b in arcs)
    mutual = all((b, a) in arcs for a, b in arcs if b in lists)
    whole = len(lists) < nodes or len(arcs) == 2 * int(header[2])
    ragged = len(set(map(len, lists.values()))) > 1
    # Of a long list of pairs under its counts, the first lines may by chance name no other.
    if inside and mutual and whole and (ragged or any(b in lists for _, b in arcs)):
        return True
    # With the right counts it is a faulty file, and reading it will say what the fault is.
    return ragged and len(lines) == nodes and len(arcs) == 2 * int(header[2])


def read(text: TextFile, report: ReadReport) -> RawNetwork:
    if not (header := _HEADER.match(text.opening)):
        raise InputError("A METIS file starts with its numbers of nodes and edges.")
    (own, step), nodes, edges = _format(header), int(header[1]), int(header[2])
    check_size(nodes, edges)
    check_cells(nodes, len(own))
    first, seen, arcs = header[0].count("\n"), 0, 0
    parts = [(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))]
    values: list[list[pa.Array]] = [[] for _ in own]
    for rows in split(text.blocks(), " "):
        rows = rows[(rows.lines > first) & ~rows.tagged()]
        room = nodes - seen
        for line in rows.lines[room:][rows.widths[room:] > 0][:1]:
            raise InputError(f"The METIS file declares {nodes:,} nodes, but line {line} has more.")
        rows = rows[np.arange(len(rows)) < room]
        spare = rows.widths - len(own)
        for line in rows.lines[(spare < 0) | (spare % step > 0)][:1]:
            raise InputError(f"The METIS file lacks a weight on line {line}.")
        at, cells = (each[::step] for each in rows.tails(len(own)))
        check_size_so_far(edges=(arcs := arcs + len(at)) // 2)
        targets = cell_numbers(rows.cells.take(cells), rows.lines[at], nodes).astype(np.int32) - 1
        weights = np.ones(len(at))
        if step > 1:
            weights = cell_numbers(rows.cells.take(cells + 1), rows.lines[at])
        parts.append(((seen + at).astype(np.int32), targets, weights))
        for i, column in enumerate(values):
            column.append(rows.column(i))
        seen += len(rows)
    sources, targets, weights = map(np.concatenate, zip(*parts, strict=True))
    if arcs != 2 * edges or not is_symmetric(sources, targets, weights):
        raise InputError(
            f"The METIS file declares {edges:,} edges, but its {arcs:,} neighbors are not those "
            "edges once from each end. It may be cut short."
        )
    once = sources <= targets
    raw = RawNetwork(numbered_ids(nodes), sources[once], targets[once], mirrored=True)
    raw.reason, raw.edge_columns = "METIS files always are", weight_column(weights[once])
    for name, column in zip(own, values, strict=True):
        raw.node_columns[name] = TextColumn.of(pa.chunked_array(column)).padded(nodes - seen)
    return raw
