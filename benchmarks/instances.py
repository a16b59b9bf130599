"""The instances that the default algorithm is timed on: from field.json, or on the samples."""

import json
from pathlib import Path
from typing import Any

import networkx as nx

import msm_core as msm
from benchmarks.networks import SAMPLES, stored

Row = dict[str, Any]
"""An instance, with the keys that docs/performance.md gives for field.json."""


def rows_of(data: Path, topic: str) -> list[Row]:
    listed = Path(__file__).with_name("samples.json") if data == SAMPLES else data / "field.json"
    return [row for row in json.loads(listed.read_text()) if row["topic"] == topic]


def title(row: Row) -> str:
    groups = row["settings"].get("color", "populations")
    return f"`{row['dataset']}`, {row['problem']}, {groups}, B = {row['budget']}"


def network_of(data: Path, row: Row) -> msm.Network:
    return stored(data, row["dataset"], row["directed"])


def problem_of(network: msm.Network, row: Row, **more: Any) -> Any:
    kind = msm.FairInfluence if row["problem"] == "influence" else msm.FairCentrality
    return kind(network, **row["settings"] | more)


def solve(network: msm.Network, row: Row) -> msm.Result:
    return msm.solve(problem_of(network, row), row["budget"], **row.get("limits", {}))


def share(data: Path, row: Row, selected: list[str]) -> float | None:
    """The picks' share of the best known value, if the row has one. Influence is scored on
    cascades of another seed."""
    if "best_known" not in row:
        return None
    seed = {"seed": 1} if row["problem"] == "influence" else {}
    problem = problem_of(network_of(data, row), row, **seed)
    return float(msm.score(problem, selected).objective / row["best_known"])


def warm_up() -> None:
    """Compiles the kernels, on a small network that the default does not settle at once."""
    for directed in (False, True):
        graph = nx.gnm_random_graph(60, 150, seed=0, directed=directed)
        network = msm.Network.from_networkx(graph).with_column("color", ["a", "b", "c"] * 20)
        for chance in (0.1, "weighted-cascade"):
            msm.solve(msm.FairInfluence(network, "color", chance), 5, effort=0.1)
        msm.solve(msm.FairCentrality(network, "color"), 5, effort=0.1)
