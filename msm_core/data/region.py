"""Places with people, candidate sites, and the distances between them: the input of siting."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import ClassVar

import numpy as np
import pandas as pd

from msm_core.data.dataset import Columns, Content
from msm_core.data.distances import Distances, Trips, Walks
from msm_core.data.fingerprints import graph_key
from msm_core.data.naming import spelling
from msm_core.data.network import Network
from msm_core.data.report import RegionReport
from msm_core.runtime.text import count, quoted


@dataclass(frozen=True, eq=False, repr=False)
class Region:
    """What `read_region` gives. Only `place_ids`, `ids`, `unit` and `report` are public.

    `places` and `sites` are networks with no edges, and one and the same if every place is a site.
    Points are rows of longitude and latitude, with NaN where a table of trips makes up for them.
    """

    places: Network
    sites: Network
    distances: Distances
    unit: str = "metres"
    """Of the distances. If a table does not tell, it is the name of its column."""
    place_points: np.ndarray | None = None
    site_points: np.ndarray | None = None
    outlines: pd.Categorical | None = None
    """Each place's polygon as GeoJSON, in degrees."""
    report: RegionReport = field(default_factory=RegionReport)
    noun: ClassVar[str] = "region"
    edge_columns: ClassVar[Columns] = {}

    def __repr__(self) -> str:
        return f"<Region: {self.size()}, in {self.unit}>"

    @property
    def ids(self) -> tuple[str, ...]:
        return self.sites.ids

    @property
    def place_ids(self) -> tuple[str, ...]:
        return self.places.ids

    @property
    def node_columns(self) -> Columns:
        return self.sites.node_columns

    @property
    def people(self) -> Network:
        return self.places

    @property
    def people_columns(self) -> Columns:
        return self.places.node_columns

    @property
    def degrees(self) -> np.ndarray:
        return self.sites.degrees

    def column(self, name: str) -> pd.Categorical:
        return self._tables_with(name)[0].column(name)

    def _tables_with(self, name: str) -> list[Network]:
        tables = dict.fromkeys([self.sites, self.places])
        found = [each for each in tables if spelling(name, each.node_columns) in each.node_columns]
        return found or [self.places]

    def group_names(self, columns: Sequence[str]) -> list[str]:
        return self.places.group_names(columns)

    def coordinates(self) -> np.ndarray | None:
        return self.site_points

    def size(self) -> str:
        return f"{count(len(self.place_ids), 'place')} and {count(len(self.ids), 'site')}"

    def described(self, name: str) -> str:
        how = "Distances are metres in a straight line, whatever lies between."
        if isinstance(self.distances, Trips):
            how = "Distances are the table's. Its trips are never chained or reversed."
        elif isinstance(self.distances, Walks):
            how = "Distances are metres on foot, with a straight walk to the streets at both ends."
        return f"The region is {quoted(name)}, with {self.size()}. {how}"

    def as_network(self, labelled: bool = False) -> Network:
        return self.sites

    def content(self, columns: Iterable[str] = (), edge_columns: Iterable[str] = ()) -> Content:
        texts: list[object] = [self.place_ids, self.ids, type(self.distances).__name__]
        given = (getattr(self.distances, each.name) for each in fields(self.distances))
        arrays = [np.asarray(each, "<f8").ravel().view("<i4") for each in given]
        for table, name in ((t, each) for each in columns for t in self._tables_with(each)):
            signs = table.thousands("node", name, insist=False)
            texts += [list(table.column(name).categories), signs]
            arrays.append(table.column(name).codes)
        return texts, arrays

    def fingerprint(self, columns: Iterable[str] = ()) -> tuple[str, ...]:
        keys = (each.fingerprint([name])[1] for name in columns for each in self._tables_with(name))
        return graph_key(self), *keys

    @cached_property
    def rings(self) -> list[list[np.ndarray]]:
        """For each place, the closed rings of its outline, holes too, as rows of degrees."""
        found = []
        for text in () if self.outlines is None else self.outlines:
            shape = json.loads(text) if isinstance(text, str) else {"coordinates": []}
            parts = shape["coordinates"]
            parts = [parts] if shape.get("type") == "Polygon" else parts
            found.append([np.array(r, float).reshape(-1, 2) for part in parts for r in part])
        return found
