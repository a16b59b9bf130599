"""Random networks, and the many ways in which a table of them gets saved."""

import csv
import gzip
import io

import networkx as nx

from tests.readers.helpers import workbook

ID_STYLES = [
    lambda i: str(i),
    lambda i: str(i + 1),
    lambda i: str(37 * i + 100),
    lambda i: f"{i:03d}",
    lambda i: f"p{i}",
    lambda i: f"room#{i}",
    lambda i: f"#tag{i}",
    lambda i: f"Unit {chr(65 + i)}",
    lambda i: f'Lee, "{chr(97 + i)}"; {i}',
    lambda i: ["NA", "null", "None", "nan", "true", "N/A", "x", "NB", "NC", "yes", "a", "A"][i],
    lambda i: "José Zoë Søren Müller cœur l’île Ann Bob Peña Cy Di Renée".split()[i],  # noqa: SIM905
]
HEADERS = [
    ("source", "target"),
    ("Source", "Target"),
    ("FROM", "TO"),
    ("src", "dst"),
    ("node1", "node2"),
    ("FromNodeId", "ToNodeId"),
]


def random_graph(random, directed=False):
    """A graph with text ids, two node columns, a gap in one of them, and maybe a lone node."""
    size = random.randint(5, 12)
    graph = nx.gnm_random_graph(
        size, random.randint(size, 2 * size), random.randrange(9999), directed
    )
    graph = nx.relabel_nodes(graph, random.choice(ID_STYLES))
    for values in graph.nodes.values():
        values["gender"] = random.choice(["Female", "Male"])
        if random.random() < 0.8:
            values["région"] = random.choice(["North East", "Süd", "NA", "7"])
    next(iter(graph.nodes.values()))["région"] = "Süd"
    for *_, values in graph.edges(data=True):
        values["p"] = random.choice(["0.25", "0.5", "0.75"])
    return graph


def edge_rows(graph, random):
    """The header and the rows, with rows and columns in any order."""
    header = [*random.choice(HEADERS), "p", "Type"][: 4 if graph.is_directed() else 3]
    rows = [[a, b, p, "Directed"][: len(header)] for a, b, p in graph.edges(data="p")]
    return _shuffled(header, rows, random)


def node_rows(graph, random):
    header = [random.choice(["id", "Id", "name", "who"]), "gender", "région"]
    rows = [[node, each["gender"], each.get("région", "")] for node, each in graph.nodes.items()]
    return _shuffled(header, rows, random)


def _shuffled(header, rows, random):
    order = list(range(len(header)))
    if random.random() < 0.3:
        random.shuffle(order)
    random.shuffle(rows)
    return [[row[i] for i in order] for row in [header, *rows]]


def saved(rows, random, numbered=True):
    """The rows as a file, with a random choice of all the habits of spreadsheets and editors."""

    def sometimes():
        return random.random() < 0.25

    if sometimes() and numbered:
        first = random.randint(0, 1)
        rows = [[str(i - 1 + first) if i else "", *row] for i, row in enumerate(rows)]
    if sometimes():
        rows = [[*row, "", ""] for row in rows]
    if sometimes():
        rows = [[f" {cell} " for cell in row] for row in rows]
    rows = list(rows)
    if sometimes():
        rows.insert(random.randint(1, len(rows)), [""] * len(rows[0]))
    if sometimes():
        title = random.choice(["Survey", "Advice network, spring; 2024", "Our list"])
        rows = [[title] + [""] * (len(rows[0]) - 1) * sometimes(), *[[]] * sometimes(), *rows]
    if random.random() < 0.1:
        return workbook(Sheet1=rows)
    separator = random.choice(",;\t|")
    if separator == ";":
        rows = [[cell.replace("0.", "0,") for cell in row] for row in rows]
    file = io.StringIO()
    quoting = csv.QUOTE_ALL if sometimes() else csv.QUOTE_MINIMAL
    csv.writer(file, delimiter=separator, quoting=quoting, lineterminator="\n").writerows(rows)
    lines = file.getvalue().splitlines()
    if sometimes():
        remark = random.choice(["# a note", "% it's \"odd, this; too", "#"])
        lines.insert(random.randint(0, len(lines)), remark)
    if random.random() < 0.1:
        lines.insert(0, f"sep={separator}")
    end = random.choice(["\n", "\r\n", "\r"])
    text = end.join(lines) + end * random.randint(0, 2)
    data = text.encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
    return gzip.compress(data) if sometimes() else data
