"""One network, a path of 40 nodes, in each format and each kind of workbook."""

import io
import json

import networkx as nx

from tests.readers.helpers import ods, workbook

GRAPH = nx.path_graph(range(1, 41))
ROWS = [["from", "to"], *GRAPH.edges]
LINES = "".join(f"{a} {b}\n" for a, b in GRAPH.edges)


def written(write):
    write(GRAPH, file := io.BytesIO())
    return file.getvalue()


FILES = {
    "edges": LINES,
    "contacts": "".join(f"{1_700_000_000 + 20 * a} {a} {b}\n" for a, b in GRAPH.edges),
    "nominations": "id,friend1,friend2\n" + LINES.replace(" ", ",").replace("\n", ",\n"),
    "cytoscape": "name,interaction\n" + LINES.replace(" ", " (pp) ").replace("\n", ",pp\n"),
    "neo4j": "_id,_start,_end\n1,,\n" + "".join(f",{a},{b}\n" for a, b in GRAPH.edges),
    "metis": "40 39\n" + "".join(" ".join(map(str, GRAPH[node])) + "\n" for node in GRAPH),
    "matrix": nx.to_pandas_adjacency(GRAPH).to_csv(),
    "graphml": written(nx.write_graphml_xml),
    "gml": written(nx.write_gml),
    "gexf": written(nx.write_gexf),
    "pajek": written(nx.write_pajek),
    "mtx": f"%%MatrixMarket matrix coordinate pattern symmetric\n40 40 39\n{LINES}",
    "json": json.dumps(nx.node_link_data(GRAPH, edges="links")),
    "sif": LINES.replace(" ", " pp "),
    "xlsx": workbook(Edges=ROWS),
    "ods": ods(Edges=ROWS),
}
