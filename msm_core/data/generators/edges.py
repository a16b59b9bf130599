"""The random edges of each model, as a pair of arrays of node indices."""

import math
from collections.abc import Iterator

import numpy as np

from msm_core.runtime.threads import kernel

Edges = tuple[np.ndarray, np.ndarray]


def joined(parts: list[Edges]) -> Edges:
    """All these edges together."""
    return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])


def successes(trials: int, probability: float, rng: np.random.Generator) -> np.ndarray:
    """Which of many coin flips come up, found by geometric skips without flipping them all."""
    found = [np.empty(0, np.int64)]
    last = -1.0
    while probability > 0 and last < trials - 1:
        expected = (trials - last) * probability
        skips = rng.geometric(probability, int(expected + 4 * math.sqrt(expected)) + 1)
        places = last + np.cumsum(skips, dtype=float)
        found.append(places[places < trials].astype(np.int64))
        last = places[-1]
    return np.concatenate(found)


def within(nodes: int, probability: float, directed: bool, rng: np.random.Generator) -> Edges:
    """Each pair of the nodes with this probability."""
    # Pair number p joins node p mod n to the node p div n + 1 places further round a ring.
    pairs = successes(nodes * (nodes - 1) // (1 if directed else 2), probability, rng)
    steps, tails = np.divmod(pairs, nodes)
    return tails.astype(np.int32), ((tails + steps + 1) % nodes).astype(np.int32)


def across(left: range, right: range, probability: float, rng: np.random.Generator) -> Edges:
    """Each pair of a left and a right node with this probability."""
    pairs = successes(len(left) * len(right), probability, rng)
    tails, heads = np.divmod(pairs, max(len(right), 1))
    return (tails + left.start).astype(np.int32), (heads + right.start).astype(np.int32)


def kronecker_arcs(levels: int, initiator: np.ndarray, rng: np.random.Generator) -> Edges:
    """Each cell of the initiator's Kronecker power, with its entry as the probability.

    A cell is a sequence of quadrants, one a level. Cells that take each quadrant equally often
    share their probability, so each such class is one series of coin flips.
    """
    parts = []
    for counts in _quadrant_counts(levels):
        cells = math.factorial(levels) // math.prod(map(math.factorial, counts))
        probability = float(np.prod(initiator.ravel() ** counts))
        parts.append(_cells(successes(cells, probability, rng), counts, cells))
    return joined(parts)


def _quadrant_counts(levels: int) -> Iterator[np.ndarray]:
    for a in range(levels + 1):
        for b in range(levels + 1 - a):
            for c in range(levels + 1 - a - b):
                yield np.array([a, b, c, levels - a - b - c], np.int64)


@kernel
def _cells(ranks: np.ndarray, counts: np.ndarray, cells: int) -> Edges:
    """The rows and columns of a class's cells, from their places in lexicographic order."""
    rows, columns = np.zeros(len(ranks), np.int32), np.zeros(len(ranks), np.int32)
    for i, rank in enumerate(ranks):
        left, sequences = counts.copy(), cells
        for length in range(counts.sum(), 0, -1):
            quadrant = 0
            while rank >= sequences * left[quadrant] // length:
                rank -= sequences * left[quadrant] // length
                quadrant += 1
            sequences = sequences * left[quadrant] // length
            left[quadrant] -= 1
            rows[i], columns[i] = 2 * rows[i] + quadrant // 2, 2 * columns[i] + quadrant % 2
    return rows, columns


def attached(groups: np.ndarray, links: int, homophily: float, rng: np.random.Generator) -> Edges:
    """Preferential attachment of nodes in groups 0 and 1, each after the first `links` nodes."""
    return _attach(groups.astype(np.int8), links, float(homophily), int(rng.integers(2**32)))


@kernel
def _attach(groups: np.ndarray, links: int, homophily: float, seed: int) -> Edges:
    np.random.seed(seed)
    nodes, most = len(groups), (len(groups) - links) * links
    tails, heads = np.empty(most, np.int32), np.empty(most, np.int32)
    # A node holds max(degree, 1) tickets in its group's urn, so a draw prefers high degrees.
    urns = np.empty((2, 2 * most + nodes), np.int32)
    tickets, members, free = np.zeros(2, np.int64), np.zeros(2, np.int64), np.zeros(2, np.int64)
    linked, drawn_by = np.zeros(nodes, np.bool_), np.full(nodes, -1, np.int32)
    count = 0
    for node in range(nodes):
        own, first = groups[node], count
        free[0], free[1] = members[0], members[1]
        while node >= links and count - first < links:
            inside = homophily * tickets[own] * (free[own] > 0)
            outside = (1 - homophily) * tickets[1 - own] * (free[1 - own] > 0)
            if inside + outside == 0:
                break
            group = own if np.random.random() < inside / (inside + outside) else 1 - own
            other = urns[group, int(np.random.random() * tickets[group])]
            if drawn_by[other] != node:
                drawn_by[other], tails[count], heads[count] = node, node, other
                free[group] -= 1
                count += 1
        for edge in range(first, count):
            other = heads[edge]
            if linked[other]:
                urns[groups[other], tickets[groups[other]]] = other
                tickets[groups[other]] += 1
            linked[other] = linked[node] = True
        for _ in range(max(count - first, 1)):
            urns[own, tickets[own]] = node
            tickets[own] += 1
        members[own] += 1
    return tails[:count], heads[:count]
