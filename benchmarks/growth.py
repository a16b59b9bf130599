"""How the default's time grows with the instance."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import msm_core as msm
from benchmarks.networks import POPULATIONS, generated, grid, roads
from benchmarks.tables import duration, show
from benchmarks.timing import apart, timed

Build = Callable[[msm.Network], Any]
HOPS = partial(msm.FairCentrality, color="color")
MINUTES = partial(msm.FairCentrality, populations=POPULATIONS, length="minutes")
CASCADES = partial(msm.FairInfluence, color="color", probability="weighted-cascade")
# The work, its network and nodes, and its problem, budget and gap.
CASES = [
    ("Square grid, centrality", grid, 2_500, HOPS, 20, None),
    ("Roads, centrality", roads, 2_500, HOPS, 20, None),
    ("Roads, minutes and four populations", roads, 10_000, MINUTES, 20, None),
    ("Barabási–Albert, centrality, `gap=0.1`", generated, 200_000, HOPS, 20, 0.1),
    ("Barabási–Albert, influence, `gap=0.1`", generated, 200_000, CASCADES, 50, 0.1),
]


def report(_: Path) -> None:
    heads = ("Work", "Nodes", "Time, gap", "Ten times the nodes", "Ratio")
    show("Growth", heads, _rows())


def _rows() -> Iterator[list[str]]:
    for work, network, nodes, build, budget, gap in CASES:
        (small, large), peak = apart(_pair, network, nodes, build, budget, gap)
        cells = [f"{duration(taken)}, {reached:.1%}" for taken, reached in (small, large)]
        ratio = f"{large[0] / small[0]:.1f}×"
        yield [work, f"{nodes:,}", cells[0], f"{cells[1]}, {peak:.1f} GB", ratio]


def _pair(
    network: Callable[[int], msm.Network], nodes: int, build: Build, budget: int, gap: float | None
) -> list[tuple[float, float | None]]:
    """The time and the gap at both sizes, after a run that warms up."""

    def measure(graph: msm.Network) -> tuple[float, float | None]:
        taken, result = timed(lambda: msm.solve(build(graph), budget, gap=gap))
        return taken, result.certified_gap

    return [measure(network(size)) for size in (nodes, nodes, 10 * nodes)][1:]
