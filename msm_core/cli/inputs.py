"""The arguments that say what a problem is, and the reading of its files."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from msm_core.cli.terminal import tell
from msm_core.errors import InputError, listing
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import ReadOptions, read_layers, read_network

if TYPE_CHECKING:
    from msm_core.network.layers import Layers
    from msm_core.network.network import Network

SAMPLE_PREFIX = "sample:"


def problem_option(*names: str, help: str, metavar: str) -> typer.models.OptionInfo:
    return typer.Option(*names, help=help, metavar=metavar, rich_help_panel="Problem")


# fmt: off
Edges = Annotated[str, typer.Argument(
    metavar="EDGES", help="The network file, or sample:NAME, such as sample:karate-club.")]
Nodes = Annotated[str | None, problem_option(
    metavar="FILE", help="A table of the nodes' groups.")]
Layer = Annotated[str, problem_option(
    metavar="COLUMN", help="The edge column that names each edge's graph.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")]
# fmt: on


def load_network(edges: str, nodes: str | None, spec: ProblemSpec, reading: ReadOptions) -> Network:
    """The network of a file or a sample. Doubtful guesses go to standard error."""
    if edges.startswith(SAMPLE_PREFIX):
        from msm_core.readers import samples

        edges, table = map(str, samples.files(edges.removeprefix(SAMPLE_PREFIX)))
        nodes = nodes or table
    network = read_network(edges, nodes, **reading.to_dict())
    _warn(network)
    if not spec.grouped_by and network.node_columns:
        tell(
            "Note: without --color, everyone is in one group. "
            f"Columns: {listing(network.node_columns)}."
        )
    return network


def load_layers(edges: str, layer: str, reading: ReadOptions) -> Layers:
    if edges.startswith(SAMPLE_PREFIX):
        raise InputError("The samples have no layers. Give an edge list with a layer column.")
    layers = read_layers(edges, layer, **reading.to_dict())
    _warn(layers)
    return layers


def _warn(data: Network | Layers) -> None:
    for warning in data.report.warnings if data.report else ():
        tell(f"Warning: {warning}")
    if data.report and data.report.direction_hint:
        tell(f"Note: {data.report.direction_hint} If so, add --directed.")
