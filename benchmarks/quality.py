"""The default algorithm beside the best known values in the data folder's reference.csv."""

import csv
import statistics
from collections.abc import Iterator
from pathlib import Path

import msm_core as msm
from benchmarks.networks import SAMPLES, stored
from benchmarks.tables import duration, show
from msm_core.problems.base import Problem
from msm_core.warmup import compile_kernels


def report(data: Path) -> None:
    if data == SAMPLES:  # They have no best known values.
        return
    with (data / "reference.csv").open(encoding="utf-8-sig", newline="") as file:
        instances = list(csv.DictReader(file))
    compile_kernels()
    outcomes: dict[str, list[tuple[float, float]]] = {}

    def solved() -> Iterator[list[str]]:
        for row in instances:
            result = msm.solve(_problem(data, row, seed=0), int(row["budget"]))
            # Another seed gives cascades that had no part in the choice of the picks.
            values = msm.evaluate(_problem(data, row, seed=1), result.selected)
            share = min(values.values()) / float(row["best_known"])
            outcomes.setdefault(row["problem"], []).append((share, result.seconds))
            name = "{problem}, `{dataset}` by {color}, B = {budget}".format_map(row)
            yield [name, f"{share:.2%}", duration(result.seconds)]

    heads = ["Share of the best known value", "Solver's time"]
    show("Quality by instance", ["Instance", *heads], solved())
    outcomes["all"] = [each for kind in outcomes.values() for each in kind]
    rows = (_summary(kind, each) for kind, each in outcomes.items())
    show("Quality", ["Problem", "Instances", *heads, "Mean share"], rows)


def _problem(data: Path, row: dict[str, str], seed: int) -> Problem:
    if row["problem"] == "cover":
        return msm.FairCover(msm.read_layers(data / row["dataset"] / "edges.csv", row["color"]))
    network = stored(data, row["dataset"], directed=row["directed"] == "True")
    if row["problem"] == "centrality":
        return msm.FairCentrality(network, row["color"], row["target"])
    return msm.FairInfluence(network, row["color"], float(row["probability"]), seed=seed)


def _summary(kind: str, outcomes: list[tuple[float, float]]) -> list[object]:
    shares, times = zip(*outcomes, strict=True)
    return [
        kind.title(),
        len(shares),
        f"{min(shares):.2%} to {max(shares):.2%}",
        f"{duration(min(times))} to {duration(max(times))}",
        f"{statistics.mean(shares):.2%}",
    ]
