"""Reading from text in a test, and networks as plain values to compare."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl

from msm_core import read_network


def upload(content, name="edges.csv"):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return file


def read(edges, nodes=None, name="edges.csv", **options):
    nodes = None if nodes is None else upload(nodes, "nodes.csv")
    return read_network(upload(edges, name), nodes, **options)


def edges_of(network):
    """Sorted edges such as "a>b" if directed, and "a-b" with the lesser id first if not."""
    ends = zip(network.sources, network.targets, strict=True)
    pairs = [(network.ids[a], network.ids[b]) for a, b in ends]
    return sorted(">".join(pair) if network.directed else "-".join(sorted(pair)) for pair in pairs)


def values_of(network, column):
    nodes = network.to_networkx().nodes(data=column)
    return {node: value for node, value in nodes if value is not None}


def exactly(network):
    """All that a solver can see of a network, the order of nodes, edges and groups included."""
    groups = {
        name: (list(column.categories), column.codes.tolist())
        for name, column in network.node_columns.items()
    }
    return network.ids, network.sources.tolist(), network.targets.tolist(), network.directed, groups


def said(network):
    return " ".join(network.report.lines())


def delimited(rows):
    csv.writer(file := io.StringIO()).writerows(rows)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def zipped(**files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods(**sheets):
    """An OpenDocument workbook. A sheet is its rows, or their XML."""

    def cell(value):
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        if value is None:
            return "<table:table-cell/>"
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    def xml(rows):
        return "".join(
            f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows
        )

    tables = "".join(
        f'<table:table table:name="{title}">{rows if isinstance(rows, str) else xml(rows)}'
        "</table:table>"
        for title, rows in sheets.items()
    )
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:spreadsheet>{tables}</office:spreadsheet>",
    }
    return zipped(**parts)
