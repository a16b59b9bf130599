"""Where a travel table, long or wide, has its places and its sites."""

import re
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from msm_core.data import coordinates
from msm_core.data.naming import is_length, words
from msm_core.data.text_column import TextColumn, matching, strings, whole_numbers
from msm_core.data.totals import TOTAL
from msm_core.data.values import NO_ROUTE, NO_VALUE, are_numbers, is_number, parse_numbers
from msm_core.readers.regions.keys import Key, is_amount, is_row_numbers, key_for
from msm_core.readers.regions.points import Points
from msm_core.readers.regions.sources import Source
from msm_core.readers.tables.column_names import endpoint_columns, find_column, is_id_name, is_key
from msm_core.runtime.errors import Hint, InputError, listing

HEADER = "header"
"""What stands for the ids that a wide table has along its top."""
NO_TRIP = f"{NO_VALUE}|{NO_ROUTE}|(?i:<null>)"
MOST_COLUMNS, SAMPLE_ROWS = 30, 20
"""The columns that are tried as ends, and the rows that tell names from distances."""
_GIS_ENDS = ("inputid", "targetid"), ("in_fid", "near_fid"), ("originoid", "destinationoid")
_UNNAMED = r"Location \d+ - Location \d+"
_PLACE = {"place", "area", "zone", "tract", "block", "demand", "home", "origin", "from"}
_PLACE |= {"orig", "o"}
_SITE = {"site", "facility", "candidate", "school", "clinic", "hospital", "store", "supply"}
_SITE |= {"destination", "dest", "d"}


class End(NamedTuple):
    """One side of the trips: a `column`, or else the header over the columns `across`."""

    name: str
    ids: TextColumn
    column: int | None = None
    across: tuple[int, ...] = ()


class Reading(NamedTuple):
    """`doubtful` says that only the order of the columns tells which end has the places."""

    places: End
    sites: End
    doubtful: bool = False


class _Fit(NamedTuple):
    """Of a reading. Higher is better, field by field."""

    ids_found: float
    names_shared: int
    likeness: int
    at_both_ends: bool


def find_ends(travel: Source, places: Points, sites: Points | None) -> Reading:
    """Of the readings that the columns' names allow, the one that finds the most ids."""

    def key(end: End, points: Points) -> Key | None:
        return key_for(points.keys, end.ids.values, end.name)

    def fit(reading: Reading) -> _Fit:
        here = key(reading.places, places)
        there = key(reading.sites, sites) if sites else here
        found = [(here, reading.places), (there, reading.sites)]
        shares = [own.fit(end.ids.values) if own else 0 for own, end in found]
        names = sum(own.is_called(end.name) for own, end in found[: 2 if sites else 1] if own)
        return _Fit(sum(shares), names, -sum(own.likeness for own, _ in found if own), all(shares))

    report, pairs = places.report, _pairs(travel, places, sites)
    readings = _as_set([each for pair in pairs for each in (pair, _turned(pair))], travel, places)
    fits = list(map(fit, readings))
    best = readings[at := fits.index(max(fits))]

    def is_rival(place: int) -> bool:
        """Numbers can match by chance: in another column, or the other way round."""
        other, tied = readings[place], fits[place] == fits[at]
        numbered = are_numbers(other.places.ids.values) or are_numbers(other.sites.ids.values)
        if other.places is best.sites and other.sites is best.places:
            outvoted = place < at and fits[place].ids_found < fits[at].ids_found
            outvoted &= not fits[at].names_shared
            tied = outvoted or (tied and best.doubtful)
        return place != at and tied and numbered and fits[place].at_both_ends

    if rivals := [readings[place] for place in range(len(readings)) if is_rival(place)]:
        report.warnings.append(
            f"The trips have their places in {best.places.name!r} and their sites in "
            f"{best.sites.name!r}, but {rivals[0].places.name!r} and {rivals[0].sites.name!r} fit "
            "too. If that is wrong, set the columns."
        )
    report.used |= {"place_column": best.places.name, "site_column": best.sites.name}
    return best


def _pairs(travel: Source, places: Points, sites: Points | None) -> list[Reading]:
    """The likeliest first. Only without telling names is there more than one."""
    names, options = travel.names, places.report.options
    if len(names) < 2:
        raise InputError("It has one column only. If the others are there, set the separator.")
    joined = list(_halves_of_names(travel, places))
    if not (options.place_column or options.site_column):
        if joined:
            return joined[:1]
        if named := _named_ends(names):
            return [Reading(_end(travel, named[0]), _end(travel, named[1]))]
    long = list(_long(travel, sites is not None, bool(options.place_column or options.site_column)))
    wide = list(_wide(travel, places, sites)) if travel.file.header else []
    looks_long = any(is_length(name) or name == "value" for name in names[1:])
    sides = (each.places if each.sites.across else each.sites for each in wide[:1])
    looks_long |= any(len(side.ids.values) < 0.9 * len(travel.lines) for side in sides)
    likely, other = (long, wide) if (looks_long and long) or not wide else (wide, long)
    # Without a table of sites, no ids can speak for the less likely shape.
    return joined + likely + (other if sites or options.site_column else [])


