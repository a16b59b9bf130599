"""Siting: its quality on real regions, and its time beside spopt, pandas and a smaller region."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import msm_core as msm
from benchmarks.networks import SAMPLES
from benchmarks.tables import duration, percent, show
from benchmarks.timing import apart, medians, timed
from msm_core.readers import samples

BUDGET, CUTOFF = 10, 120


def report(data: Path) -> None:
    _generated(1000, 500)  # This compiles the kernels.
    files: dict[str, Any] = {**samples.region_files()}
    weight = "adults"
    if data != SAMPLES:
        heads = "Region", "Aim", "B", "Share of the best known", "Gap", "Time"
        show("Siting on real regions", heads, _regions(data))
        folder, weight = data / "siting/belo-horizonte", "population"
        files = {"places": folder / "land_use_data.csv", "travel": folder / "travel_matrix.csv.gz"}
    sides = "Aim", "Fair Reach", "spopt with HiGHS", "Ratio", "Share of its value"
    show("Siting beside spopt", sides, _beside_spopt(msm.read_region(**files), weight))
    works = partial(msm.read_region, **files), partial(pd.read_csv, files["travel"])
    ours, theirs = medians(*works, repeats=5)
    row = duration(ours), duration(theirs), f"{ours / theirs:.1f}×"
    show("Reading trips", ("read_region", "pandas.read_csv", "Ratio"), [row])
    show("Generated regions", ("Places", "Time", "Gap", "Peak memory"), _growth())


def _regions(data: Path) -> Iterator[list[object]]:
    """The time includes reading the files."""

    def answer(row: dict[str, Any]) -> tuple[Any, msm.Result]:
        files = {role: data / name for role, name in row["files"].items()}
        problem = msm.FairSiting(msm.read_region(**files, **row["read"]), **row["settings"])
        return problem, msm.solve(problem, row["budget"])

    for row in json.loads((data / "siting.json").read_text()):
        taken, (problem, result) = timed(partial(answer, row))
        within = row["settings"].get("within")
        share = _share(result, msm.score(problem, row["plan"]), within)
        name, aim = f"`{Path(row['files']['places']).parent.name}`", _aim(within)
        yield [name, aim, row["budget"], share, percent(result.certified_gap), duration(taken)]


def _aim(within: float | None) -> str:
    return "Mean distance" if within is None else f"Within {within:,.0f}"


def _share(ours: msm.Result, theirs: msm.Result, within: float | None) -> str:
    if within is not None:
        return f"{ours.objective / theirs.objective:.2%}"
    return f"{(1 - theirs.objective) / (1 - ours.objective):.2%}"


def _beside_spopt(region: Any, weight: str) -> Iterator[list[object]]:
    """Both start from the distances in memory."""
    import pulp
    from spopt.locate import MCLP, PMedian

    whole = msm.FairSiting(region, within=1)
    costs = np.minimum(np.column_stack([whole.distances([site]) for site in region.ids]), CUTOFF)
    people = np.asarray(region.places.column(weight), float)
    table = pd.DataFrame(costs, region.place_ids, region.ids)
    capped = msm.read_region(pd.DataFrame({"id": table.index, "n": people}), travel=table)
    for within in (15, 30, None):
        pose = partial(msm.FairSiting, capped, weight="n", within=within)
        ours, result = timed(lambda: msm.solve(pose(), BUDGET))  # noqa: B023
        given = costs, people, *([] if within is None else [within]), BUDGET
        build = partial((PMedian if within is None else MCLP).from_cost_matrix, *given)
        theirs, model = timed(lambda: build().solve(pulp.HiGHS(msg=False), results=False))  # noqa: B023
        picks = [
            site for site, x in zip(capped.ids, model.fac_vars, strict=True) if x.value() > 0.5
        ]
        times = duration(ours), duration(theirs), f"{ours / theirs:.3f}×"
        yield [_aim(within), *times, _share(result, msm.score(pose(), picks), within)]


def _growth() -> Iterator[list[str]]:
    for places in (10_000, 100_000):
        (taken, gap), peak = apart(_warm_generated, places)
        yield [f"{places:,}", duration(taken), percent(gap), f"{peak:.1f} GB"]


def _warm_generated(places: int) -> tuple[float, float | None]:
    _generated(1000, 500)
    taken, result = timed(partial(_generated, places, 5000))
    return taken, result.certified_gap


def _generated(places: int, sites: int) -> msm.Result:
    """Forty towns in 55 km square, each with its own mix of four groups. The reach is 2 km."""
    rng = np.random.default_rng(0)
    towns, mixes = rng.random((40, 2)) / 2, rng.dirichlet(np.ones(4), 40)

    def points(number: int) -> pd.DataFrame:
        town = rng.integers(40, size=number)
        table = pd.DataFrame(towns[town] + rng.normal(0, 0.02, (number, 2)), columns=["lon", "lat"])
        return table.assign(**dict(zip("abcd", rng.poisson(50 * mixes[town]).T, strict=True)))

    halls, homes = points(sites), points(places)
    problem = msm.FairSiting(msm.read_region(homes, halls), populations=list("abcd"), within=2000)
    return msm.solve(problem, 50)
