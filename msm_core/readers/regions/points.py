"""A table or a map of places or of sites: its ids, its columns and where its rows lie."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from msm_core.data import coordinates, node_values
from msm_core.data.decimals import settled
from msm_core.data.distances import between
from msm_core.data.metadata import Metadata
from msm_core.data.naming import words
from msm_core.data.network import Network
from msm_core.data.non_nodes import Candidates, non_nodes
from msm_core.data.report import RegionReport, counted, shown
from msm_core.data.text_column import TextColumn, matching, strings, whole_numbers
from msm_core.data.totals import TOTAL
from msm_core.data.values import are_numbers
from msm_core.readers.regions import maps
from msm_core.readers.regions.sources import Source
from msm_core.readers.tables.column_names import find_column, is_id_name
from msm_core.runtime.errors import Hint, InputError

FAR = 200_000
"""The metres from the middle of the other points beyond which a point at 0, 0 is a blank."""
_OTHER = 4
_NO_EDGES = np.empty(0, np.int32)


@dataclass
class Points:
    """`item` is "place" or "site". `key` is the column of the ids, once it is known."""

    source: Source
    item: str
    report: RegionReport
    key: int | None = None
    degrees: np.ndarray | None = None
    outlines: np.ndarray | None = None
    axes: list[str] = field(default_factory=list)

    @cached_property
    def columns(self) -> list[TextColumn]:
        return [self.source.cells(i) for i in range(len(self.source.names))]

    def ids_in(self, column: int) -> TextColumn:
        return self.columns[column].respelled(whole_numbers(self.columns[column].values))

    def likely_keys(self) -> list[int]:
        """The columns that may hold the ids, the likeliest first, or the one that is set."""
        names, given = self.source.names, getattr(self.report.options, f"{self.item}_id", None)
        if given is not None:
            return [find_column(given, names)]
        return sorted(range(len(names)), key=self._rank)

    def looks_like_ids(self, column: int) -> bool:
        return self._rank(column) < _OTHER

    def _rank(self, column: int) -> int:
        """From 0 for a column called `id`. Ids that repeat a few times are a fault to report."""
        name, cells = self.source.names[column], self.columns[column]
        if words(name) in (("id",), (self.item, "id")):
            return 0
        distinct = len(cells.values) / len(cells.codes)
        coded = is_id_name(name) or words(name)[-1:] in (("code",), ("name",))
        if coded and "id" in words(name)[-1] and distinct > 0.5:
            return 1 if distinct == 1 else 2
        return (
            3 if distinct == 1 and (coded or not (column or are_numbers(cells.values))) else _OTHER
        )

    def ids(self) -> TextColumn:
        """Row numbers stand in if no column looks like ids."""
        option = f"{self.item}_id"
        if self.key is None:
            likeliest = self.likely_keys()[0]
            if getattr(self.report.options, option) or self.looks_like_ids(likeliest):
                self.key = likeliest
        if self.key is None:
            return TextColumn.of(strings(map(str, range(1, len(self.source.lines) + 1))))
        self.report.used[option] = self.source.names[self.key]
        return self.ids_in(self.key)

    def locate(self) -> None:
        """Sets `degrees`, with NaN for a row that has no coordinates. Refuses false ones."""
        if (shapes := self.source.shapes) is not None:
            shapes = maps.projected(shapes, self.report)
            self.degrees, self.outlines = _middles(shapes), _outlines(shapes)
        elif self._find_axes():
            self.degrees = self._from_columns()
        if self.degrees is not None:
            self._check_degrees(self.degrees)

    def _find_axes(self) -> bool:
        names, options = self.source.names, self.report.options
        given = [each for each in (options.x_column, options.y_column) if each]
        self.axes = coordinates.named(names)
        # Places and sites may name their coordinates differently.
        if len(given) == 2 and (not self.axes or set(given) <= set(names)):
            self.axes = [names[find_column(each, names)] for each in given]
        return bool(self.axes)

    def _from_columns(self) -> np.ndarray:
        cells = [self.columns[self.source.names.index(name)] for name in self.axes]
        found, crs = np.column_stack([each.numbers() for each in cells]), self.report.options.crs
        found[np.isnan(found).any(axis=1)] = np.nan
        what = f"{self.axes[0]!r} and {self.axes[1]!r}"
        self.report.notes.append(f"The {self.item}s' coordinates are in columns {what}.")
        in_degrees = not (abs(found) > 360).any()
        if (coordinates.are_degrees(self.axes) and in_degrees) or crs in ("4326", "EPSG:4326"):
            return found
        if crs is not None:
            library, own = maps.geopandas(), maps.projection(crs)
            return _middles(library.GeoSeries(library.points_from_xy(*found.T), crs=own))
        if coordinates.are_degrees(self.axes):
            return found
        if not in_degrees or not matching(cells[0].values, r".*[.,]\d{4,}").any():
            raise InputError(f"Columns {what} are in no known projection. ", *maps.SET_CRS)
        self.report.warnings.append(
            f"Columns {what} were taken for longitude and latitude. If not, set the projection."
        )
        return found

    def _check_degrees(self, degrees: np.ndarray) -> None:
        for row in np.flatnonzero((abs(degrees) > [360, 90]).any(axis=1))[:1]:
            lon, lat = degrees[row]
            fault = f"The longitude {lon:g} and latitude {lat:g} on {self.source.where(row)}"
            if abs(lon) <= 90 and abs(lat) <= 180:
                raise InputError(f"{fault} are swapped: a latitude is at most 90.")
            raise InputError(f"{fault} are no degrees. ", *maps.SET_CRS)
        known = degrees[~np.isnan(degrees[:, 0])]
        if len(known) and between(np.median(known, axis=0)[None], np.zeros((1, 2)))[0] > FAR:
            degrees[(degrees == 0).all(axis=1)] = np.nan

    def rows(self, linked: np.ndarray) -> np.ndarray:
        """Those that are no totals or footnotes. `linked` rows have trips or coordinates."""
        table = Candidates(
            self.columns, self.source.names, self.key or 0, linked, self.source.lines
        )
        rows = np.flatnonzero(~non_nodes(table, None, self.source.file, self.report))
        ids, hint = self.ids()[rows], Hint(f"--{self.item}-id", f"{self.item}_id=")
        advice = "Mend that, or set another column of ids", hint, "."
        for row in rows[~ids.filled()][:1]:
            raise InputError(f"The {self.item} on {self.source.where(row)} has no id. ", *advice)
        for at in np.flatnonzero(pd.Index(ids.codes).duplicated())[:1]:
            first, again = map(self.source.where, rows[ids.codes == ids.codes[at]][:2])
            fault = f"The id {shown(ids.at(at))} stands twice, on {first} and {again}. "
            raise InputError(fault, *advice)
        return rows

    def located(self) -> np.ndarray:
        """The rows that have coordinates, but for totals, which may have their mean."""
        ids = self.ids()
        plain = ~matching(ids.values, TOTAL)[ids.codes]
        return plain if self.degrees is None else plain & ~np.isnan(self.degrees[:, 0])

    def require_degrees(self, rows: np.ndarray) -> np.ndarray:
        if self.degrees is None:
            raise InputError(
                "It has no coordinates, such as columns 'lon' and 'lat'. Give a table of travel "
                "times or a map, or name the columns",
                Hint("--x-column and --y-column", "x_column= and y_column="),
                ".",
            )
        if len(missing := rows[np.isnan(self.degrees[rows, 0])]):
            cells = [self.columns[self.source.names.index(n)].at(missing[0]) for n in self.axes]
            raise InputError(
                f"Coordinates are missing for {counted(len(missing), self.item)}, first for "
                f"{shown(self.ids().at(missing[0]))} on {self.source.where(missing[0])}"
                f"{f', which has {cells[0]!r} and {cells[1]!r}' if any(cells) else ''}."
            )
        return self.degrees[rows]

    def table(self, rows: np.ndarray) -> Network:
        """The ids and the other columns, under the rules for a network's node table."""
        report, source, ids = self.report, self.source, self.ids()[rows]
        names = source.names[: None if source.shapes is None else -1]
        own = {name: self.columns[i][rows] for i, name in enumerate(names) if i != self.key}
        blank = tuple(name for name, column in own.items() if not column.filled().any())
        # The marks in coordinates are decimal, whatever those of the counts are.
        free = [(name, each) for name, each in own.items() if name not in (*blank, *self.axes)]
        marks = settled(free, source.text_cells, source.file, report)
        thousands = dict.fromkeys(own.keys() & self.axes, "")
        for (name, _), (column, signs) in zip(free, marks, strict=True):
            whole = node_values.is_plain(column)
            own[name] = node_values.fold(name, column, report, whole)
            thousands |= {} if signs is None else {name: signs}
        columns = {k: node_values.sorted_groups(v) for k, v in own.items() if k not in blank}
        metadata = Metadata(blank, thousands, item=self.item)
        texts = tuple(ids.values.take(ids.codes).to_pylist())
        return Network(texts, _NO_EDGES, _NO_EDGES, False, columns, metadata=metadata)

    @staticmethod
    def listed(sites: list[str]) -> Network:
        """Sites of which only the ids are known."""
        ids = tuple(filter(None, sites))
        return Network(ids, _NO_EDGES, _NO_EDGES, metadata=Metadata(item="site"))


def _middles(shapes: Any) -> np.ndarray:
    import shapely

    middles = shapely.centroid(np.asarray(shapes))
    middles[shapely.is_empty(middles)] = None
    moved = np.asarray(type(shapes)(middles, crs=shapes.crs).to_crs(4326))
    return np.column_stack([shapely.get_x(moved), shapely.get_y(moved)])


def _outlines(shapes: Any) -> np.ndarray | None:
    import shapely

    if not (areas := shapes.geom_type.isin(["Polygon", "MultiPolygon"]) & ~shapes.is_empty).any():
        return None
    polygons = np.asarray(shapes.where(areas, None).to_crs(4326))
    return shapely.to_geojson(shapely.transform(polygons, lambda points: points.round(6)))
