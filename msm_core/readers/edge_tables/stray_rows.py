"""Rows among the edges that are none: comments, repeated headers, counts and footnotes."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.non_nodes import Candidates, non_nodes
from msm_core.data.report import ReadReport, counted, shown
from msm_core.data.text_column import TextColumn, mask, matching, nonblank, positions
from msm_core.readers.edge_tables.layout import Layout
from msm_core.readers.edge_tables.lists import Names
from msm_core.readers.edge_tables.rows import EdgeRows
from msm_core.readers.matrix_entries import is_symmetric
from msm_core.readers.tables.delimited import Table


def drop_stray_rows(rows: EdgeRows, table: Table, layout: Layout, report: ReadReport) -> None:
    _drop_comments(rows, table, layout, report)
    _drop_repeated_headers(rows, table, layout)
    _drop_count_line(rows, table, layout, report)
    _drop_non_nodes(rows, table, layout, report)


def _drop_non_nodes(rows: EdgeRows, table: Table, layout: Layout, report: ReadReport) -> None:
    """Labels, totals and footnotes, whose ends no other row has. A row without ends is none."""
    if layout.source == layout.target:
        return
    columns = {layout.source: rows.end(0), layout.target: rows.end(1)} | rows.columns
    order = sorted(columns)
    headings = [layout.header.cell(i) if layout.header else "" for i in order]
    loops = np.flatnonzero(rows.ends[0] == rows.ends[1])
    recurring = (rows.uses(slice(None)) - rows.uses(loops) // 2 > 1) & nonblank(rows.ids)
    linked = recurring[rows.ends[0]] | recurring[rows.ends[1]] | ~rows.present().any(axis=0)
    sources, slots = rows.end(0), [columns[i] for i in layout.having("nominee") if i in columns]
    if slots:
        names = Names(rows.ids.filter(sources.used()))
        places, named = names.in_column(TextColumn.stacked(slots))
        linked[places[names.known(named.values)[named.codes]] % len(linked)] = True
        linked |= (positions(rows.ids, named.values.filter(named.used())) >= 0)[sources.codes]
    key = order.index(layout.source)
    candidates = Candidates([columns[i] for i in order], headings, key, linked, rows.lines)
    rows.drop(non_nodes(candidates, order.index(layout.target), table.file, report))


def _drop_comments(rows: EdgeRows, table: Table, layout: Layout, report: ReadReport) -> None:
    """Settles whether lines such as `#rain alice` are comments or edges of a hashtag."""
    if not rows.tagged.any():
        return
    plain = ~rows.tagged
    most = rows.widths[plain].max() if plain.any() else np.bincount(rows.widths).argmax()
    fits = rows.tagged & rows.present().all(axis=0) & (rows.widths <= max(most, len(layout.names)))
    edges = fits
    if 0 in (layout.source, layout.target):
        edges = _hashtag_rows(rows, fits, 0 if layout.source == 0 else 1, table.separator)
    if (doubtful := fits & ~edges).any():
        report.warnings.append(
            f"Skipped as comments: {counted(doubtful.sum(), 'line')} that could be edges, first "
            f"line {rows.lines[doubtful][0]}. If they are edges, turn comments off."
        )
    if edges.any():
        report.notes.append(
            f"Read as edges, not as comments: {counted(edges.sum(), 'line')} with a comment sign "
            f"at the start of an id, first line {rows.lines[edges][0]}."
        )
    table.file.skip("comment line", rows.drop(rows.tagged & ~edges))


def _hashtag_rows(rows: EdgeRows, fits: np.ndarray, first: int, separator: str) -> np.ndarray:
    tags, others = rows.ends[first], rows.ends[1 - first]
    plain = ~rows.tagged
    is_tag = matching(rows.ids, "[#%].+")
    uses = rows.uses(plain | fits)
    spaced = mask(pc.match_substring(rows.ids, " "))[tags]
    recurs = (uses[tags] > 1) | (uses[others] > 1)
    if is_tag[others[plain | fits]].any() or not plain.any():
        return (fits & (recurs | ~spaced)) | (rows.tagged & ~fits & (uses[tags] > 0))
    # `#3 4` among numbers, or `#ann,bob` where ann is a node, is an edge that was switched off.
    bare = positions(pc.utf8_ltrim(rows.ids, "#%/"), rows.ids)
    numbers = mask(pc.ascii_is_decimal(pc.utf8_ltrim(rows.ids, "#%/")))
    numeric = numbers[tags[plain]].all()
    switched_off = ((bare >= 0) & (rows.uses(plain)[bare] > 0))[tags] | (numeric & numbers[tags])
    delimited = (separator != " ") & ~spaced & (numbers[others] | ~numeric)
    return fits & ~switched_off & (recurs | delimited)


def _drop_repeated_headers(rows: EdgeRows, table: Table, layout: Layout) -> None:
    """Files that were joined repeat their header, and printed tables underline it."""
    if layout.header is None:
        return
    repeated = rows.end(0).holds(layout.header.cell(layout.source))
    repeated &= rows.end(1).holds(layout.header.cell(layout.target))
    table.file.skip("repeated header", rows.drop(repeated))
    first = rows.ids.take(rows.ends[:, :1].ravel())
    if nonblank(first).any() and matching(first, r"(:?[-=][-=+]{2,}:?)?").all():
        table.file.skip("ruled line", rows.drop(np.arange(len(rows.lines)) == 0))


def _drop_count_line(rows: EdgeRows, table: Table, layout: Layout, report: ReadReport) -> None:
    """A first line `nodes edges` is no edge, provided that the numbers are true."""
    first = next((row for row in table.sample if row.line in rows.lines[:1]), None)
    text = " ".join(first.cells) if first else ""
    if table.hints.skip_rows is not None or layout.header:
        return
    if not re.fullmatch(r"[0-9]{1,12}( [0-9]{1,12}){0,2}", text) or len(rows.lines) < 2:
        return
    *nodes, edges = map(int, text.split())
    rest = len(rows.lines) - 1
    if (len(set(nodes)) == 1 and edges == rest) or not nodes or _lists_both_ways(rows, edges):
        ids = rows.ids.filter((rows.uses(slice(1, None)) > 0) & nonblank(rows.ids))
        odd_width = not np.any(rows.widths[1:] == rows.widths[0])
        if not nodes:
            true = edges in (rest, len(ids))
        else:
            true = nodes[0] == len(ids) or _counts_unseen_nodes(nodes[0], edges, ids, odd_width)
        if true:
            table.file.skip("line of counts", rows.drop(np.arange(rest + 1) == 0))
            report.notes.append(f"The first line ({text}) gives counts and is not an edge.")
        if nodes and nodes[0] > len(ids):
            reading = "counts" if true else "an edge"
            report.warnings.append(
                f"The first line ({shown(text)}) was read as {reading}, though the other lines "
                f"name {counted(len(ids), 'node')}. If that is wrong, set the rows to skip."
            )


def _lists_both_ways(rows: EdgeRows, edges: int) -> bool:
    """Whether the rows after the first are that many edges, each in both directions."""
    tails, heads = rows.ends[:, 1:]
    return len(tails) == 2 * edges and is_symmetric(tails, heads, None)


def _counts_unseen_nodes(nodes: int, edges: int, ids: pa.Array, odd_width: bool) -> bool:
    """Whether a count above the nodes in the edges is explained by nodes that have none."""
    if nodes < len(ids) or not len(ids):
        return False
    if odd_width or not matching(ids, "[0-9]{1,15}").all():
        return odd_width or not mask(pc.ascii_is_decimal(ids)).any()
    numbers = ids.cast(pa.int64()).to_numpy()
    span = numbers.max() + (numbers.min() == 0)
    return bool(span <= nodes < edges)
