"""What the models of outreach and access cost, beside the plain ones."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import msm_core as msm
from benchmarks.instances import Row, network_of, problem_of, rows_of, share, solve, title, warm_up
from benchmarks.networks import roads
from benchmarks.tables import duration, percent, show
from benchmarks.timing import timed

PLAIN_COLORS = {"arkansas-blocks": "plurality", "amsterdam-transit": "kind", "town": "district"}
"""The groups of the plain problem, where a row has populations."""


def report(data: Path) -> None:
    warm_up()
    small = roads(60)
    msm.solve(msm.FairCentrality(small, "color", length="minutes"), 3, effort=0.1)
    msm.tradeoff(msm.FairInfluence(small, "color", model="linear-threshold"), 3, effort=0.1)
    msm.tradeoff(msm.FairInfluence(small, "color"), 3, effort=0.1)
    heads = ("Instance", "Time", "Plain", "Ratio", "Of the best known", "Gap")
    show("Outreach", heads, (_beside_plain(data, row) for row in rows_of(data, "outreach")))
    show("Access", heads, (_beside_plain(data, row) for row in rows_of(data, "access")))
    show("The trade-off", ("Instance", "Points", "Time", "One solve", "Ratio"), _curves(data))


def _beside_plain(data: Path, row: Row) -> list[str]:
    network, given = network_of(data, row), row["settings"]
    plain = {name: given[name] for name in ("color", "probability") if name in given}
    plain.setdefault("color", PLAIN_COLORS.get(row["dataset"]))
    plain |= {"target": np.ravel(given["target"])[0]} if "target" in given else {}
    taken, result = timed(lambda: solve(network, row))
    usual, _ = timed(lambda: solve(network, row | {"settings": plain, "limits": {}}))
    added = [
        name for name in (*given, *row.get("limits", {})) if name not in (*plain, "populations")
    ]
    return [
        ", ".join([title(row), *(f"`{name}`" for name in added)]),
        *map(duration, (taken, usual)),
        f"{taken / usual:.1f}×",
        percent(share(data, row, result.selected)),
        percent(result.certified_gap),
    ]


def _curves(data: Path) -> Iterator[list[str]]:
    for row in (*rows_of(data, "outreach")[::3], *rows_of(data, "access")[::2]):
        yield _curve(network_of(data, row), row)


def _curve(network: msm.Network, row: Row) -> list[str]:
    limits = row.get("limits", {})
    taken, curve = timed(lambda: msm.tradeoff(problem_of(network, row), row["budget"], **limits))
    once, _ = timed(lambda: solve(network, row))
    return [title(row), str(len(curve)), duration(taken), duration(once), f"{taken / once:.1f}×"]
