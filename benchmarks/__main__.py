"""Runs the benchmarks and prints the tables of docs/performance.md."""

import argparse
import platform
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import psutil

from benchmarks import dashboard, field, growth, models, peers, quality, reading, starting
from benchmarks.tables import duration, show, verdict
from msm_core.runtime.threads import thread_count

NEEDS = {
    "field": "field.json",
    "peers": "amazon-home deezer-europe lastfm-asia",
    "models": "field.json arkansas-blocks",
    "starting": "amazon-arts-crafts-sewing antelope-0 lastfm-asia",
    "quality": "reference.csv",
    "dashboard": "antelope-0",
}


def _reading(_: Path) -> None:
    rows = [
        (
            kind,
            duration(times["read_network"]),
            duration(times["pandas"]),
            f"{times['ratio']:.2f}×",
            verdict("3×", times["ratio"] <= 3),
        )
        for kind, times in reading.measure().items()
    ]
    show("Reading", ("A million edges", "Fair Reach", "pandas", "Ratio", "Target"), rows)


PARTS = {
    "field": field.report,
    "peers": peers.report,
    "models": models.report,
    "growth": growth.report,
    "starting": starting.report,
    "dashboard": dashboard.report,
    "reading": _reading,
    "quality": quality.report,
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with a folder for each network")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    given = parser.parse_args()
    needed = dict.fromkeys(name for part in given.only for name in NEEDS.get(part, "").split())
    if missing := [name for name in needed if not (given.data / name).exists()]:
        parser.error(f"{given.data} lacks {', '.join(missing)}")
    packages = ["numba", "highspy", *(("networkit", "pynetim") if "peers" in given.only else ())]
    packages += ["spopt"] * ("models" in given.only)
    try:
        versions = ", ".join(f"{name} {version(name)}" for name in packages)
    except PackageNotFoundError as error:
        parser.error(f'{error.name} is not installed. Run: pip install ".[peers]"')
    memory = psutil.virtual_memory().total / 2**30
    print(f"{platform.machine()}, {thread_count()} threads, {memory:.0f} GiB")
    print(f"Python {platform.python_version()}, {versions}")
    for part in given.only:
        PARTS[part](given.data)


if __name__ == "__main__":
    main()
