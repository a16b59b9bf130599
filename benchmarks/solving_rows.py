"""Solves rows of field.json, and prints a JSON line for each.

It runs as a script and uses only the first release's interface, so it can time that release too.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import msm_core as msm


def network_of(data: Path, row: dict[str, Any]) -> msm.Network:
    folder = data / row["dataset"]
    return msm.read_network(folder / "edges.csv", folder / "nodes.csv", directed=row["directed"])


def problem_of(network: msm.Network, row: dict[str, Any], **more: Any) -> Any:
    kind = msm.FairInfluence if row["problem"] == "influence" else msm.FairCentrality
    return kind(network, **row["settings"] | more)


def warm_up() -> None:
    """Compiles the kernels, on a small network that the default does not settle at once."""
    import networkx as nx

    for directed in (False, True):
        graph = nx.gnm_random_graph(60, 150, seed=0, directed=directed)
        network = msm.Network.from_networkx(graph).with_column("color", ["a", "b", "c"] * 20)
        for chance in (0.1, "weighted-cascade"):
            msm.solve(msm.FairInfluence(network, "color", chance), 5, effort=0.1)
        msm.solve(msm.FairCentrality(network, "color"), 5, effort=0.1)


if __name__ == "__main__":
    warm_up()
    for row in json.load(sys.stdin):
        network, began = network_of(Path(sys.argv[1]), row), time.perf_counter()
        result = msm.solve(problem_of(network, row), row["budget"], **row.get("limits", {}))
        print(json.dumps({**result.to_dict(), "seconds": time.perf_counter() - began}))
