"""The five network models. Each checks its expected size before it draws an edge."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from msm_core.data.generators import edges
from msm_core.data.network import Network, build_network
from msm_core.runtime.checks import fraction, random_source, whole_number
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import MAX_NODES, check_colors, check_size

GROUP = "group"
"""The node column in which a model with groups records them."""


def erdos_renyi(nodes: int, probability: float, directed: bool = False, seed: int = 0) -> Network:
    """Each pair of nodes is an edge with the same probability."""
    nodes = _node_count(nodes)
    probability = fraction(probability, "The edge probability")
    check_size(edges=probability * nodes * (nodes - 1) / (1 if directed else 2))
    pairs = edges.within(nodes, probability, directed, random_source(seed))
    return _network(nodes, pairs, directed)


def barabasi_albert(nodes: int, links: int, seed: int = 0) -> Network:
    """Each new node links to `links` earlier ones, drawn in proportion to their degrees."""
    nodes, links = _growth(nodes, links)
    return _network(nodes, edges.attached(np.zeros(nodes, np.int8), links, 1, random_source(seed)))


def homophily(
    nodes: int, links: int, minority: float = 0.2, homophily: float = 0.8, seed: int = 0
) -> Network:
    """Preferential attachment with a majority and a minority.

    An earlier node is drawn in proportion to its degree times `homophily` if it is in the new
    node's group, and times 1 - `homophily` if not. So 0.5 ignores the groups and 1 parts them.
    """
    nodes, links = _growth(nodes, links)
    few = round(fraction(minority, "The minority share") * nodes)
    rng = random_source(seed)
    groups = (rng.permutation(nodes) < few).astype(np.int8)
    pairs = edges.attached(groups, links, fraction(homophily, "The homophily"), rng)
    return _network(
        nodes, pairs, groups=pd.Categorical.from_codes(groups, ["majority", "minority"])
    )


def kronecker(
    levels: int,
    initiator: Sequence[Sequence[float]] = ((0.9, 0.6), (0.6, 0.3)),
    directed: bool = False,
    seed: int = 0,
) -> Network:
    """A stochastic Kronecker graph on 2^levels nodes.

    Arc (u, v) has the probability that stands at (u, v) in the Kronecker power of the 2×2
    initiator. An undirected graph forgets the directions of the arcs.
    """
    levels = whole_number(levels, "number of levels", 1)
    if levels >= MAX_NODES.bit_length():
        raise InputError(f"{levels} levels give 2^{levels} nodes; the limit is {MAX_NODES:,}.")
    if [len(row) for row in initiator] != [2, 2]:
        raise InputError("The initiator must have two rows of two numbers.")
    matrix = np.array([[fraction(p, "An initiator entry") for p in row] for row in initiator])
    check_size(edges=matrix.sum() ** levels)
    return _network(2**levels, edges.kronecker_arcs(levels, matrix, random_source(seed)), directed)


def block_model(
    sizes: Sequence[int], inside: float, between: float, directed: bool = False, seed: int = 0
) -> Network:
    """A stochastic block model: one edge probability inside the blocks, another between them."""
    sizes = [whole_number(size, "size of a block", 1) for size in sizes]
    check_colors(len(sizes), "The list of block sizes")
    nodes = _node_count(sum(sizes))
    inside = fraction(inside, "The edge probability inside a block")
    between = fraction(between, "The edge probability between blocks")
    arcs = sum(size * (inside * (size - 1) + between * (nodes - size)) for size in sizes)
    check_size(edges=arcs / (1 if directed else 2))

    rng, parts, start = random_source(seed), [], 0
    for size in sizes:
        block, later = range(start, start + size), range(start + size, nodes)
        tails, heads = edges.within(size, inside, directed, rng)
        parts += [(tails + start, heads + start), edges.across(block, later, between, rng)]
        if directed:
            parts.append(edges.across(later, block, between, rng))
        start += size
    names = [f"block {number + 1}" for number in range(len(sizes))]
    groups = pd.Categorical.from_codes(np.repeat(np.arange(len(sizes)), sizes), names)
    return _network(nodes, edges.joined(parts), directed, groups)


def _node_count(nodes: int) -> int:
    nodes = whole_number(nodes, "number of nodes", 2)
    check_size(nodes)
    return nodes


def _growth(nodes: int, links: int) -> tuple[int, int]:
    nodes, links = _node_count(nodes), whole_number(links, "number of links per new node", 1)
    if links >= nodes:
        raise InputError(f"{links:,} links per new node need more than {nodes:,} nodes.")
    check_size(edges=(nodes - links) * links)
    return nodes, links


def _network(
    nodes: int, pairs: edges.Edges, directed: bool = False, groups: pd.Categorical | None = None
) -> Network:
    columns = {} if groups is None else {GROUP: groups.remove_unused_categories()}
    return build_network(map(str, range(nodes)), *pairs, directed, columns)
