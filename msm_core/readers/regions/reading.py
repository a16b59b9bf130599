"""From files to a region: read each, match their ids, and settle where distances come from."""

from contextlib import AbstractContextManager
from typing import Any

import numpy as np
import pandas as pd

from msm_core.data.distances import Distances, StraightLines, Trips, Walks, between
from msm_core.data.network import Network
from msm_core.data.read_options import RegionOptions
from msm_core.data.region import Region
from msm_core.data.report import FileReport, RegionReport, counted, shown
from msm_core.data.text_column import positions, strings
from msm_core.readers.files.unpacking import name_of
from msm_core.readers.python_objects import FRAME, is_frame
from msm_core.readers.refusals import refusals_of
from msm_core.readers.regions.points import FAR, Points
from msm_core.readers.regions.sources import read_source
from msm_core.readers.regions.streets import read_streets, walks
from msm_core.readers.regions.travel import find_ends, read_trips
from msm_core.runtime.errors import InputError, listing

LONG_WALK = 1000
"""The metres to the nearest street beyond which the streets likely do not cover the region."""
_ELSEWHERE = "They are of another region, or in another projection."


def region_from(given: dict[str, Any], options: RegionOptions) -> Region:
    """`given` has each file by its role, or None."""
    given = {role: each for role, each in given.items() if each is not None or role == "places"}
    files = {role: FileReport(FRAME if is_frame(e) else name_of(e)) for role, e in given.items()}
    return _Reading(given, RegionReport(options=options, files=files)).region()


