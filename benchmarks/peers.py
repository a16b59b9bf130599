"""Fair answers beside the fairness-blind ones of NetworKit and PyNetIM.

Our times include the problem's set-up and the final scoring. The peers' times leave out the
building of their graphs, as ours leave out the reading of the file.
"""

from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

import msm_core as msm
from benchmarks.networks import SAMPLES, generated, stored
from benchmarks.tables import duration, show
from benchmarks.timing import apart, medians, seconds
from msm_core.problems.arcs import arc_ends

REPEATS, REPEATS_WHEN_LARGE = 5, 3
Row = tuple[str, str, str, str]


def report(data: Path) -> None:
    heads = ("Work", "Fair Reach", "Peer", "Ratio")
    centrality, influence = ((), ()) if data == SAMPLES else (_centrality(data), _influence(data))
    show("Centrality beside NetworKit", heads, chain(centrality, _generated_centrality()))
    show("Influence beside PyNetIM", heads, chain(influence, _generated_influence()))


def _centrality(data: Path) -> Iterator[Row]:
    network = stored(data, "amazon-home")

    def ours(color: str | None, algorithm: str) -> Callable[[], object]:
        return lambda: msm.solve(msm.FairCentrality(network, color, "8"), 20, algorithm)

    works = ours(None, "greedy-total"), ours("category", "lp-greedy"), ours("category", "auto")
    peer, blind, fair, auto = medians(_group_harmonic(network, 20), *works, repeats=REPEATS)
    yield _row("`amazon-home`, one color, `greedy-total`", blind, peer)
    yield _row("The same, two colors, `lp-greedy`", fair, peer)
    yield _row("The same, `auto` with its bound", auto, peer)


def _generated_centrality() -> Iterator[Row]:
    peer = seconds(_group_harmonic(generated(), 20))
    taken, peak = apart(_large_centrality)
    yield _row("Million edges, 4 colors, `lp-greedy`", taken, peer, peak)


def _influence(data: Path) -> Iterator[Row]:
    network = stored(data, "lastfm-asia")

    works: tuple[Callable[[], Any], ...]

    def ours(color: str | None, algorithm: str) -> Callable[[], msm.Result]:
        return lambda: msm.solve(msm.FairInfluence(network, color, 0.1, 1000), 50, algorithm)

    works = ours(None, "greedy-total"), ours("country", "lp-greedy")
    peer, blind, fair = medians(_opim_c(network, 0.1, 50), *works, repeats=REPEATS)
    spread = works[0]().total * len(network.ids)
    yield _row(f"`lastfm-asia`, one color, `greedy-total`; spread {spread:,.0f}", blind, peer)
    yield _row("The same, 18 colors, `lp-greedy`", fair, peer)

    for name, chance, color in [("lastfm-asia", 0.1, "country"), ("deezer-europe", None, "gender")]:
        graph = stored(data, name)
        works = _certified(graph, None, chance, 0.88), _certified(graph, color, chance, 0.1)
        peer, blind, fair = medians(_opim_c(graph, chance, 50), *works, repeats=REPEATS)
        yield _row(f"`{name}`, one color, `auto`, `gap=0.88`", blind, peer)
        yield _row(f"The same, by {color}, `gap=0.1`", fair, peer)


def _generated_influence() -> Iterator[Row]:
    graph = generated()
    works = _opim_c(graph, None, 50), _certified(graph, "color", None, 0.88)
    peer, fair = medians(*works, repeats=REPEATS_WHEN_LARGE)
    yield _row("Million edges, 4 colors, `auto`, `gap=0.88`", fair, peer)
    taken, peak = apart(_large_influence)
    yield _row("The same, `lp-greedy`", taken, peer, peak)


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


def _row(work: str, ours: float, peer: float, gigabytes: float | None = None) -> Row:
    memory = "" if gigabytes is None else f", {gigabytes:.2f} GB"
    return work, duration(ours) + memory, duration(peer), f"{ours / peer:.2f}×"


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
