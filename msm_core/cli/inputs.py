"""The arguments that name a problem's files, and the reading of those."""

from dataclasses import dataclass
from typing import Annotated, Any

import typer

import msm_core as msm
from msm_core.cli.shared import in_panel
from msm_core.cli.terminal import tell
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import ReadOptions, ReadReport
from msm_core.runtime.errors import InputError, listing

SAMPLE_PREFIX = "sample:"
_SOURCE = "The network file, or sample:NAME, such as sample:karate-club."
_PLACES = "A table or a map of the places where people live, or sample:lakeside."
in_problem = in_panel("Problem")
Layer = Annotated[str, in_problem("The edge column that names each edge's graph.", "COLUMN")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")]


@dataclass(frozen=True)
class NetworkFiles:
    edges: Annotated[str, typer.Argument(metavar="EDGES", help=_SOURCE)]
    nodes: Annotated[str | None, in_problem("A table of the nodes' groups.", "FILE")] = None

    def load(self, spec: ProblemSpec, reading: ReadOptions) -> "msm.Network":
        """The network of a file or a sample. Doubtful guesses go to standard error."""
        edges, nodes = self.edges, self.nodes
        if edges.startswith(SAMPLE_PREFIX):
            from msm_core.readers import samples

            edges, table = map(str, samples.files(edges.removeprefix(SAMPLE_PREFIX)))
            nodes = nodes or table
        network = msm.read_network(edges, nodes, **reading.to_dict())
        _warn(network.report)
        if not spec.grouped_by and network.node_columns:
            columns = listing(network.node_columns)
            tell(f"Note: without --color, everyone is in one group. Columns: {columns}.")
        return network


@dataclass(frozen=True)
class LayersFile:
    edges: Annotated[str, typer.Argument(metavar="EDGES", help="Edges with a layer column.")]
    layer: Layer = "layer"

    def load(self, spec: ProblemSpec, reading: ReadOptions) -> "msm.Layers":
        if self.edges.startswith(SAMPLE_PREFIX):
            raise InputError("The samples have no layers. Give an edge list with a layer column.")
        layers = msm.read_layers(self.edges, self.layer, **reading.to_dict())
        _warn(layers.report)
        return layers


@dataclass(frozen=True)
class RegionFiles:
    places: Annotated[str, typer.Argument(metavar="PLACES", help=_PLACES)]
    sites: Annotated[str | None, in_problem("The sites. Default: every place.", "FILE")] = None
    travel: Annotated[str | None, in_problem("A table of travel times.", "FILE")] = None
    streets: Annotated[str | None, in_problem("A map of streets to walk on.", "FILE")] = None
    outlines: Annotated[str | None, in_problem("A map of the places' polygons.", "FILE")] = None

    def load(self, spec: ProblemSpec, reading: ReadOptions) -> Any:
        """The problem repeats the reader's warnings among its notes."""
        files: dict[str, Any] = {role: file for role, file in vars(self).items() if file}
        if self.places.startswith(SAMPLE_PREFIX):
            from msm_core.readers import samples

            files = samples.region_files(files.pop("places").removeprefix(SAMPLE_PREFIX)) | files
        return msm.read_region(**files, **reading.to_dict())


FILES: dict[str, type] = {"network": NetworkFiles, "layers": LayersFile, "region": RegionFiles}
"""The arguments for each kind of data."""


def _warn(report: ReadReport | None) -> None:
    for warning in report.warnings if report else ():
        tell(f"Warning: {warning}")
    if report and report.direction_hint:
        tell(f"Note: {report.direction_hint} If so, add --directed.")
