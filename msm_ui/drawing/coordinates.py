"""The positions of nodes that have a latitude and a longitude. No map tiles are fetched."""

import numpy as np

from msm_core import Network
from msm_core.network.naming import words
from msm_core.network.values import parse_numbers

_LATITUDE, _LONGITUDE = {"lat", "latitude"}, {"lon", "lng", "longitude"}


def columns(network: Network) -> list[str]:
    """The columns of the longitude and the latitude, or none unless there are both."""
    found = [
        next((name for name in network.node_columns if not spellings.isdisjoint(words(name))), None)
        for spellings in (_LONGITUDE, _LATITUDE)
    ]
    return [] if None in found else list(filter(None, found))


def positions(network: Network) -> np.ndarray | None:
    """Places on plain axes, north up and to scale; None unless every node has its degrees."""
    if not (names := columns(network)):
        return None
    east, north = (
        np.append(parse_numbers(map(str, column.categories)), np.nan)[column.codes]
        for column in map(network.column, names)
    )
    if not ((abs(east) <= 360) & (abs(north) <= 90)).all():
        return None
    places = np.column_stack([east * np.cos(np.radians(north.mean())), north])
    return places - places.mean(axis=0)
