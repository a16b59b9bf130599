"""The small networks that ship with the product."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from msm_core.data.network import Network
from msm_core.data.region import Region
from msm_core.readers import read_network, read_region
from msm_core.runtime.errors import InputError, listing


@dataclass(frozen=True, kw_only=True)
class Sample:
    """A sample network, and settings with which it shows what fairness changes."""

    title: str
    description: str
    color: str
    target: str
    probability: float
    budget: int
    weight: str | None = None
    populations: tuple[str, ...] = ()
    more_targets: tuple[str, ...] = ()
    length: str | None = None
    link_length: float = 1.0
    within: float | None = None


SAMPLES = {
    "two-communities": Sample(
        title="Two communities",
        description="A made-up town in which one in eight belongs to a close-knit minority.",
        color="group",
        target="70",
        probability=0.15,
        budget=5,
    ),
    "county": Sample(
        title="County",
        description="Made-up residents of four regions, with their gender and age.",
        color="region",
        target="100",
        probability=0.1,
        budget=5,
    ),
    "company": Sample(
        title="Company",
        description="Who passes news to whom at three sites of a made-up firm. Directed.",
        color="site",
        target="100",
        probability=0.15,
        budget=4,
    ),
    "villages": Sample(
        title="Villages",
        description="Made-up households of eight villages, with their leaders and their sizes.",
        color="community",
        target="100",
        probability=0.15,
        budget=12,
        weight="household",
    ),
    "town": Sample(
        title="Town with clinics",
        description="The blocks of a made-up town on a map, with walking minutes and two clinics.",
        color="district",
        target="66",
        probability=0.2,
        budget=4,
        populations=("children", "adults", "seniors"),
        more_targets=("173",),
        length="minutes",
        link_length=0.0,
        within=15.0,
    ),
    "karate-club": Sample(
        title="Karate club",
        description="The 34 members of a real club, and the two sides it split into.",
        color="club",
        target="13",
        probability=0.1,
        budget=4,
    ),
}
DEFAULT = "two-communities"
REGION = "lakeside"
"""The sample for siting: a made-up town around a lake, with minutes on foot."""
REGION_SETTINGS = {"populations": ("children", "adults", "seniors"), "existing": "open"}


def folder() -> Path:
    """Where the samples are: inside the installed package, or at the root of a checkout."""
    package = Path(__file__).resolve().parents[1]
    packed = package / "sample_data"
    return packed if packed.is_dir() else package.parent / "sample_data"


def files(name: str) -> tuple[Path, Path]:
    """A sample's edge list and node table."""
    if name not in SAMPLES:
        raise InputError(f"Unknown sample {name!r}. Samples: {listing(SAMPLES)}.")
    return folder() / name / "edges.csv", folder() / name / "nodes.csv"


@cache
def load(name: str) -> Network:
    """The sample of this name."""
    edges, nodes = files(name)
    return read_network(edges, nodes)


def region_files(name: str = REGION) -> dict[str, Path]:
    """By their roles. The outlines are left out if the extra for maps is not installed."""
    from msm_core.readers.regions.maps import installed

    if name != REGION:
        raise InputError(f"Unknown sample {name!r}. The sample for siting is {REGION!r}.")
    names = {"places": "places.csv", "sites": "sites.csv", "travel": "minutes.csv"}
    names |= {"outlines": "outlines.geojson"} if installed() else {}
    return {role: folder() / name / file for role, file in names.items()}


@cache
def load_region() -> Region:
    files: dict[str, Any] = {**region_files()}
    return read_region(**files)
