"""The wait for a first answer in a new process, and for a refusal."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.release import RELEASE, ROOT, released
from benchmarks.tables import duration, show
from benchmarks.timing import medians, seconds

REPEATS = 3


def report(data: Path) -> None:
    heads = ["Command", "Fresh install", f"The same at {RELEASE}", "Kernels cached"]
    with released() as folder:
        show("First result", heads, _rows(data.resolve(), folder))


def _msm(*arguments: str, source: Path, cache: str) -> None:
    ended = subprocess.run(
        [sys.executable, "-m", "msm_core", *arguments],
        cwd=source,
        env={**os.environ, "NUMBA_CACHE_DIR": cache},
        capture_output=True,
        text=True,
    )
    refused = "--samples" in arguments
    if ("Set samples to" in ended.stderr) != refused or (ended.returncode and not refused):
        raise RuntimeError(f"msm {' '.join(arguments)} ended unexpectedly: {ended.stderr}")


def _files(folder: Path, color: str) -> list[str]:
    return [str(folder / "edges.csv"), "--nodes", str(folder / "nodes.csv"), "--color", color]


def _rows(data: Path, release: Path) -> Iterator[list[str]]:
    amazon = _files(data / "amazon-arts-crafts-sewing", "category")
    antelope = [*_files(data / "antelope-0", "ethnicity"), "--directed"]
    lastfm = _files(data / "lastfm-asia", "country")
    for name, arguments in {
        "`msm --help`": ["--help"],
        "`msm solve centrality`, `amazon-arts-crafts-sewing`, B = 20": [
            *("solve", "centrality", *amazon, "--budget", "20")
        ],
        "`msm solve influence`, `antelope-0`, ethnicity, B = 25": [
            *("solve", "influence", *antelope, "--budget", "25")
        ],
        "The refusal of 250,000 samples of `lastfm-asia`": [
            *("solve", "influence", *lastfm, "--budget", "50", "--samples", "250000")
        ],
    }.items():
        with tempfile.TemporaryDirectory() as cache:
            cached = medians(partial(_msm, *arguments, source=ROOT, cache=cache), repeats=REPEATS)
        rounds = [[_fresh(arguments, source) for source in (ROOT, release)] for _ in range(REPEATS)]
        yield [name, *map(duration, [*map(statistics.median, zip(*rounds, strict=True)), *cached])]


def _fresh(arguments: list[str], source: Path) -> float:
    with tempfile.TemporaryDirectory() as cache:
        return seconds(partial(_msm, *arguments, source=source, cache=cache))
