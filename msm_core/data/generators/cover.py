"""The paper's families of max-k-cover instances."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from msm_core.data.generators import edges
from msm_core.data.layers import Layers
from msm_core.data.network import build_network
from msm_core.runtime.checks import random_source, whole_number
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.limits import check_colors, check_size

COVER_FAMILIES = {
    "kronecker": "Stochastic Kronecker",
    "erdos-renyi": "Erdős–Rényi, p = 0.1",
    "barabasi-albert": "Barabási–Albert, d = 5",
    "erdos-renyi-varying": "Erdős–Rényi, p varying by layer",
    "barabasi-albert-varying": "Barabási–Albert, d varying by layer",
}


def cover_family(name: str, layers: int = 20, nodes: int = 64, seed: int = 0) -> Layers:
    """Independent random graphs on one node set, named "1", "2" and so on.

    In the varying families, layer c has p = 0.1 + c/50 (at most 1) or d = ⌈5 + c/2⌉. Each
    Kronecker layer has its own initiator of uniform entries that sum to at least 1. A layer
    without an edge would hold every selection at 0, so it is drawn again.
    """
    if name not in COVER_FAMILIES:
        raise InputError(f"Unknown family {name!r}. Choose from {listing(COVER_FAMILIES)}.")
    layers = whole_number(layers, "number of layers", 1)
    nodes = whole_number(nodes, "number of nodes", 2)
    check_colors(layers, "The number of layers")
    check_size(nodes)
    rng = random_source(seed)
    models = [_model(name, number + 1, nodes, rng) for number in range(layers)]
    check_size(edges=sum(model.expected_edges for model in models))

    ids = tuple(map(str, range(nodes)))
    parts = [_layer(model, ids, rng) for model in models]
    layer = np.repeat(np.arange(layers, dtype=np.int32), [len(tails) for tails, _ in parts])
    return Layers(ids, tuple(str(c + 1) for c in range(layers)), *edges.joined(parts), layer)


class _Model(NamedTuple):
    expected_edges: float
    draw: Callable[[np.random.Generator], edges.Edges]


def _model(family: str, number: int, nodes: int, rng: np.random.Generator) -> _Model:
    varying = family.endswith("-varying")
    if family.startswith("erdos-renyi"):
        p = min(0.1 + number / 50, 1) if varying else 0.1
        return _Model(p * nodes * (nodes - 1) / 2, partial(edges.within, nodes, p, False))
    if family.startswith("barabasi-albert"):
        d = math.ceil(5 + number / 2) if varying else 5
        if d >= nodes:
            raise InputError(f"Layer {number} links each node to {d} others: add more nodes.")
        return _Model((nodes - d) * d, partial(edges.attached, np.zeros(nodes, np.int8), d, 1))
    levels = nodes.bit_length() - 1
    if 2**levels != nodes:
        raise InputError(
            f"A Kronecker graph has a power of two as its number of nodes, such as {2**levels:,} "
            f"or {2 ** (levels + 1):,}, not {nodes:,}."
        )
    initiator = rng.random((2, 2))
    while initiator.sum() < 1:
        initiator = rng.random((2, 2))
    return _Model(initiator.sum() ** levels, partial(edges.kronecker_arcs, levels, initiator))


def _layer(model: _Model, ids: tuple[str, ...], rng: np.random.Generator) -> edges.Edges:
    while True:
        graph = build_network(ids, *model.draw(rng))
        if len(graph.sources):
            return graph.sources, graph.targets
