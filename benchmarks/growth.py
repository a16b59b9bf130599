"""How time grows with the instance, and what it is on the hard ones."""

from collections.abc import Iterator
from pathlib import Path

import msm_core as msm
from benchmarks.networks import generated, stored
from benchmarks.tables import duration, show
from benchmarks.timing import apart, medians
from msm_core.problems.base import Problem
from msm_core.threads import set_threads, thread_count

REPEATS = 3
NODES, BUDGET, COLORS = 20_000, 20, 4
KINDS = ("centrality", "influence")
ALGORITHMS = ("lp-greedy", "auto")


def report(data: Path) -> None:
    heads = [f"{kind}, `{algorithm}`" for kind in KINDS for algorithm in ALGORITHMS]
    show("Growth", ["Instance", *heads], _growth())
    show("Large cascades and many colors", ["Instance", *ALGORITHMS, "Gap of auto"], _hard(data))


def _problem(kind: str, network: msm.Network, color: str, probability: float | str) -> Problem:
    if kind == "centrality":
        return msm.FairCentrality(network, color)
    return msm.FairInfluence(network, color, probability)


def _growth() -> Iterator[list[str]]:
    base = _times(NODES, BUDGET, COLORS)
    yield [f"{NODES:,} nodes, B = {BUDGET}, {COLORS} colors", *map(duration, base)]
    for name, settings in {
        "10× the nodes": (10 * NODES, BUDGET, COLORS),
        "10× the budget": (NODES, 10 * BUDGET, COLORS),
        "10× the colors": (NODES, BUDGET, 10 * COLORS),
        f"One core in place of {thread_count()}": (NODES, BUDGET, COLORS, 1),
    }.items():
        times, _ = apart(_times, *settings)
        yield [name, *(f"{duration(t)} ({t / b:.1f}×)" for t, b in zip(times, base, strict=True))]


def _times(nodes: int, budget: int, colors: int, threads: int | None = None) -> list[float]:
    set_threads(threads or thread_count())
    network = generated(nodes, colors)
    return [
        _timed(kind, network, "color", "weighted-cascade", budget, algorithm)[0]
        for kind in KINDS
        for algorithm in ALGORITHMS
    ]


def _timed(
    kind: str, network: msm.Network, color: str, chance: float | str, budget: int, algorithm: str
) -> tuple[float, msm.Result]:
    results = []

    def work() -> None:
        results.append(msm.solve(_problem(kind, network, color, chance), budget, algorithm))

    return medians(work, repeats=REPEATS)[0], results[0]


def _hard(data: Path) -> Iterator[list[str]]:
    for kind, name, color, budget in [
        ("influence", "email-eu-core", "department", 50),
        ("centrality", "email-eu-core", "department", 50),
        ("influence", "lastfm-asia", "country", 50),
    ]:
        network = stored(data, name, directed=name == "email-eu-core")
        runs = [_timed(kind, network, color, 0.1, budget, algorithm) for algorithm in ALGORITHMS]
        auto = runs[-1][1]
        instance = f"{kind}, `{name}`, {len(auto.values)} colors, B = {budget}"
        yield [instance, *(duration(taken) for taken, _ in runs), f"{auto.gap:.1%}"]