class _Reading:
    def __init__(self, given: dict[str, Any], report: RegionReport) -> None:
        self.given, self.report = given, report
        self.places = self._points("places", "place")
        self.sites = self._points("sites", "site") if "sites" in given else None
        self.tables = [each for each in (self.places, self.sites) if each]

    def _in(self, role: str) -> AbstractContextManager[None]:
        return refusals_of(self.report.files[role].name, self.report)

    def _points(self, role: str, item: str) -> Points:
        with self._in(role):
            points = Points(read_source(self.given[role], role, self.report), item, self.report)
            points.likely_keys()
            try:
                points.locate()
            except InputError as error:
                if "travel" not in self.given:
                    raise
                points.degrees = points.outlines = None
                self.report.warnings.append(f"The {role} are on no map. {error}")
            return points

    def region(self) -> Region:
        unit, report = "metres", self.report
        if "travel" in self.given:
            rows, networks, distances, unit = self._by_table()
            unit = report.options.unit or unit
        else:
            rows, networks, distances = self._by_coordinates()
        report.used["unit"] = unit
        for table, kept in zip(self.tables, rows, strict=True):
            if table.degrees is not None:
                table.degrees = table.degrees[kept]
        outlines = self.places.outlines
        return Region(
            networks[0],
            networks[-1],
            distances,
            unit,
            self.places.degrees,
            self.tables[-1].degrees if len(networks) == len(rows) else None,
            None if outlines is None else pd.Categorical(outlines[rows[0]]),
            report,
        )

    def _networks(self, linked: list[np.ndarray]) -> tuple[list[np.ndarray], list[Network]]:
        rows, networks = [], []
        for table, flags in zip(self.tables, linked, strict=True):
            with self._in(f"{table.item}s"):
                rows.append(table.rows(flags))
                networks.append(table.table(rows[-1]))
        return rows, networks

    def _by_table(self) -> tuple[list[np.ndarray], list[Network], Distances, str]:
        report, likely = self.report, self.places.ids_in(self.places.likely_keys()[0])
        if "streets" in self.given:
            report.warnings.append("Distances come from the table, so the streets are not used.")
        with self._in("travel"):
            travel = read_source(self.given["travel"], "travel", report, {*likely.values.tolist()})
            ends = find_ends(travel, self.places, self.sites)
        linked = [
            (positions(table.ids().values, end.ids.values) >= 0)[table.ids().codes]
            for table, end in zip(self.tables, ends, strict=False)
        ]
        self._add_outlines()
        rows, networks = self._networks(linked)
        if not self.sites and (positions(ends[1].ids.values, self.places.ids().values) < 0).all():
            report.notes.append("No table of sites was given, so they are those of the trips.")
            networks.append(self.places.listed(ends[1].ids.values.to_pylist()))
        with self._in("travel"):
            ids = strings(networks[0].ids), strings(networks[-1].ids)
            trips, unit = read_trips(travel, ends, ids, report)
        self._note_no_trips(trips, networks)
        return rows, networks, trips, unit

    def _note_no_trips(self, trips: Trips, networks: list[Network]) -> None:
        counts = np.bincount(trips.places, minlength=trips.place_count), np.diff(trips.starts)
        for item, table, own in zip(("place", "site"), networks * 2, counts, strict=False):
            if len(none := np.flatnonzero(own == 0)):
                self.report.warnings.append(
                    f"The table has no route for {counted(len(none), item)}: "
                    f"{listing((table.ids[i] for i in none), 3)}."
                )

    def _by_coordinates(self) -> tuple[list[np.ndarray], list[Network], Distances]:
        self._add_outlines()
        rows, networks = self._networks([table.located() for table in self.tables])
        degrees = []
        for table, kept in zip(self.tables, rows, strict=True):
            with self._in(f"{table.item}s"):
                degrees.append(table.require_degrees(kept))
        places, sites = degrees[0], degrees[-1]
        if self.sites:
            self._check_near(places, sites, "sites")
        if "streets" not in self.given:
            self.report.notes.append("Distances are metres in a straight line.")
            return rows, networks, StraightLines(sites, places)
        with self._in("streets"):
            points, edges = read_streets(self.given["streets"], self.report)
        self._check_near(places, points, "streets")
        self._note_walks(found := walks(points, edges, sites, places), networks)
        return rows, networks, found

    def _check_near(self, places: np.ndarray, others: np.ndarray, role: str) -> None:
        here, there = (np.median(each, axis=0)[None] for each in (places, others))
        apart, swapped = between(here, there)[0], between(here, there[:, ::-1])[0]
        inside = ((others.min(axis=0) <= here) & (here <= others.max(axis=0))).all()
        if apart > FAR and not inside:
            fault = f"The {role} lie about {apart / 1000:,.0f} km from the places."
            if swapped > apart / 10 and role == "sites":
                self.report.warnings.append(f"{fault} Check their coordinates.")
                return
            cause = "Longitude and latitude are swapped in one of the two files."
            with self._in(role):
                raise InputError(f"{fault} {cause if swapped <= apart / 10 else _ELSEWHERE}")

    def _note_walks(self, found: Walks, networks: list[Network]) -> None:
        lengths = found.place_walks, found.site_walks
        for item, table, own in zip(("place", "site"), networks, lengths, strict=False):
            (self.report.warnings if own.max() > LONG_WALK else self.report.notes).append(
                f"The {item} farthest from a street is {shown(table.ids[own.argmax()])}. It walks "
                f"{own.max():,.0f} metres in a straight line to get there."
            )

    def _add_outlines(self) -> None:
        """From a map with the places' ids. It gives them coordinates too, if they have none."""
        if "outlines" not in self.given:
            return
        places, ids = self.places, self.places.ids()
        with self._in("outlines"):
            source = read_source(self.given["outlines"], "outlines", self.report)
            shapes = Points(source, "outline", self.report)
            shapes.locate()
            if shapes.outlines is None or shapes.degrees is None:
                raise InputError("It is no map of polygons.")
            keys = (shapes.ids_in(key) for key in shapes.likely_keys())
            found = [positions(ids.values, each.values.take(each.codes)) for each in keys]
            at = max(found, key=lambda each: np.count_nonzero(each >= 0))[ids.codes]
            if 2 * np.count_nonzero(at >= 0) <= len(at):
                raise InputError(
                    f"No column has the ids of the places, such as {shown(ids.at(0))}."
                )
        places.outlines = np.array([*shapes.outlines, None], object)[at]
        if places.degrees is None:
            places.degrees = np.vstack([shapes.degrees, [np.nan] * 2])[at]
