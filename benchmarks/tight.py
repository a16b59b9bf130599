"""The default algorithm on the plain instances, when a gap of 2% is asked for."""

from collections.abc import Iterator
from pathlib import Path

import msm_core as msm
from benchmarks.instances import Row, network_of, problem_of, rows_of, title, warm_up
from benchmarks.tables import duration, percent, show
from benchmarks.timing import apart, timed

GAP, SECONDS = 0.02, 60


def report(data: Path) -> None:
    heads = ("Instance", "Groups", "Time", "Gap", "On the sample", "Upper end", "Lower end")
    show("Tightened certificates", heads, _rows(data))


def _rows(data: Path) -> Iterator[list[object]]:
    for row in rows_of(data, "plain"):
        (taken, result), peak = apart(_solved, data, row)
        assert result.certified_bound and result.upper_bound and result.certified_gap is not None
        low = result.certified_bound / (1 + result.certified_gap)
        ends = result.certified_bound / result.upper_bound - 1, abs(result.objective / low - 1)
        gaps = map(percent, (result.certified_gap, result.gap, *ends))
        yield [title(row), len(result.values), f"{duration(taken)}, {peak:.1f} GB", *gaps]


def _solved(data: Path, row: Row) -> tuple[float, msm.Result]:
    warm_up()
    network = network_of(data, row)
    return timed(
        lambda: msm.solve(problem_of(network, row), row["budget"], gap=GAP, time_limit=SECONDS)
    )
