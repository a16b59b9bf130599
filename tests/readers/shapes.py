"""Writers of a random network in each shape. Each gives its rows or its text, and the graph."""

import json
from itertools import combinations, permutations

import networkx as nx

from tests.readers.savings import edge_rows

ID_STYLES = [str, lambda i: str(37 * i + 100), "{:03d}".format, "p{}".format, "Zoë {}".format]


def random_graph(random, directed, ids=None):
    """With a gender for each node, and edges at all nodes but the last."""
    size = random.randint(6, 14)
    graph = nx.gnm_random_graph(size, size, random.randrange(9999), directed)
    nx.add_path(graph, range(size))
    graph.add_edge(0, 2)
    graph.remove_edges_from([(1, 0)] * directed)
    graph.add_node(size)
    nx.set_node_attributes(graph, {i: random.choice("FM") for i in graph}, "gender")
    return nx.relabel_nodes(graph, ids or random.choice(ID_STYLES))


def bare(graph, lone=True):
    """What is left of a graph in a shape that has no node values, or no `lone` nodes either."""
    left = type(graph)(graph.edges)
    left.add_nodes_from(graph if lone else ())
    return left


def respondents(graph, random, headings, answers):
    rows = [[node, gender, *answers(list(graph[node]))] for node, gender in graph.nodes("gender")]
    random.shuffle(rows)
    return [[random.choice(["id", "name", "Respondent"]), "gender", *headings], *rows]


def edges(random):
    graph = random_graph(random, random.random() < 0.5)
    nx.set_edge_attributes(graph, "0.5", "p")
    return edge_rows(graph, random), bare(graph, lone=False)


def nomination_columns(random):
    graph = random_graph(random, directed=True)
    most = max(map(len, graph.adj.values())) + random.randint(0, 1)
    heading, blank = random.choice(["friend{}", "Q4_{}", "Nominee {}"]), random.choice(["", "NA"])
    headings = [heading.format(i + 1) for i in range(most)]
    return respondents(graph, random, headings, lambda ids: (ids + [blank] * most)[:most]), graph


def nomination_lists(random):
    graph, mark = random_graph(random, directed=True), random.choice(["; ", ";", ", ", "|"])
    return respondents(graph, random, ["friends"], lambda ids: [mark.join(ids)]), graph


def qualtrics(random):
    (header, *rows), graph = nomination_columns(random)
    questions = [f"Please tell us: {name}?" for name in header]
    return [header, questions, [json.dumps({"ImportId": name}) for name in header], *rows], graph


def all_pairs(random):
    graph = random_graph(random, random.random() < 0.5)
    listing = permutations if graph.is_directed() or random.random() < 0.5 else combinations
    words = random.choice([("0", "1"), ("FALSE", "TRUE"), ("no", "yes")])
    rows = [[a, b, words[graph.has_edge(a, b)]] for a, b in listing(graph, 2)]
    random.shuffle(rows)
    return [["ego", "alter", random.choice(["tie", "talks", "value"])], *rows], bare(graph)


def contacts(random):
    graph = random_graph(random, directed=False)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    meetings = [*graph.edges, *random.choices(list(graph.edges), k=5)]
    rows = [[str(1_600_000_000 + 20 * t), *pair] for t, pair in enumerate(meetings)]
    return [["t", "i", "j"]] * (random.random() < 0.3) + rows, bare(graph)


def neo4j_import(random):
    graph = random_graph(random, directed=False)
    rows = [[a, "2020", b, "KNOWS"] for a, b in graph.edges]
    return [[":START_ID", "since", ":END_ID", ":TYPE"], *rows], bare(graph, lone=False)


def neo4j_export(random):
    graph = random_graph(random, directed=False)
    rows = [[node, gender, "", "", ""] for node, gender in graph.nodes("gender")]
    rows += [["", "", a, b, "KNOWS"] for a, b in graph.edges]
    return [["_id", "gender", "_start", "_end", "_type"], *rows], graph


def network_canvas(random):
    graph = random_graph(random, directed=False)
    header = ["edgeID", "from", "to", "networkCanvasSourceUUID", "networkCanvasTargetUUID"]
    return [header, *(["1", "1", "2", *pair] for pair in graph.edges)], bare(graph, lone=False)


def cytoscape(random):
    graph, kind = random_graph(random, directed=False), random.choice(["pp", "interacts with"])
    rows = [[str(300 + i), kind, f"{a} ({kind}) {b}"] for i, (a, b) in enumerate(graph.edges)]
    return [["SUID", "interaction", "name"], *rows], bare(graph, lone=False)


def matrix(random):
    graph = random_graph(random, random.random() < 0.5)
    labels = random.choice([list(graph), [f"V{i + 1}" for i in range(len(graph))]])
    rows = [[a, *(str(int(graph.has_edge(a, b))) for b in graph)] for a in graph]
    return [["", *labels], *rows], bare(graph)


TABLES = [
    *(edges, nomination_columns, nomination_lists, qualtrics, all_pairs, contacts),
    *(neo4j_import, neo4j_export, network_canvas, cytoscape, matrix),
]


def metis(random):
    graph = random_graph(random, directed=False, ids=lambda i: str(i + 1))
    lines = [f"{len(graph)} {len(graph.edges)}", *(" ".join(graph[node]) for node in graph)]
    return "\n".join(lines) + "\n", bare(graph)


def pajek_project(random):
    graph = random_graph(random, directed=True)
    number, size = {node: i + 1 for i, node in enumerate(graph)}, f"*Vertices {len(graph)}"
    partition = ["*Partition gender.clu", size, *dict(graph.nodes("gender")).values()]
    network = ["*Network club", size, *(f'{i} "{node}"' for node, i in number.items()), "*Matrix"]
    network += [" ".join(f"{graph.has_edge(a, b):.3e}" for b in graph) for a in graph]
    parts = random.sample([partition, network], 2)
    return "\n".join(["Our club"] * random.randint(0, 1) + parts[0] + parts[1]), graph


def adjacency_json(random):
    graph = random_graph(random, random.random() < 0.5)
    return json.dumps(nx.adjacency_data(graph)), graph


def neo4j_json(random):
    graph = random_graph(random, directed=False)
    nodes = [
        {"type": "node", "id": id, "labels": [], "properties": each}
        for id, each in graph.nodes.items()
    ]
    rels = [
        {
            "id": str(i),
            "type": "relationship",
            "label": "KNOWS",
            "start": {"id": a},
            "end": {"id": b},
        }
        for i, (a, b) in enumerate(graph.edges)
    ]
    by_id = {
        "nodes": {each["id"]: each for each in nodes},
        "rels": {each["id"]: each for each in rels},
    }
    layouts = [nodes + rels, {"nodes": nodes, "rels": rels}, by_id]
    return random.choice(
        ["\n".join(map(json.dumps, nodes + rels)), *map(json.dumps, layouts)]
    ), graph


def gephi_lite(random):
    graph = random_graph(random, random.random() < 0.5)
    full = {
        "options": {"type": "directed" if graph.is_directed() else "undirected"},
        "nodes": [{"key": node} for node in graph],
        "edges": [{"key": f"e{a}{b}", "source": a, "target": b} for a, b in graph.edges],
    }
    parts = [("nodeData", dict(graph.nodes)), ("fullGraph", full), ("layout", {"x": {}})]
    return json.dumps({"type": "gephi-lite", "graphDataset": dict(random.sample(parts, 3))}), graph


TEXTS = [metis, pajek_project, adjacency_json, neo4j_json, gephi_lite]
