"""The default algorithm on the plain instances, on all cores and on one."""

import os
import statistics
from functools import partial
from pathlib import Path
from unittest.mock import patch

import msm_core as msm
from benchmarks.instances import Row, network_of, rows_of, share, solve, title, warm_up
from benchmarks.tables import duration, percent, show
from benchmarks.timing import apart, timed


def report(data: Path) -> None:
    rows = rows_of(data, "plain")
    (times, results), _ = apart(_solved, data, rows)
    with patch.dict(os.environ, MSM_THREADS="1"):
        (alone, _), _ = apart(_solved, data, rows)
    shares = [share(data, row, each.selected) for row, each in zip(rows, results, strict=True)]
    gaps = [each.certified_gap for each in results]
    lines = [
        *zip(map(title, rows), times, alone, shares, gaps, strict=True),
        ("All", sum(times), sum(alone), _mean(shares), _mean(gaps)),
    ]
    cells = [
        (name, duration(taken), duration(one), percent(part), percent(gap))
        for name, taken, one, part, gap in lines
    ]
    show("The field", ("Instance", "Time", "One core", "Of the best known", "Gap"), cells)


def _solved(data: Path, rows: list[Row]) -> tuple[list[float], list[msm.Result]]:
    warm_up()
    runs = [timed(partial(solve, network_of(data, row), row)) for row in rows]
    return [taken for taken, _ in runs], [result for _, result in runs]


def _mean(values: list[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return statistics.mean(known) if len(known) == len(values) else None
