"""Fair answers beside the fairness-blind ones of NetworKit and PyNetIM.

Our times include the problem's set-up and the final scoring. The peers' times leave out the
building of their graphs, as ours leave out the reading of the file.
"""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import msm_core as msm
from benchmarks.networks import generated, stored
from benchmarks.tables import duration, show, verdict
from benchmarks.timing import apart, medians, seconds
from msm_core.problems.arcs import arc_ends

IMM_SPREAD = 1831
"""Nodes that IMM's 50 seeds activate on lastfm-asia at p = 0.1."""
REPEATS, REPEATS_WHEN_LARGE = 5, 3
Row = tuple[str, str, str, str, str]


def report(data: Path) -> None:
    heads = ("Work", "Fair Reach", "Peer", "Ratio", "Target")
    show("Centrality beside NetworKit", heads, _centrality(data))
    show("Influence beside PyNetIM", heads, _influence(data))


def _centrality(data: Path) -> Iterator[Row]:
    network = stored(data, "amazon-home")

    def ours(color: str | None, algorithm: str) -> Callable[[], object]:
        return lambda: msm.solve(msm.FairCentrality(network, color, "8"), 20, algorithm)

    works = ours(None, "greedy-total"), ours("category", "lp-greedy"), ours("category", "auto")
    peer, blind, fair, auto = medians(_group_harmonic(network, 20), *works, repeats=REPEATS)
    yield _row("`amazon-home`, one color, `greedy-total`", blind, peer, 1)
    yield _row("The same, two colors, `lp-greedy`", fair, peer, 3)
    yield _row("The same, `auto` with its bound", auto, peer, 2)

    peer = seconds(_group_harmonic(generated(), 20))
    taken, peak = apart(_large_centrality)
    yield _row("Million edges, 4 colors, `lp-greedy`", taken, peer, 3, (peak, 2))


def _influence(data: Path) -> Iterator[Row]:
    network = stored(data, "lastfm-asia")

    works: tuple[Callable[[], Any], ...]

    def ours(color: str | None, algorithm: str) -> Callable[[], msm.Result]:
        return lambda: msm.solve(msm.FairInfluence(network, color, 0.1, 1000), 50, algorithm)

    works = ours(None, "greedy-total"), ours("country", "lp-greedy")
    peer, blind, fair = medians(_opim_c(network, 0.1, 50), *works, repeats=REPEATS)
    spread = works[0]().total * len(network.ids)
    work, *figures, target = _row("`lastfm-asia`, one color, `greedy-total`", blind, peer, 1)
    enough = verdict(f"99% of {IMM_SPREAD:,}", spread >= 0.99 * IMM_SPREAD)
    yield f"{work}; spread {spread:,.0f}", figures[0], figures[1], figures[2], f"{target}, {enough}"
    yield _row("The same, 18 colors, `lp-greedy`", fair, peer, 10)

    for name, chance, color in [("lastfm-asia", 0.1, "country"), ("deezer-europe", None, "gender")]:
        graph = stored(data, name)
        works = _certified(graph, None, chance, 0.88), _certified(graph, color, chance, 0.1)
        peer, blind, fair = medians(_opim_c(graph, chance, 50), *works, repeats=REPEATS)
        yield _row(f"`{name}`, one color, `auto`, `gap=0.88`", blind, peer, 1)
        yield _row(f"The same, by {color}, `gap=0.1`", fair, peer, 5)

    graph = generated()
    works = _opim_c(graph, None, 50), _certified(graph, "color", None, 0.88)
    peer, fair = medians(*works, repeats=REPEATS_WHEN_LARGE)
    yield _row("Million edges, 4 colors, `auto`, `gap=0.88`", fair, peer, 3)
    taken, peak = apart(_large_influence)
    yield _row("The same, `lp-greedy`", taken, peer, None, (peak, 4))


def _certified(
    network: msm.Network, color: str | None, probability: float | None, gap: float
) -> Callable[[], msm.Result]:
    chance = probability or "weighted-cascade"
    return lambda: msm.solve(msm.FairInfluence(network, color, chance), 50, gap=gap)


def _large_centrality() -> float:
    network = generated()
    return _large(lambda: msm.solve(msm.FairCentrality(network, "color"), 20, "lp-greedy"))


def _large_influence() -> float:
    network = generated()
    return _large(
        lambda: msm.solve(msm.FairInfluence(network, "color", "weighted-cascade"), 50, "lp-greedy")
    )


def _large(work: Callable[[], object]) -> float:
    return medians(work, repeats=1)[0]


def _row(
    work: str, ours: float, peer: float, most: float | None, memory: tuple[float, int] | None = None
) -> Row:
    taken = duration(ours)
    targets = [] if most is None else [verdict(f"{most}×", ours <= most * peer)]
    if memory is not None:
        taken += f", {memory[0]:.2f} GB"
        targets.append(verdict(f"{memory[1]} GB", memory[0] <= memory[1]))
    return work, taken, duration(peer), f"{ours / peer:.2f}×", ", ".join(targets)


def _group_harmonic(network: msm.Network, budget: int) -> Callable[[], object]:
    import networkit

    graph = networkit.Graph(len(network.ids))
    for source, target in zip(network.sources.tolist(), network.targets.tolist(), strict=True):
        graph.addEdge(source, target)
    return lambda: networkit.centrality.GroupHarmonicCloseness(graph, budget).run()


def _opim_c(network: msm.Network, probability: float | None, budget: int) -> Callable[[], object]:
    """With no probability, the weighted cascade."""
    import pynetim

    tails, heads = arc_ends(network)
    weights = probability or (1 / np.bincount(heads)[heads]).tolist()
    arcs = list(zip(tails.tolist(), heads.tolist(), strict=True))
    graph = pynetim.IMGraph(arcs, weights=weights, directed=True, renumber=True)
    return lambda: pynetim.OPIMCAlgorithm(graph, model="IC", random_seed=0).run(budget, 0.1)
