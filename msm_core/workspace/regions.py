"""A region's numbers as named arrays of bytes, and back with every check that kernels rely on."""

import numpy as np
import pandas as pd

from msm_core.data.distances import Distances, StraightLines, Trips, Walks
from msm_core.data.network import Network
from msm_core.data.region import Region
from msm_core.workspace.documents import Damaged
from msm_core.workspace.schema import RegionEntry

KINDS = {Trips: "trips", Walks: "walks", StraightLines: "straight"}
_WHOLE = ("starts", "places", "tails", "heads", "site_vertices", "place_vertices")
"""These are 32-bit integers, and all other arrays are 64-bit floats."""
_REAL = ("lengths", "site_walks", "place_walks", "place_points", "site_points")


def arrays_of(region: Region) -> dict[str, np.ndarray]:
    own = {} if isinstance(region.distances, StraightLines) else vars(region.distances)
    found = own | {"place_points": region.place_points, "site_points": region.site_points}
    return {
        name: np.asarray(found[name], "<i4" if name in _WHOLE else "<f8")
        for name in (*_WHOLE, *_REAL)
        if found.get(name) is not None
    }


def region_of(
    entry: RegionEntry,
    contents: dict[str, bytes],
    tables: tuple[Network, Network],
    outlines: pd.Categorical | None,
) -> Region:
    try:
        arrays = {
            name: np.frombuffer(content, "<i4" if name in _WHOLE else "<f8").copy()
            for name, content in contents.items()
        }
        points = [
            arrays[name].reshape(len(table.ids), 2) if name in arrays else None
            for name, table in zip(("place_points", "site_points"), tables, strict=True)
        ]
        _require(all(each is None or not (abs(each) > [360, 90]).any() for each in points))
        distances = _distances(entry.distances, arrays, *tables)
        given = distances, entry.unit, points[0], points[1], outlines, entry.report
        region = Region(tables[0], tables[1], *given)
        _require(outlines is None or len(region.rings) == len(region.place_ids))
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise Damaged("the distances or the shapes of a region do not fit its places") from None
    return region


def _distances(
    kind: str, arrays: dict[str, np.ndarray], places: Network, sites: Network
) -> Distances:
    size, count = len(places.ids), len(sites.ids)
    if kind == "straight":
        ends = arrays["site_points"].reshape(-1, 2), arrays["place_points"].reshape(-1, 2)
        _require(np.isfinite(np.vstack(ends)).all())
        return StraightLines(*ends)
    if kind == "trips":
        starts, lengths = _sized(arrays["starts"], count + 1), _sized(arrays["lengths"])
        _require(not starts[0] and starts[-1] == len(lengths) and (np.diff(starts) >= 0).all())
        own = _sized(arrays["places"], len(lengths), size)
        keys = np.repeat(np.arange(count), np.diff(starts)) * size + own
        _require((np.diff(keys) > 0).all())
        return Trips(starts, own, lengths, size)
    _require(kind == "walks")
    edges = len(lengths := _sized(arrays["lengths"]))
    # The streets are connected, so they have at most one vertex more than edges.
    tails, heads = (_sized(arrays[name], edges, edges + 1) for name in ("tails", "heads"))
    at_sites, at_places = (
        (_sized(arrays[f"{item}_vertices"], n, edges + 1), _sized(arrays[f"{item}_walks"], n))
        for item, n in (("site", count), ("place", size))
    )
    return Walks(tails, heads, lengths, *at_sites, *at_places, same=places is sites)


def _sized(array: np.ndarray, length: int | None = None, below: float = np.inf) -> np.ndarray:
    _require(length in (None, len(array)) and ((array >= 0) & (array < below)).all())
    return array


def _require(holds: object) -> None:
    if not holds:
        raise ValueError
