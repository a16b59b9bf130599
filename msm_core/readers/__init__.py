"""Reads networks as people save them. The heavy parts load when a file is first read."""

from __future__ import annotations

import os
from typing import IO, TYPE_CHECKING, Any

from msm_core.network.read_options import FORMATS, SEPARATORS, ReadOptions
from msm_core.network.report import FileReport, ReadReport
from msm_core.readers.refusals import MissingEndpointError, ReadError

if TYPE_CHECKING:
    from msm_core.network.layers import Layers
    from msm_core.network.network import Network

__all__ = [
    "FORMATS",
    "SEPARATORS",
    "FileReport",
    "MissingEndpointError",
    "ReadError",
    "ReadOptions",
    "ReadReport",
    "read_layers",
    "read_network",
]

Source = str | os.PathLike[str] | IO[bytes]


def read_network(
    source: Source, nodes: Source | None = None, directed: bool | None = None, **overrides: Any
) -> Network:
    """Reads a network, and optionally a table of its nodes, from paths or binary files.

    The format, encoding, separator, columns and direction are found from the content, and
    `network.report.lines()` says what was found. `overrides` replace those guesses; they are
    listed in docs/input-formats.md. A file that cannot be read raises `InputError`.
    """
    from msm_core.readers.reading import network_from

    return network_from(source, nodes, ReadOptions.from_dict({"directed": directed, **overrides}))


def read_layers(source: Source, layer: str = "layer", **overrides: Any) -> Layers:
    """Reads undirected graphs on one node set from edges whose column `layer` names the graph.

    It takes the same formats and overrides as `read_network`.
    """
    from msm_core.readers.reading import layers_from

    return layers_from(source, str(layer), ReadOptions.from_dict(overrides))
