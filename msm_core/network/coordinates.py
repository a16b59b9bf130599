"""The positions of nodes that have coordinates, under their usual column names."""

import numpy as np

from msm_core.network.naming import words
from msm_core.network.network import Network
from msm_core.network.values import column_numbers

_DEGREES = {"lon", "lng", "long", "longitude"}, {"lat", "latitude"}
_PLANE = {"x", "easting"}, {"y", "northing"}
_BESIDE = {"coord", "coordinate", "pos", "position", "point", "centroid", "utm"}
"""The words that may stand with x and y. Others, as in "age_x", make it something else."""
MOST_MISSING = 0.1
"""With a larger share of the nodes off the map, there is none."""


def columns(network: Network) -> list[str]:
    """The columns of the longitude and the latitude, or else of x and y; or none."""
    return _named(network, _DEGREES) or _named(network, _PLANE)


def degrees(network: Network) -> np.ndarray | None:
    """Each node's longitude and latitude, NaN where it lacks them; None without such columns."""
    places = _numbers(network, _named(network, _DEGREES))
    if places is None or (abs(places) > [360, 90]).any():
        return None
    return places


def positions(network: Network) -> np.ndarray | None:
    """Places on plain axes, north up and to scale. Nodes that lack one stand in a row below."""
    if (places := degrees(network)) is not None:
        places[:, 0] *= np.cos(np.radians(np.nanmean(places[:, 1])))
    elif (places := _numbers(network, _named(network, _PLANE))) is None:
        return None
    places -= np.nanmean(places, axis=0)
    (left, low), (right, high) = np.nanmin(places, axis=0), np.nanmax(places, axis=0)
    missing = np.isnan(places[:, 0])
    places[missing, 0] = np.linspace(left, right, np.count_nonzero(missing))
    places[missing, 1] = low - (high - low) / 15
    return places


def _named(network: Network, axes: tuple[set[str], set[str]]) -> list[str]:
    def fits(name: str, spellings: set[str]) -> bool:
        own = set(words(name))
        return bool(own & spellings) and (axes is _DEGREES or own <= spellings | _BESIDE)

    found = [[name for name in network.node_columns if fits(name, each)] for each in axes]
    return [names[0] for names in found] if all(found) else []


def _numbers(network: Network, names: list[str]) -> np.ndarray | None:
    if not names:
        return None
    places = np.column_stack([column_numbers(network.column(name)) for name in names])
    missing = ~np.isfinite(places).all(axis=1)
    places[missing] = np.nan
    return None if missing.mean() > MOST_MISSING else places
