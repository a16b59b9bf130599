"""The default with many picks: its value on maps of cities, and how its time grows."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy.spatial import KDTree

import msm_core as msm
from benchmarks.networks import SAMPLES, generated
from benchmarks.tables import duration, percent, show
from benchmarks.timing import timed

EARTH_RADIUS = 6_371_009
"""In metres, as the published values have it."""


def report(data: Path) -> None:
    msm.solve(_sites(_ring(1000), None), 100, effort=0.05)  # These two compile the kernels.
    msm.solve(msm.FairCentrality(_ring(1000), "color"), 100, effort=0.05)
    if data != SAMPLES:
        show("Cities", ("City", "B", "Share of the published value", "Gap", "Time"), _cities(data))
    show("Many picks", ("Work", "Time, gap", "Ten times as many", "Ratio"), _tenfold())


def _cities(data: Path) -> Iterator[list[object]]:
    for row in json.loads((data / "siting.json").read_text()):
        if row["topic"] == "cities":
            file = data / row["files"]["places"]
            problem = _sites(_within_reach(pd.read_csv(file), row["settings"]["within"]), "people")
            taken, result = timed(lambda: msm.solve(problem, row["budget"]))  # noqa: B023
            share, gap = f"{result.objective / row['best_known']:.2%}", result.certified_gap
            yield [f"`{file.parent.name}`", row["budget"], share, percent(gap), duration(taken)]


def _sites(network: msm.Network, weight: str | None) -> msm.FairCentrality:
    return msm.FairCentrality(network, weight=weight, link_length=0, within=1)


def _within_reach(blocks: pd.DataFrame, metres: float) -> msm.Network:
    """The network that joins the blocks which are at most so far apart."""
    lat, lon = np.radians(blocks["lat"]), np.radians(blocks["lon"])
    points = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    pairs = KDTree(points).query_pairs(2 * np.sin(metres / EARTH_RADIUS / 2), output_type="ndarray")
    sources, targets = pairs.T.astype(np.int32, order="C")
    network = msm.Network(tuple(map(str, blocks["id"])), sources, targets)
    return network.with_column("people", map(str, blocks["people"]))


def _ring(size: int) -> msm.Network:
    """With as many random edges as nodes, and four random groups."""
    graph, rng = nx.cycle_graph(size), np.random.default_rng(0)
    graph.add_edges_from(rng.integers(size, size=(size, 2)).tolist())
    return msm.Network.from_networkx(graph).with_column(
        "color", map(str, rng.integers(4, size=size))
    )


def _tenfold() -> Iterator[list[object]]:
    ring, social = _ring(3000), generated(10_000)
    layers = msm.Layers(
        social.ids,
        tuple("abcd"),
        social.sources,
        social.targets,
        np.arange(len(social.sources), dtype=np.int32) % 4,
    )

    def with_quotas(values: int) -> msm.Result:
        network = ring.with_column("ward", (str(node % values) for node in range(len(ring.ids))))
        return msm.solve(msm.FairCentrality(network, "color", "0"), 200, quotas={"ward": (1, None)})

    def by_budget(build: Callable[[], Any]) -> Callable[[int], msm.Result]:
        return lambda budget: msm.solve(build(), budget)

    works = {
        "Centrality on the ring, B = 50": (
            by_budget(lambda: msm.FairCentrality(ring, "color", "0")),
            50,
        ),
        "Influence, B = 50": (
            by_budget(lambda: msm.FairInfluence(social, "color", "weighted-cascade")),
            50,
        ),
        "Cover, B = 50": (by_budget(lambda: msm.FairCover(layers)), 50),
        "Centrality on the ring, B = 200, a pick in each of 15 wards": (with_quotas, 15),
    }
    msm.solve(msm.FairInfluence(ring, "color", "weighted-cascade"), 5, effort=0.05)
    for name, (work, number) in works.items():
        runs = [timed(lambda: work(each)) for each in (number, 10 * number)]  # noqa: B023
        cells = [f"{duration(taken)}, {percent(result.certified_gap)}" for taken, result in runs]
        yield [name, *cells, f"{runs[1][0] / runs[0][0]:.1f}×"]
