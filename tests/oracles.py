"""Slow, obvious versions of the three objectives, and small random instances of them."""

from functools import cache
from itertools import product

import networkx as nx
import numpy as np

import msm_core as msm

KINDS = ("centrality", "influence", "cover", "functions")
_gnp_graph = cache(nx.gnp_random_graph)


def random_graph(seed, nodes=12, degree=2.2, directed=False, colors=3):
    """Nodes named n0, n1, … with two columns; `side` is missing for some."""
    rng = np.random.default_rng(seed)
    graph = _gnp_graph(nodes, degree / nodes, seed=seed, directed=directed).copy()
    for node in graph:
        graph.nodes[node]["group"] = f"g{node if node < colors else rng.integers(colors)}"
        if node < 4 or rng.random() < 0.8:
            graph.nodes[node]["side"] = "left" if node % 2 else "right"
    return nx.relabel_nodes(graph, lambda node: f"n{node}")


def members(graph, columns):
    groups = {}
    for column, node in product(columns, graph):
        if column in graph.nodes[node]:
            value = graph.nodes[node][column]
            groups.setdefault(f"{column}: {value}" if len(columns) > 1 else value, []).append(node)
    return groups


def weighted_means(graph, worth, color="group", weight=None, populations=None):
    """Each group's mean over its people at the nodes of `worth`, and everyone's."""
    people = {}
    for node in worth:
        columns = graph.nodes[node]
        for group in populations or [columns[color]]:
            people.setdefault(group, {})[node] = columns.get(group if populations else weight, 1)
    sums = {
        g: (sum(n * worth[v] for v, n in at.items()), sum(at.values())) for g, at in people.items()
    }
    served, everyone = np.sum(list(sums.values()), axis=0)
    return {
        group: part / whole for group, (part, whole) in sums.items() if whole
    }, served / everyone


def centrality(graph, columns, target, picks):
    graph = graph.copy()
    graph.add_edges_from((pick, target) for pick in picks)
    hops = nx.shortest_path_length(graph, target=target)
    return {
        name: np.mean([1 / hops[node] if node in hops else 0 for node in nodes if node != target])
        for name, nodes in members(graph, columns).items()
        if nodes != [target]
    }


def activation(graph, chance, seeds):
    """Each node's chance, summed over all live-edge graphs; `chance` has an entry an arc."""
    result = dict.fromkeys(graph, 0.0)
    for flags in product([False, True], repeat=len(chance)):
        weight = np.prod([p if on else 1 - p for p, on in zip(chance.values(), flags, strict=True)])
        live = [arc for arc, on in zip(chance, flags, strict=True) if on]
        reached, size = set(seeds), 0
        while size < len(reached):
            size = len(reached)
            reached |= {head for tail, head in live if tail in reached}
        for node in reached:
            result[node] += weight
    return result


def layers_of(graphs):
    edges = [(u, v, layer) for layer, graph in enumerate(graphs) for u, v in graph.edges]
    ids = tuple(f"n{node}" for node in graphs[0])
    names = tuple(f"layer {layer}" for layer in range(len(graphs)))
    return msm.Layers(ids, names, *np.array(edges, np.int32).T.copy())


def random_problem(kind, seed, nodes=12, colors=3, overlap=False):
    rng = np.random.default_rng(seed)
    if kind == "cover":
        graphs = [nx.gnm_random_graph(nodes, 2 * nodes, seed=50 * seed + c) for c in range(colors)]
        return msm.FairCover(layers_of(graphs))
    if kind == "functions":
        worths = rng.random((colors, nodes)) ** 3
        functions = {
            f"c{c}": lambda s, row=row: row[sorted(s)].sum() ** 0.5 for c, row in enumerate(worths)
        }
        return msm.FairFunctions(range(nodes), functions)
    network = msm.Network.from_networkx(random_graph(seed, nodes, 2.2, bool(seed % 2), colors))
    color = ["group", "side"] if overlap else "group"
    if kind == "centrality":
        return msm.FairCentrality(network, color, target=f"n{nodes - 1}")
    return roughly_scored(msm.FairInfluence(network, color, 0.35, samples=30, seed=seed))


def roughly_scored(problem):
    """With few fresh cascades, for tests that never hold a reported value against the true one."""
    problem._fresh_runs = 2000
    return problem


def seen(problem, selected):
    """The values as solvers see them: for influence, on the problem's own samples."""
    return problem.start().extended(problem.locate(selected)).values


def candidates(problem):
    return [problem.ids[element] for element in problem.candidates]


def brute_force(problem, budget, forced=(), barred=()):
    """The best least value of all selections. Those that start alike share a state."""

    def best(state, free, left):
        if not left:
            return state.values.min()
        firsts = range(len(free) - left + 1)
        return max(best(state.extended([free[i]]), free[i + 1 :], left - 1) for i in firsts)

    free = problem.locate([node for node in candidates(problem) if node not in (*forced, *barred)])
    start = problem.start().extended(problem.locate(forced))
    return best(start, free, min(budget - len(forced), len(free)))
