"""Reads networks as people save them. The heavy parts load when a file is first read."""

from __future__ import annotations

import os
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from msm_core.data.read_options import FORMATS, ROLES, SEPARATORS, ReadOptions, RegionOptions
from msm_core.data.report import FileReport, ReadReport
from msm_core.readers.refusals import MissingEndpointError, ReadError

if TYPE_CHECKING:
    from numpy import ndarray
    from pandas import DataFrame
    from scipy.sparse import sparray, spmatrix

    from msm_core.data.layers import Layers
    from msm_core.data.network import Network
    from msm_core.data.region import Region

Source: TypeAlias = "str | os.PathLike[str] | IO[bytes] | DataFrame | ndarray | sparray | spmatrix"


def read_network(
    source: Source, nodes: Source | None = None, directed: bool | None = None, **overrides: Any
) -> Network:
    """Reads a network, and optionally a table of its nodes, from files or Python objects.

    The format, encoding, separator, columns and direction are found from the content, and
    `network.report.lines()` says what was found.

    Args:
        source: A path or a binary file with a table, a workbook or a graph file such as GraphML;
            a data frame, which is read as its table would be; or a square NumPy or SciPy matrix,
            whose ids are "0", "1" and so on.
        nodes: A file or a data frame with one node a row, and its ids in a column or in the index.
            The other columns become node columns.
        directed: Whether edges have a direction. None takes what the file says, or else False.
        **overrides: Replace the guesses, as in `separator=";"`. docs/input-formats.md lists them.

    Raises:
        InputError: A file cannot be read. The message names the file, the cause and the line.

    Example:
        >>> from io import BytesIO
        >>> edges = BytesIO(b"source,target\\nAda,Ben\\nBen,Cleo")
        >>> nodes = BytesIO(b"id,region\\nAda,north\\nBen,north\\nCleo,south")
        >>> network = read_network(edges, nodes)
        >>> network
        <Network: 3 nodes, 2 edges, undirected>
        >>> list(network.column("region"))
        ['north', 'north', 'south']
    """
    from msm_core.readers.reading import network_from

    return network_from(source, nodes, ReadOptions.from_dict({"directed": directed, **overrides}))


def read_layers(source: Source, layer: str = "layer", **overrides: Any) -> Layers:
    """Reads undirected graphs on one node set from edges whose column `layer` names the graph.

    Args:
        source: A path, a binary file or a data frame, as for `read_network`.
        layer: The edge column with each edge's graph: a name, or a position from 1.
        **overrides: As for `read_network`.

    Raises:
        InputError: The file cannot be read, or an edge has no layer.

    Example:
        >>> from io import BytesIO
        >>> read_layers(BytesIO(b"from,to,mode\\na,b,rail\\nb,c,road"), layer="mode").names
        ('rail', 'road')
    """
    from msm_core.readers.reading import layers_from

    return layers_from(source, str(layer), ReadOptions.from_dict(overrides))


def read_region(
    places: Source,
    sites: Source | None = None,
    travel: Source | None = None,
    streets: Source | None = None,
    place_id: str | None = None,
    *,
    outlines: Source | None = None,
    **overrides: Any,
) -> Region:
    """Reads the places where people live, the candidate sites, and the distances between them.

    Each file is a path, a binary file or a data frame. Distances come from `travel`, or else from
    `streets`, or else from the coordinates. `region.report.lines()` says what was guessed.

    Args:
        places: A table with a row for each place, or a map of points or polygons.
        sites: The same for the sites. By default every place is a site.
        travel: A table with a row for each trip, or with places as rows and sites as columns.
        streets: A map of lines, or an OpenStreetMap .pbf, to walk on.
        place_id: The column with the ids of the places.
        outlines: A map of polygons with those ids, if `places` is a table.
        **overrides: Replace the guesses, as in `unit="km"`. docs/siting.md lists them.

    Raises:
        InputError: A file cannot be read. The message names the file, the row and the cause.

    Example:
        >>> from io import BytesIO
        >>> travel = BytesIO(b"from_id,to_id,minutes\\na,hall,4\\nb,hall,9\\nb,park,2")
        >>> read_region(BytesIO(b"id,people\\na,120\\nb,80"), travel=travel)
        <Region: 2 places and 2 sites, in minutes>
    """
    from msm_core.readers.regions.reading import region_from

    files = {"places": places, "sites": sites, "travel": travel, "streets": streets}
    options = RegionOptions.from_dict({"place_id": place_id, **overrides})
    return region_from(files | {"outlines": outlines}, options)
