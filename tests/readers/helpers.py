"""Reading from text in a test, and networks as plain values to compare."""

import io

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
