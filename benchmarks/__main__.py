"""Runs the benchmarks and prints the tables of docs/performance.md."""

import argparse
import platform
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks import (
    dashboard,
    field,
    growth,
    models,
    peers,
    quality,
    reading,
    search,
    siting,
    starting,
    tight,
)
from benchmarks.networks import SAMPLES
from msm_core.runtime.threads import thread_count


class Section(NamedTuple):
    report: Callable[[Path], None]
    needs: tuple[str, ...] = ()
    """What it reads from the data folder."""
    skipped: str = ""
    """What it leaves out when no data folder is given."""
    packages: tuple[str, ...] = ()


SECTIONS = {
    "field": Section(field.report, ("field.json",), "the plain instances; the samples stand in"),
    "tight": Section(tight.report, ("field.json",), "the plain instances; the samples stand in"),
    "peers": Section(
        peers.report,
        ("amazon-home", "deezer-europe", "lastfm-asia"),
        "all rows but those on a million generated edges",
        ("networkit", "pynetim"),
    ),
    "models": Section(
        models.report,
        ("field.json",),
        "the outreach and access instances; the samples stand in",
    ),
    "siting": Section(
        siting.report, ("siting.json", "siting"), "the real regions; a sample stands in", ("spopt",)
    ),
    "growth": Section(growth.report),
    "search": Section(search.report, ("siting.json",), "the cities"),
    "starting": Section(
        starting.report,
        ("amazon-arts-crafts-sewing", "antelope-0", "lastfm-asia"),
        "the refusal, and the two solves, for which a sample stands in",
    ),
    "dashboard": Section(dashboard.report, ("antelope-0",), "the first answer; a sample stands in"),
    "reading": Section(reading.report),
    "quality": Section(quality.report, ("reference.csv",), "the whole section"),
}


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    about = "a folder with a folder for each network; by default the samples"
    parser.add_argument("data", nargs="?", type=Path, default=SAMPLES, help=about)
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    given = parser.parse_args(arguments)
    data, sections = given.data, {name: SECTIONS[name] for name in given.only}
    needed = dict.fromkeys(name for each in sections.values() for name in each.needs)
    if data != SAMPLES and (missing := [name for name in needed if not (data / name).exists()]):
        parser.error(f"{data} lacks {', '.join(missing)}")
    packages = ["numba", "highspy", *(name for each in sections.values() for name in each.packages)]
    try:
        versions = ", ".join(f"{name} {version(name)}" for name in packages)
    except PackageNotFoundError as error:
        parser.error(f'{error.name} is not installed. Run: pip install ".[peers]"')
    memory = psutil.virtual_memory().total / 2**30
    print(f"{platform.machine()}, {thread_count()} threads, {memory:.0f} GiB")
    print(f"Python {platform.python_version()}, {versions}")
    for section in sections.values():
        section.report(data)
    if data == SAMPLES and needed:
        print("\n## Skipped for lack of a data folder\n")
        for name, section in sections.items():
            if section.needs:
                print(f"- {name}: {section.skipped} (needs {', '.join(section.needs)})")


if __name__ == "__main__":
    main()
