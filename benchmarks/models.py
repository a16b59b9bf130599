"""What the models of outreach and access cost, beside the plain ones and beside spopt."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import msm_core as msm
from benchmarks.instances import Row, network_of, problem_of, rows_of, share, solve, title, warm_up
from benchmarks.networks import SAMPLES, roads, stored
from benchmarks.tables import duration, percent, show
from benchmarks.timing import timed
from msm_core.problems.centrality.metrics import SLACK
from msm_core.problems.numbers import edge_lengths, people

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
    show("Sites beside spopt", ("Solver", "Time", "People within reach"), _covering(data))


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


def _covering(data: Path) -> Iterator[list[str]]:
    """One node has a site already, which spopt counts in its budget."""
    import pulp
    from spopt.locate import MCLP

    if data == SAMPLES:
        name, length, weight, site, within, budget = "town", "minutes", "adults", "66", 15, 4
    else:
        name, length, weight = "arkansas-blocks", "length", "population"
        site, within, budget = "7", 30, 15
    network = stored(data, name)
    settings: dict[str, Any] = {"length": length, "link_length": 0, "weight": weight}

    def problem() -> msm.FairCentrality:
        return msm.FairCentrality(network, target=site, within=within, **settings)

    def theirs(solver: Any) -> list[str]:
        ends, size = (network.sources, network.targets), len(network.ids)
        graph = csr_array((edge_lengths(network, length, []), ends), shape=(size, size))
        model = MCLP.from_cost_matrix(
            dijkstra(graph, directed=False),
            people(network, weight, []),
            within * (1 + SLACK),  # The allowance for rounding that our problem has too.
            budget + 1,
            predefined_facilities_arr=(np.array(network.ids) == site).astype(int),
        ).solve(solver, results=False)
        return [
            node for node, x in zip(network.ids, model.fac_vars, strict=True) if x.value() > 0.5
        ]

    for solver, work in {
        "Fair Reach": lambda: msm.solve(problem(), budget).selected,
        "spopt with HiGHS": lambda: theirs(pulp.HiGHS(msg=False)),
    }.items():
        taken, picks = timed(work)
        yield [solver, duration(taken), f"{msm.score(problem(), picks).objective:.3%}"]
