"""Which sheet of a workbook has the edges, and which the nodes."""

import re

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import FileReport, ReadReport
from msm_core.readers.node_tables.joining import join_nodes
from msm_core.readers.refusals import UnrelatedTableError
from msm_core.readers.registry import SHAPE_READERS
from msm_core.readers.tables.column_names import is_id_name
from msm_core.readers.tables.delimited import Hints, Table
from msm_core.readers.workbooks.workbook import Workbook
from msm_core.runtime.errors import InputError, listing

_EDGES = re.compile(r"(?i)edge|\blinks?\b|\bties\b|\barcs\b|relation|connection|matrix|kanten")
_NODES = re.compile(r"(?i)node|vert(ex|ices)|people|person|attribute|actor|member|element|knoten")


def edge_sheet(book: Workbook, hints: Hints, report: ReadReport) -> Table:
    options, file = report.options, report.edge_file
    file.packing, file.sheets = book.kind, book.sheets
    if options.sheet is not None:
        return book.table(book.find(options.sheet), hints, file)
    taken = options.node_sheet and options.node_sheet.casefold()
    tables = {name: table for name, table in book.tables(hints).items() if name.casefold() != taken}
    if not tables:
        raise InputError("The workbook is empty: it has no sheet of edges.")
    ranks = {name: _edge_rank(name, table) for name, table in tables.items()}
    return book.table(max(ranks, key=ranks.__getitem__), hints, file)


def _edge_rank(name: str, table: Table) -> tuple[bool, ...]:
    wide = sum(row.filled > 1 for row in table.sample) > 1
    listed = any(is_id_name(row.cells[0]) for row in table.sample[:1])
    named, evident = bool(_EDGES.search(name)), _has_edges(table)
    surveyed = evident or _fits(table, "nominations")
    shared = {row.cell(0) for row in table.sample} & {row.cell(1) for row in table.sample}
    hints = (True, True) if evident else (not listed, bool(shared))
    return evident, wide, named, not _NODES.search(name), surveyed, *hints


def _has_edges(table: Table) -> bool:
    """Beside a sheet of edges, a sheet with nominations is that of the nodes."""
    return any(_fits(table, name) for name in SHAPE_READERS if name != "nominations")


def _fits(table: Table, shape: str) -> bool:
    try:
        return SHAPE_READERS[shape].fits(table)
    except InputError:
        return False


def join_node_sheet(
    raw: RawNetwork, book: Workbook, report: ReadReport, name: str, own: bool
) -> None:
    """Joins the sheet of nodes. The network's `own` workbook need not have one."""
    hints = Hints.for_nodes(report.options)
    if report.options.node_sheet is not None:
        sheets = [book.find(report.options.node_sheet)]
    else:
        tables = book.tables(hints)
        if own:
            tables.pop(report.edge_file.sheet or "", None)
        sheets = [sheet for sheet, table in tables.items() if not _has_edges(table)]
        sheets = sheets if sheets or own else list(tables)
        sheets.sort(key=lambda sheet: not _NODES.search(sheet))
        if own:
            sheets = [sheet for sheet in sheets if len(tables[sheet].sample) > 1]
    if not sheets and not own:
        raise InputError("The workbook is empty: it has no sheet of nodes.")
    for sheet in sheets:
        report.node_file = FileReport(name, packing=book.kind, sheets=book.sheets)
        try:
            join_nodes(raw, book.table(sheet, hints, report.node_file), report)
            return
        except UnrelatedTableError:
            meant = report.options.node_sheet or _NODES.search(sheet)
            if meant or (not own and sheet == sheets[-1]):
                raise
            report.node_file = None


def note_unused(book: Workbook, report: ReadReport) -> None:
    used = {report.edge_file.sheet, report.node_file and report.node_file.sheet}
    unused = [name for name in book.tables(Hints()) if name not in used]
    if unused:
        sentences = report.notes if report.options.sheet else report.warnings
        sentences.append(f"Sheets that were not read: {listing(unused)}.")
