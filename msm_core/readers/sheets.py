"""Which sheet of a workbook has the edges, and which the nodes."""

import re
from collections.abc import Iterator

from msm_core.errors import InputError, listing
from msm_core.network.raw_network import RawNetwork
from msm_core.network.report import FileReport, ReadReport
from msm_core.readers.errors import UnrelatedTableError
from msm_core.readers.formats.workbook import Workbook
from msm_core.readers.tables.matrix import find_shape
from msm_core.readers.tables.names import endpoint_columns, is_id_name
from msm_core.readers.tables.node_table import join_nodes
from msm_core.readers.tables.table import Hints, Table
from msm_core.readers.text import Text

_EDGES = re.compile(r"(?i)edge|\blinks?\b|\bties\b|\barcs\b|relation|connection|matrix|kanten")
_NODES = re.compile(r"(?i)node|vert(ex|ices)|people|person|attribute|actor|member|element|knoten")
_MOST_SHEETS = 20


def edge_sheet(book: Workbook, report: ReadReport) -> Table:
    options, file = report.options, report.edge_file
    file.packing, file.sheets = "xlsx", book.sheets
    hints = Hints.for_edges(options)
    if options.sheet is not None:
        return _table(book, book.find(options.sheet), hints, file)
    taken = options.node_sheet and options.node_sheet.casefold()
    tables = {name: table for name, table in _tables(book, hints) if name.casefold() != taken}
    if not tables:
        raise InputError("The workbook is empty: it has no sheet of edges.")
    ranks = {name: _edge_rank(name, table) for name, table in tables.items()}
    return _table(book, max(ranks, key=ranks.__getitem__), hints, file)


def _edge_rank(name: str, table: Table) -> tuple[bool, ...]:
    wide = sum(row.filled > 1 for row in table.sample) > 1
    listed = any(is_id_name(row.cells[0]) for row in table.sample[:1])
    named, evident = bool(_EDGES.search(name)), _has_edges(table)
    shared = {row.cell(0) for row in table.sample} & {row.cell(1) for row in table.sample}
    hints = (True, True) if evident else (not listed, bool(shared))
    return evident, wide, named, not _NODES.search(name), *hints


def _has_edges(table: Table) -> bool:
    if any(endpoint_columns(row.cells) for row in table.sample[:10]):
        return True
    try:
        return find_shape(table, insist=False) is not None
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
        tables = dict(_tables(book, hints))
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
        report.node_file = FileReport(name, packing="xlsx", sheets=book.sheets)
        try:
            join_nodes(raw, _table(book, sheet, hints, report.node_file), report)
            return
        except UnrelatedTableError:
            meant = report.options.node_sheet or _NODES.search(sheet)
            if meant or (not own and sheet == sheets[-1]):
                raise
            report.node_file = None


def note_unused(book: Workbook, report: ReadReport) -> None:
    used = {report.edge_file.sheet, report.node_file and report.node_file.sheet}
    unused = [name for name, _ in _tables(book, Hints()) if name not in used]
    if unused:
        sentences = report.notes if report.options.sheet else report.warnings
        sentences.append(f"Sheets that were not read: {listing(unused)}.")


def _tables(book: Workbook, hints: Hints) -> Iterator[tuple[str, Table]]:
    for name in book.sheets[:_MOST_SHEETS]:
        if any(chunk.strip() for chunk in book.text(name).chunks()):
            yield name, _table(book, name, hints, FileReport())


def _table(book: Workbook, sheet: str, hints: Hints, file: FileReport) -> Table:
    file.sheet = sheet
    text = Text(book.text(sheet), "utf-8")
    text.describe(file, [])
    file.encoding = None
    return Table(text, hints, file, sheet=True)
