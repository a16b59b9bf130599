"""From files to a region: read each, match their ids, and settle where distances come from."""

from contextlib import AbstractContextManager
from typing import Any

import numpy as np
import pandas as pd

from msm_core.data.distances import Distances, StraightLines, Trips, between
from msm_core.data.metadata import Metadata
from msm_core.data.network import Network
from msm_core.data.read_options import RegionOptions
from msm_core.data.region import Region
from msm_core.data.report import FileReport, RegionReport, counted, shown
from msm_core.data.text_column import positions, strings
from msm_core.readers.files.unpacking import name_of
from msm_core.readers.python_objects import FRAME, is_frame
from msm_core.readers.refusals import refusals_of
from msm_core.readers.regions.ends import End, find_ends
from msm_core.readers.regions.keys import chosen_key
from msm_core.readers.regions.locations import FAR, Locations, locate
from msm_core.readers.regions.points import Points, without_edges
from msm_core.readers.regions.sources import read_source
from msm_core.readers.regions.streets import read_streets, walks
from msm_core.readers.regions.trips import read_trips
from msm_core.runtime.errors import InputError, listing

LONG_WALK = 1000
"""The metres to the nearest street beyond which the streets likely do not cover the region."""


def region_from(given: dict[str, Any], options: RegionOptions) -> Region:
    """`given` has each file by its role, or None."""
    given = {role: each for role, each in given.items() if each is not None or role == "places"}
    files = {role: FileReport(FRAME if is_frame(e) else name_of(e)) for role, e in given.items()}
    return _Reader(given, RegionReport(options=options, files=files)).region()


