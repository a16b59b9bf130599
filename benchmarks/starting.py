"""The wait for a first answer in a new process, and for a refusal."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.networks import SAMPLES
from benchmarks.tables import duration, show
from benchmarks.timing import medians, seconds

REPEATS = 3
ROOT = Path(__file__).parents[1]


def report(data: Path) -> None:
    show("First result", ["Command", "Fresh install", "Kernels cached"], _rows(data))


def _msm(*arguments: str, cache: str) -> None:
    ended = subprocess.run(
        [sys.executable, "-m", "msm_core", *arguments],
        cwd=ROOT,
        env={**os.environ, "NUMBA_CACHE_DIR": cache},
        capture_output=True,
        text=True,
    )
    refused = "--samples" in arguments
    if ("Set samples to" in ended.stderr) != refused or (ended.returncode and not refused):
        raise RuntimeError(f"msm {' '.join(arguments)} ended unexpectedly: {ended.stderr}")


def _solve(problem: str, folder: Path, color: str, budget: int) -> list[str]:
    edges, nodes = (str(folder.resolve() / name) for name in ("edges.csv", "nodes.csv"))
    return ["solve", problem, edges, "--nodes", nodes, "--color", color, "--budget", str(budget)]


def _commands(data: Path) -> Iterator[tuple[str, list[str]]]:
    yield "`msm --help`", ["--help"]
    if data == SAMPLES:
        for problem in ("centrality", "influence"):
            name = f"`msm solve {problem}`, `county`, region, B = 10"
            yield name, _solve(problem, data / "county", "region", 10)
        return
    amazon = _solve("centrality", data / "amazon-arts-crafts-sewing", "category", 20)
    yield "`msm solve centrality`, `amazon-arts-crafts-sewing`, B = 20", amazon
    antelope = _solve("influence", data / "antelope-0", "ethnicity", 25)
    yield "`msm solve influence`, `antelope-0`, ethnicity, B = 25", [*antelope, "--directed"]
    lastfm = _solve("influence", data / "lastfm-asia", "country", 50)
    yield "The refusal of 250,000 samples of `lastfm-asia`", [*lastfm, "--samples", "250000"]


def _rows(data: Path) -> Iterator[list[str]]:
    for name, arguments in _commands(data):
        with tempfile.TemporaryDirectory() as cache:
            [cached] = medians(partial(_msm, *arguments, cache=cache), repeats=REPEATS)
        fresh = statistics.median(_fresh(arguments) for _ in range(REPEATS))
        yield [name, duration(fresh), duration(cached)]


def _fresh(arguments: list[str]) -> float:
    with tempfile.TemporaryDirectory() as cache:
        return seconds(partial(_msm, *arguments, cache=cache))
