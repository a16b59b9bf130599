"""The manifest of a workspace file.

Files written today must open for ever. The field names here, and those of `Origin`,
`Result`, `ReadReport` and the problems' settings, are the format: add a field with a default, but
never rename or remove one. A change that an older reader must not ignore raises `VERSION`.
"""

from dataclasses import dataclass, field
from typing import Any

from msm_core.analysis.record import Origin
from msm_core.data.metadata import Metadata
from msm_core.data.report import ReadReport, RegionReport
from msm_core.problems.spec import ProblemSpec
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import MAX_UNPACKED_BYTES

FORMAT = "fair-reach-workspace"
VERSION = 4
"""The newest. A file has the lowest version that holds all of it: see `saving._version`."""
MANIFEST = "workspace.json"
MAX_JSON_BYTES = 50 * 10**6
MAX_PARTS = 20_000


@dataclass(frozen=True)
class Part:
    """A gzip member of the archive, and its size when unpacked."""

    name: str
    size: int


@dataclass(frozen=True)
class GraphEntry:
    """Nodes and edges. With `layer`, the column of each edge's layer, it is a set of layers."""

    ids: Part
    sources: Part
    targets: Part
    directed: bool = False
    layer: int | None = None


@dataclass(frozen=True)
class ColumnEntry:
    values: Part
    codes: Part


@dataclass(frozen=True, kw_only=True)
class RegionEntry:
    """`places` and `sites` are earlier entries of the data. See `regions.py` for the `arrays`."""

    places: int
    sites: int
    distances: str
    unit: str
    arrays: dict[str, Part]
    outlines: int | None = None
    report: RegionReport = field(default_factory=RegionReport)


@dataclass(frozen=True)
class DataEntry:
    """A network, layers or a region: positions in the manifest's lists of graphs and columns."""

    graph: int
    node_columns: dict[str, int] = field(default_factory=dict)
    edge_columns: dict[str, int] = field(default_factory=dict)
    report: ReadReport | None = None
    metadata: Metadata | None = None
    shortest: dict[str, int] = field(default_factory=dict)
    region: RegionEntry | None = None


@dataclass(frozen=True, kw_only=True)
class RunEntry:
    id: str
    label: str
    data: int
    origin: Origin
    problem: ProblemSpec
    result: Part
    blind: Part | None = None
    findings: Part | None = None
    time_limit: float | None = None
    details: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class ComparisonEntry:
    id: str
    label: str
    data: int | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    rows: Part


@dataclass(frozen=True, kw_only=True)
class Manifest:
    format: str
    version: int
    graphs: list[GraphEntry]
    columns: list[ColumnEntry]
    data: list[DataEntry]
    network: int
    origin: Origin
    colors: tuple[str, ...] = ()
    layers: int | None = None
    layers_origin: Origin = field(default_factory=Origin)
    region: int | None = None
    region_origin: Origin = field(default_factory=Origin)
    settings: dict[str, Any] = field(default_factory=dict)
    runs: list[RunEntry] = field(default_factory=list)
    comparisons: list[ComparisonEntry] = field(default_factory=list)

    def check_size(self, own_size: int) -> None:
        """Refuses what would be too large to open, from the declared sizes alone."""
        documents = [p for run in self.runs for p in (run.result, run.blind, run.findings) if p]
        documents += [comparison.rows for comparison in self.comparisons]
        parts = [part for each in self.graphs for part in (each.ids, each.sources, each.targets)]
        parts += [part for each in self.columns for part in (each.values, each.codes)] + documents
        parts += [p for each in self.data if each.region for p in each.region.arrays.values()]
        check_limit(len(parts), MAX_PARTS, "parts")
        check_limit(own_size + _total(documents), MAX_JSON_BYTES, "bytes of results and settings")
        check_limit(own_size + _total(parts), MAX_UNPACKED_BYTES, "bytes when unpacked")


def _total(parts: list[Part]) -> int:
    return sum(abs(part.size) for part in parts)


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuses a workspace past one of its limits."""
    if count > limit:
        raise InputError(
            f"The workspace has {count:,} {what}; the limit is {limit:,}. "
            "Save it with fewer runs or a smaller network."
        )