class _Reader:
    """Its dictionaries go by "place" and "site". They lack the sites if every place is one."""

    def __init__(self, given: dict[str, Any], report: RegionReport) -> None:
        self.given, self.report, options = given, report, report.options
        self.points = {item: self._read(item) for item in ("place", "site") if f"{item}s" in given}
        self.places = self.points["place"]
        self.rows: dict[str, np.ndarray] = {}
        self.tables: dict[str, Network] = {}
        if (options.x_column or options.y_column) and "x_column" not in report.used:
            with self._in("places"):
                axes = listing([options.x_column, options.y_column])
                raise InputError(f"No table has both of the columns {axes} for its coordinates.")

    def _in(self, role: str) -> AbstractContextManager[None]:
        return refusals_of(self.report.files[role].name, self.report)

    def _read(self, item: str) -> Points:
        with self._in(role := f"{item}s"):
            points = Points(read_source(self.given[role], role, self.report), item, self.report)
            try:
                points.at = locate(points.source, item, self.report)
            except InputError as error:
                if "travel" not in self.given:
                    raise
                self.report.warnings.append(f"The {role} are on no map. {error}")
            return points

    def region(self) -> Region:
        report, named = self.report, self.report.options.unit
        if "travel" in self.given:
            distances, unit = self._by_table()
            unit = named or unit
        else:
            distances, unit = self._by_coordinates(), "metres"
            if named not in (None, unit):
                report.warnings.append(f"With no travel table, distances are metres, not {named}.")
        report.used["unit"] = unit
        at = {item: e.at.degrees[self.rows[item]] for item, e in self.points.items() if e.at}
        outlines = self.places.at and self.places.at.outlines
        sites = "site" if "site" in self.tables else "place"
        return Region(
            self.tables["place"],
            self.tables[sites],
            distances,
            unit,
            at.get("place"),
            at.get(sites),
            None if outlines is None else pd.Categorical(outlines[self.rows["place"]]),
            report,
        )

    def _take_rows(self, item: str, linked: np.ndarray) -> None:
        with self._in(f"{item}s"):
            self.rows[item] = self.points[item].rows(linked)
            self.tables[item] = self.points[item].table(self.rows[item])

    def _by_table(self) -> tuple[Distances, str]:
        report, known = self.report, set(self.places.key.ids.values.to_pylist())
        if "streets" in self.given:
            report.warnings.append("Distances come from the table, so the streets are not used.")
        with self._in("travel"):
            travel = read_source(self.given["travel"], "travel", report, known)
            ends = find_ends(travel, self.places, self.points.get("site"))
        for item, end in {"place": ends.places, "site": ends.sites}.items():
            if points := self.points.get(item):
                wanted = end.ids.values
                with self._in(f"{item}s"):
                    key = chosen_key(points.keys, wanted, end.name, item, report)
                points.key = key or points.key
                linked = positions(points.key.ids.values, wanted) >= 0
                self._take_rows(item, linked[points.key.ids.codes])
        self._add_outlines()
        if "site" not in self.points and not self.places.key.fit(ends.sites.ids.values):
            self._take_sites_from(ends.sites)
        places, sites = self.tables["place"], self.tables.get("site", self.tables["place"])
        with self._in("travel"):
            trips, unit = read_trips(
                travel, ends, (strings(places.ids), strings(sites.ids)), report
            )
        self._note_no_trips(trips, places, sites)
        return trips, unit

    def _take_sites_from(self, end: End) -> None:
        """A header may hold other things than sites, so that gets a warning."""
        ids = list(filter(None, end.ids.values.to_pylist()))
        self.tables["site"] = without_edges(ids, {}, Metadata(item="site"))
        (self.report.warnings if end.across else self.report.notes).append(
            f"No table of sites was given, so they are those of the trips: {listing(ids)}."
        )

    def _note_no_trips(self, trips: Trips, places: Network, sites: Network) -> None:
        by_site = np.diff(trips.starts)
        by_place = np.bincount(trips.places, minlength=trips.place_count)
        for item, table, counts in (("place", places, by_place), ("site", sites, by_site)):
            if len(none := np.flatnonzero(counts == 0)):
                self.report.warnings.append(
                    f"The table has no route for {counted(len(none), item)}: "
                    f"{listing((table.ids[i] for i in none), 3)}."
                )
        if places is sites and (np.repeat(np.arange(len(by_site)), by_site) != trips.places).all():
            self.report.warnings.append(
                "The table has no trip from a place to itself, so a site does not serve its own "
                "place. If it should, add those trips."
            )

    def _by_coordinates(self) -> Distances:
        self._add_outlines()
        degrees = {}
        for item, points in self.points.items():
            self._take_rows(item, points.located())
            with self._in(f"{item}s"):
                degrees[item] = points.require_degrees(self.rows[item])
        places, sites = degrees["place"], degrees.get("site", degrees["place"])
        self._check_near(places, sites, "sites")
        if "streets" not in self.given:
            self.report.notes.append("Distances are metres in a straight line.")
            return StraightLines(sites, places)
        with self._in("streets"):
            vertices, edges = read_streets(self.given["streets"], self.report)
        self._check_near(places, vertices, "streets")
        found = walks(vertices, edges, sites, places)
        for item, table in self.tables.items():
            own = found.place_walks if item == "place" else found.site_walks
            (self.report.warnings if own.max() > LONG_WALK else self.report.notes).append(
                f"The {item} farthest from a street is {shown(table.ids[own.argmax()])}. It walks "
                f"{own.max():,.0f} metres in a straight line to get there."
            )
        return found

    def _check_near(self, places: np.ndarray, others: np.ndarray, role: str) -> None:
        here, there = (np.median(each, axis=0)[None] for each in (places, others))
        apart = between(here, there)[0]
        if apart <= FAR or ((others.min(axis=0) <= here) & (here <= others.max(axis=0))).all():
            return
        fault = f"The {role} lie about {apart / 1000:,.0f} km from the places."
        with self._in(role):
            if between(here, there[:, ::-1])[0] <= apart / 10:
                raise InputError(f"{fault} Longitude and latitude are swapped in one of the files.")
            if role == "streets":
                raise InputError(f"{fault} They are of another region, or in another projection.")
        self.report.warnings.append(f"{fault} Check their coordinates.")

    def _add_outlines(self) -> None:
        """From a map with the places' ids. It gives them coordinates too, if they have none."""
        if "outlines" not in self.given:
            return
        shapes, places, ids = self._read("outline"), self.places, self.places.key.ids
        with self._in("outlines"):
            if shapes.at is None or shapes.at.outlines is None:
                raise InputError("It is no map of polygons in a known projection.")
            key = chosen_key(shapes.keys, ids.values, places.key.name, "outline", self.report)
            if key is None or np.mean(key.rows_of(ids.values) >= 0) <= 0.5:
                raise InputError(
                    f"No column has the ids of the places, such as {shown(ids.at(0))}."
                )
        rows = key.rows_of(ids.values)[ids.codes]
        own = places.at or Locations(np.vstack([shapes.at.degrees, [np.nan] * 2])[rows])
        places.at = own._replace(outlines=np.array([*shapes.at.outlines, None], object)[rows])
