"""The default on networks from the field, beside the first release and on one core."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

import msm_core as msm
from benchmarks import solving_rows
from benchmarks.release import RELEASE, ROOT, released
from benchmarks.tables import duration, show, verdict

Row = dict[str, Any]


def rows_of(data: Path, topic: str) -> list[Row]:
    return [row for row in json.loads((data / "field.json").read_text()) if row["topic"] == topic]


def title(row: Row) -> str:
    settings = row["settings"]
    groups = settings.get("color", "populations")
    return f"`{row['dataset']}`, {row['problem']}, {groups}, B = {row['budget']}"


def share(data: Path, row: Row, selected: list[str]) -> float:
    """Of the best known value; for influence on cascades of another seed."""
    seed = {"seed": 1} if row["problem"] == "influence" else {}
    problem = solving_rows.problem_of(solving_rows.network_of(data, row), row, **seed)
    return float(msm.score(problem, selected).objective / row["best_known"])


def report(data: Path) -> None:
    rows = rows_of(data, "plain")
    ours, alone = _solved(data, rows, ROOT), _solved(data, rows, ROOT, MSM_THREADS="1")
    with released() as folder:
        first = _solved(data, rows, folder)
    times = np.array([[each["seconds"] for each in run] for run in (ours, alone, first)]).T
    shares = [share(data, row, each["selected"]) for row, each in zip(rows, ours, strict=True)]
    gaps = [each["certified_gap"] for each in ours]
    lines = [
        (title(row), *map(duration, taken), f"{part:.1%}", f"{gap:.1%}")
        for row, taken, part, gap in zip(rows, times, shares, gaps, strict=True)
    ]
    now, one, before = times.sum(axis=0)
    lines.append(
        (
            "All",
            *map(duration, (now, one, before)),
            f"{np.mean(shares):.1%}",
            f"{np.mean(gaps):.1%}",
        )
    )
    show("The field", ("Instance", "Time", "One core", RELEASE, "Of the best known", "Gap"), lines)
    least = (times[:, 2] / times[:, 0]).min()
    print(f"\n{before / now:.1f}× as fast as {RELEASE} ({verdict('5×', before >= 5 * now)}),")
    print(f"and at least {least:.1f}× on each row ({verdict('1×', least >= 1)}).")
    print(f"The second core gives {one / now:.2f}× ({verdict('1.6×', one >= 1.6 * now)}).")


def _solved(data: Path, rows: list[Row], source: Path, **variables: str) -> list[Row]:
    ended = subprocess.run(
        [sys.executable, solving_rows.__file__, str(data.resolve())],
        input=json.dumps(rows),
        env={**os.environ, "PYTHONPATH": str(source), **variables},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return [json.loads(line) for line in ended.stdout.splitlines()]
