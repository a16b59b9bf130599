"""A table with one edge a row."""

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.readers.edge_tables.assembly import assemble, checked_rows
from msm_core.readers.edge_tables.endpoints import find_endpoints
from msm_core.readers.edge_tables.layout import find_layout
from msm_core.readers.edge_tables.lookalikes import doubt_contacts, refuse_matrix, refuse_node_table
from msm_core.readers.edge_tables.respondents import refuse_restarts, take_traits_apart
from msm_core.readers.tables.column_names import are_default_names, endpoint_columns
from msm_core.readers.tables.delimited import Table


def fits(table: Table) -> bool:
    """Whether a header names the endpoints. A table that no shape fits is read as edges too."""
    return any(endpoint_columns(row.cells) for row in table.sample[:10])


def read(table: Table, report: ReadReport) -> RawNetwork:
    layout = find_layout(table, report)
    source, target = find_endpoints(layout, table.hints.layer, report)
    layout.assign({source: "source", target: "target"}, report)
    told = report.options.format or layout.chosen("source", "target") or table.hints.layer
    named = layout.named
    if not (
        told or (named and not are_default_names([layout.names[source], layout.names[target]]))
    ):
        refuse_matrix(layout)
    rows = checked_rows(table, layout, report)
    if not (told or named):
        refuse_node_table(rows, layout, report)
    if not (told or layout.header) and (source, target) == (0, 1):
        doubt_contacts(rows, report)
    refuse_restarts(rows, layout, table.hints.layer)
    return assemble(rows, table, layout, report, lone=take_traits_apart(rows, layout))