def _end(travel: Source, column: int) -> End:
    return End(travel.names[column], travel.ids(column), column)


def _turned(reading: Reading) -> Reading:
    return Reading(reading.sites, reading.places, reading.doubtful)


def _named_ends(names: list[str]) -> tuple[int, int] | None:
    lower = [name.lower() for name in names]
    for origin, destination in _GIS_ENDS:
        if origin in lower and destination in lower:
            return lower.index(origin), lower.index(destination)
    found = endpoint_columns(names)
    return (found.source, found.target) if found and found.sure else None


def _halves_of_names(travel: Source, places: Points) -> Iterator[Reading]:
    """ArcGIS numbers the ends anew, and keeps the user's ids as "origin - destination"."""
    if "Name" not in travel.names:
        return
    both = travel.cells(column := travel.names.index("Name"))
    if not matching(both.values, ".+ - .+").all() or matching(both.values, _UNNAMED).all():
        return
    found = []
    for reverse in (False, True):  # Either id may have a dash of its own.
        parts = pc.split_pattern(both.values, " - ", max_splits=1, reverse=reverse)
        halves = [both.respelled(pc.list_element(parts, i)) for i in (0, 1)]
        origins, destinations = (End(f"Name, part {i + 1}", halves[i], column) for i in (0, 1))
        fit = max((key.fit(half.values) for key in places.keys for half in halves), default=0)
        found.append((fit, Reading(origins, destinations)))
    yield max(found, key=lambda each: each[0])[1]


def _side(name: str) -> int:
    """Below 0 for a name of places, and above for one of sites."""
    own = {word.removesuffix("s") for word in words(name)}
    return bool(own & _SITE) - bool(own & _PLACE)


def _long(travel: Source, sites_known: bool, any_column: bool) -> Iterator[Reading]:
    names = travel.names[:MOST_COLUMNS] if len(travel.names) > 2 else []
    free = list(range(len(names)))
    if not any_column:
        free = [i for i in free if not (is_length(names[i]) or is_amount(names[i]))]
        free = [i for i in free if not is_row_numbers(names[i]) or not travel.file.header]
        named = [i for i in free if is_id_name(names[i]) or is_key(names[i]) or _side(names[i])]
        free = sorted({*free[:2], *named}) if len(named) > 1 else free
    ends = [_end(travel, column) for column in free]
    if not (sites_known or any_column):
        ends = [end for end in ends if not matching(end.ids.values, r"\d{1,4}[.,]\d+").any()]
    for pair in combinations(ends, 2):
        first, second = sorted(pair, key=lambda end: _side(end.name))
        yield Reading(first, second, doubtful=_side(first.name) == _side(second.name))


def _wide(travel: Source, places: Points, sites: Points | None) -> Iterator[Reading]:
    """Beside its ids and its distances, a wide table may have names, coordinates and counts."""
    names, top = travel.names, travel.codes[:SAMPLE_ROWS]
    texts = travel.values.take(top.ravel())
    worded = np.isnan(parse_numbers(texts)).reshape(top.shape).all(axis=0)
    worded &= ~matching(texts, f"{NO_TRIP}|.*\\d:\\d\\d.*").reshape(top.shape).all(axis=0)
    others = {
        *places.source.names,
        *(sites.source.names if sites else ()),
        *coordinates.named(names),
    }
    others -= {text for key in (sites.keys if sites else ()) for text in key.ids.values.to_pylist()}
    plain = np.array([n not in others and not re.fullmatch(TOTAL, n) for n in names]) & ~worded
    plain[0] &= not is_row_numbers(names[0])
    called = {"id", *_PLACE, *_SITE, *(key.name.lower() for key in places.keys)}
    labels = [
        i for i, name in enumerate(names) if name.lower() in called and not is_row_numbers(name)
    ]
    numbered = is_row_numbers(names[0]) and not is_number(names[1])
    labels += np.flatnonzero(worded).tolist() + ([] if labels and numbered else [0, int(numbered)])
    for side in list(dict.fromkeys(labels))[:MOST_COLUMNS]:
        if across := tuple(i for i in np.flatnonzero(plain).tolist() if i != side):
            heads = TextColumn.of(strings(names[i] for i in across))
            top_end = End(HEADER, heads.respelled(whole_numbers(heads.values)), None, across)
            reading = Reading(_end(travel, side), top_end)
            yield _turned(reading) if _side(names[side]) > 0 else reading


def _as_set(readings: list[Reading], travel: Source, places: Points) -> list[Reading]:
    """Those that agree with the user's overrides."""
    options = places.report.options
    for side, name in enumerate((options.place_column, options.site_column)):
        ends = [(each.places, each.sites)[side].name for each in readings]
        if name is not None:
            name = name if name in ends else travel.names[find_column(name, travel.names)]
            readings = [each for each, own in zip(readings, ends, strict=True) if own == name]
    if not readings:
        raise InputError(
            f"Say which of its columns {listing(travel.names)} have the places and the sites",
            Hint("--place-column and --site-column", "place_column= and site_column="),
            ".",
        )
    return readings
