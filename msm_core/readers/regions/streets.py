"""A map of lines as a network to walk on, with the places and the sites joined to it."""

from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from msm_core.data.distances import StraightLines, Walks, between
from msm_core.data.report import RegionReport, counted
from msm_core.readers.files.unpacking import unpack
from msm_core.readers.python_objects import is_frame
from msm_core.readers.regions import maps
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import check_size

Edges = tuple[np.ndarray, np.ndarray, np.ndarray]
"""Tails, heads and lengths."""
LEAST_SHARE = 0.8
"""If the largest connected part has less of the streets' length, lines likely fail to meet."""


def read_streets(given: Any, report: RegionReport) -> tuple[np.ndarray, Edges]:
    """The degrees of the vertices, and the edges, of the largest connected part."""
    if not is_frame(given) and (content := unpack(given, maps.KINDS)).packing in maps.KINDS:
        given = maps.read_map(content, "streets", report)
    if (shapes := maps.shapes_of(given)) is None:
        raise InputError("Streets come as GeoJSON, a GeoPackage, a zipped shapefile or a .pbf.")
    import shapely

    shapes = maps.projected(shapes, report)
    lines = shapes[shapes.geom_type.isin(["LineString", "MultiLineString"])].to_crs(4326)
    points, line = shapely.get_coordinates(shapely.get_parts(np.asarray(lines)), return_index=True)
    if not len(points):
        raise InputError("It has no lines to walk on.")
    if not (abs(points) <= [360, 90]).all():
        raise InputError("Its coordinates are swapped, or not in the projection that it names.")
    check_size(edges=len(points))
    distinct, vertex = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    points, along = np.column_stack([distinct.real, distinct.imag]), line[1:] == line[:-1]
    tails, heads = vertex[:-1][along], vertex[1:][along]
    tails, heads, lengths = _shortest((tails, heads, between(points[tails], points[heads])))
    part = _parts(tails, heads, len(points))
    inside = part == np.bincount(part).argmax()
    kept, number = inside[tails], np.cumsum(inside) - 1
    share = lengths[kept].sum() / (lengths.sum() or 1)
    (report.warnings if share < LEAST_SHARE else report.notes).append(
        f"The largest connected part of the streets is used. It has {share:.0%} of their length, "
        f"and {counted(inside.sum(), 'point')}. Lines join only where they share a point."
    )
    return points[inside], (number[tails[kept]], number[heads[kept]], lengths[kept])


def walks(points: np.ndarray, edges: Edges, sites: np.ndarray, places: np.ndarray) -> Walks:
    """Every place is a site if `sites` is `places`."""
    every = np.arange(len(points))
    lengths, vertices = StraightLines(points, np.vstack([sites, places])).nearest(every)
    tails, heads, spans = _contracted(edges, np.isin(every, vertices))
    _, numbers = np.unique(np.concatenate([tails, heads, vertices]), return_inverse=True)
    cuts = np.cumsum([len(tails), len(heads), len(sites)])
    tails, heads, at_sites, at_places = np.split(numbers.astype(np.int32), cuts)
    site_walks, place_walks = np.split(lengths, [len(sites)])
    return Walks(tails, heads, spans, at_sites, site_walks, at_places, place_walks, sites is places)


def _contracted(edges: Edges, needed: np.ndarray) -> Edges:
    """With one edge for each run of mere bends, which are most of a street map's vertices."""
    tails, heads, lengths = edges
    bend = (np.bincount(np.append(tails, heads), minlength=len(needed)) == 2) & ~needed
    inner, touched = bend[tails] & bend[heads], bend[tails] | bend[heads]
    run = _parts(tails[inner], heads[inner], len(needed))[np.where(bend[tails], tails, heads)]
    totals = np.bincount(run[touched], lengths[touched])
    # Each run has two edges that lead out of it.
    outer = np.flatnonzero(touched & ~inner)
    outer = outer[np.argsort(run[outer], kind="stable")]
    ends = np.where(bend[tails[outer]], heads[outer], tails[outer])
    joined = ends[::2], ends[1::2], totals[run[outer[::2]]]
    tails, heads, lengths = (np.append(a[~touched], b) for a, b in zip(edges, joined, strict=True))
    return _shortest((tails, heads, lengths))


def _shortest(edges: Edges) -> Edges:
    """Without loops, and with the shortest of parallel edges."""
    low, high = np.sort(edges[:2], axis=0)
    order = np.lexsort((edges[2], high, low))
    first = (np.diff(low[order], prepend=-1) != 0) | (np.diff(high[order], prepend=-1) != 0)
    kept = order[first & (low != high)[order]]
    return low[kept], high[kept], edges[2][kept]


def _parts(tails: np.ndarray, heads: np.ndarray, size: int) -> np.ndarray:
    links = coo_array((np.ones(len(tails), bool), (tails, heads)), (size, size))
    return connected_components(links, directed=False)[1]
