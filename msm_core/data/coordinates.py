"""The positions of nodes that have coordinates, under their usual column names."""

from collections.abc import Collection
from itertools import product

import numpy as np

from msm_core.data.dataset import Dataset
from msm_core.data.naming import words
from msm_core.data.values import column_numbers

_DEGREES = (
    {"lon", "lng", "long", "longitude", "longitud", "intptlon", "intptlong"},
    {"lat", "latitude", "latitud", "intptlat"},
)
_PLANE = {"x", "xcoord", "easting"}, {"y", "ycoord", "northing"}
_BESIDE = {"coord", "coordinate", "pos", "position", "point", "centroid", "utm"}
_BESIDE |= {"deg", "degrees", "dd", "wgs", "84"}
"""The words that may stand with an axis. Others, as in "long_stay", can make it something else."""
MOST_MISSING = 0.1
"""With a larger share of the nodes off the map, there is none."""


def columns(data: Dataset) -> list[str]:
    return named(data.node_columns)


def named(names: Collection[str]) -> list[str]:
    """The columns of the longitude and the latitude, or else of x and y; or none."""
    return _named(names, _DEGREES) or _named(names, _PLANE)


def are_degrees(names: list[str]) -> bool:
    return bool(_named(names, _DEGREES))


def degrees(data: Dataset) -> np.ndarray | None:
    """Each node's longitude and latitude, NaN where it lacks them; None without such columns."""
    places = _numbers(data, _named(data.node_columns, _DEGREES))
    if places is None or (abs(places) > [360, 90]).any():
        return None
    return places


def positions(data: Dataset) -> np.ndarray | None:
    """Places on plain axes, north up and to scale. Nodes that lack one stand in a row below."""
    if (places := degrees(data)) is not None:
        places[:, 0] *= np.cos(np.radians(np.nanmean(places[:, 1])))
    elif (places := _numbers(data, _named(data.node_columns, _PLANE))) is None:
        return None
    places -= np.nanmean(places, axis=0)
    (left, low), (right, high) = np.nanmin(places, axis=0), np.nanmax(places, axis=0)
    missing = np.isnan(places[:, 0])
    places[missing, 0] = np.linspace(left, right, np.count_nonzero(missing))
    places[missing, 1] = low - (high - low) / 15
    return places


def _named(names: Collection[str], axes: tuple[set[str], set[str]]) -> list[str]:
    """The two columns whose names are most alike and plainest, as `stop_lon` and `stop_lat`."""
    found = [
        [(name, own - axis - _BESIDE) for name in names if (own := {*words(name)}) & axis]
        for axis in axes
    ]
    pairs = []
    for (across, rest), (up, other) in product(*found):
        # `long` is an ordinary word too, so it needs its twin, and goes last.
        wordy = "long" in words(across)
        if not (rest or other) or (axes is _DEGREES and (rest == other or not wordy)):
            pairs.append(((rest != other, len(rest | other), wordy), [across, up]))
    return min(pairs, key=lambda pair: pair[0])[1] if pairs else []


def _numbers(data: Dataset, names: list[str]) -> np.ndarray | None:
    if not names:
        return None
    places = np.column_stack([column_numbers(data.column(name)) for name in names])
    missing = ~np.isfinite(places).all(axis=1)
    places[missing] = np.nan
    return None if missing.mean() > MOST_MISSING else places
