"""A travel table, long or wide, matched to the places and the sites by their ids."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.decimals import UNSETTLED, refuse_unsettled, settled
from msm_core.data.distances import Trips
from msm_core.data.naming import is_length, is_trip, words
from msm_core.data.report import RegionReport, counted, shown
from msm_core.data.text_column import TextColumn, matching, positions, strings, whole_numbers
from msm_core.data.values import NO_ROUTE, NO_VALUE, are_numbers, parse_numbers
from msm_core.readers.regions.points import Points
from msm_core.readers.regions.sources import Source
from msm_core.readers.tables.column_names import endpoint_columns, find_column, is_index_name
from msm_core.runtime.errors import Hint, InputError, listing

MOST_COLUMNS = 30
"""The columns of a long table that are tried as its ends."""
SAMPLE_ROWS = 20
"""Enough to tell a column of names from one of distances."""
WIDE = "header"
"""What stands for the column of ids that a wide table has along its top."""
_UNITS = {
    "seconds": {"s", "sec", "secs", "seconds"},
    "hours": {"h", "hours"},
    "km": {"km", "kilometers", "kilometres"},
    "miles": {"mi", "miles"},
    "metres": {"m", "meters", "metres"},
    "minutes": {"min", "mins", "minutes", "traveltime"},
}
_TIMES = {"time", "duration", "minutes", "min", "mins", "seconds", "hours", "traveltime"}
_NONE = f"{NO_VALUE}|{NO_ROUTE}|(?i:<null>)"
_PLACEHOLDER = r"9{3,}(\.0+)?|2147483647|65535"
_SIDES = {"id", "place", "area", "zone", "origin", "from", "site"}
_BOTH = ".+ - .+"


class End(NamedTuple):
    """One side of the trips. `column` is its place in the table, or -1 for the header."""

    name: str
    column: int
    ids: TextColumn


class Match(NamedTuple):
    """The column of a table of points that has most of an end's ids, and their share."""

    share: float
    key: int
    rival: int | None


def find_ends(travel: Source, places: Points, sites: Points | None) -> tuple[End, End]:
    """The ends with the places and with the sites. It sets the `key` of both tables."""
    report, known = places.report, dict[tuple[str, str], Match]()

    def match(end: End, points: Points) -> Match:
        if (points.item, end.name) not in known:
            known[points.item, end.name] = _match(end, points)
        return known[points.item, end.name]

    def fit(ends: tuple[End, End]) -> tuple[float, int]:
        """How many ids are found, and then in how many columns that are named like ids."""
        here, key, _ = match(ends[0], places)
        if sites is not None:
            there, other, _ = match(ends[1], sites)
            return here + there, places.looks_like_ids(key) + sites.looks_like_ids(other)
        found = positions(ends[1].ids.values, places.ids_in(key).values) >= 0
        return here * (1 + found.mean()), places.looks_like_ids(key)

    # Of readings that fit equally well, the first stands: that with the places as origins.
    readings = list(_readings(travel, report))
    ends = max(readings, key=fit)
    taken = {end.column for end in ends}
    # ArcGIS's one column of names and a wide table's header leave no doubt.
    for other in readings if len(taken) == 2 and -1 not in taken else ():
        if (
            fit(other) == fit(ends)
            and (own := {e.column for e in other}) != taken
            and -1 not in own
        ):
            report.warnings.append(
                f"The trips were read from {ends[0].name!r} to {ends[1].name!r}, but "
                f"{other[0].name!r} and {other[1].name!r} fit too. If wrong, set the columns."
            )
            break
    for end, points in zip(ends, (places, sites), strict=True):
        if points is not None:
            _, points.key, rival = match(end, points)
            if rival is not None:
                names = points.source.names
                report.warnings.append(
                    f"Columns {names[points.key]!r} and {names[rival]!r} of the {points.item}s "
                    "both match the trips. The first was taken; if wrong, set the column of ids."
                )
    report.used |= {"place_column": ends[0].name, "site_column": ends[1].name}
    return ends


def _readings(travel: Source, report: RegionReport) -> Iterator[tuple[End, End]]:
    names, options = travel.names, report.options
    if len(names) < 2:
        raise InputError("It has one column only. If the others are there, set the separator.")

    def end(column: int, name: str = "", cells: TextColumn | None = None) -> End:
        cells = cells or travel.cells(column)
        return End(name or names[column], column, cells.respelled(whole_numbers(cells.values)))

    def wide(first: int) -> list[End]:
        across = [names[i] for i in _across(travel, first)]
        return [end(first), end(-1, WIDE, TextColumn.of(strings(across)))] if across else []

    groups: list[list[End]] = []
    if (
        "Name" in names
        and matching((both := travel.cells(names.index("Name"))).values, _BOTH).all()
    ):
        # ArcGIS numbers the ends anew, and keeps the user's own ids as "origin - destination".
        parts = pc.split_pattern(both.values, " - ", max_splits=1)
        halves = [both.respelled(pc.list_element(parts, i)) for i in (0, 1)]
        groups.append([end(names.index("Name"), f"Name, part {i + 1}", halves[i]) for i in (0, 1)])
    given = options.place_column, options.site_column
    if (named := endpoint_columns(names)) and named.sure and not any(given):
        groups.append([end(named.source), end(named.target)])
    else:
        some = (i for i, name in enumerate(names[:MOST_COLUMNS]) if not is_length(name))
        long = [list(map(end, some))] if len(names) > 2 else []
        # R writes row numbers in front of the ids.
        firsts = {0, int(_numbers_rows(travel)), *_of_text(travel)[:MOST_COLUMNS]}
        firsts |= {i for i, name in enumerate(names) if name.lower() in _SIDES}
        matrices = list(map(wide, sorted(firsts))) if travel.file.header else []
        repeats = len(travel.cells(0).values) < len(travel.lines)
        groups += long + matrices if repeats or any(map(is_length, names[1:])) else matrices + long
    found = [(a, b) for group in groups for a, b in permutations(group, 2)]
    for side, name in enumerate(given):
        if name is not None:
            own = name in {each[side].name for each in found}
            found = [e for e in found if e[side].name == (name if own else _named(name, names))]
    if not found:
        raise InputError(f"No two of its columns can hold ids. Columns: {listing(names)}.")
    yield from found


def _of_text(travel: Source) -> list[int]:
    """The columns with words and no number in their first rows, such as names beside a matrix."""
    top = travel.codes[:SAMPLE_ROWS]
    texts = travel.values.take(top.ravel())
    blank = matching(texts, _NONE).reshape(top.shape)
    numbers = ~np.isnan(parse_numbers(texts)).reshape(top.shape)
    return np.flatnonzero(~blank.all(axis=0) & ~numbers.any(axis=0)).tolist()


def _across(travel: Source, ids: int) -> list[int]:
    """The columns of distances in a wide table."""
    others = {ids, *_of_text(travel), *[0] * _numbers_rows(travel)}
    return [i for i in range(len(travel.names)) if i not in others]


def _named(name: str, names: list[str]) -> str:
    return names[find_column(name, names)]


def _numbers_rows(travel: Source) -> bool:
    return travel.names[0] == "column 1" or is_index_name(travel.names[0])


def _match(end: End, points: Points) -> Match:
    """A column whose values repeat, as counts do, holds no ids, unless it is the likeliest."""
    found = {}
    for rank, key in enumerate(points.likely_keys()):
        ids = points.ids_in(key)
        if not rank or len(ids.values) > 0.9 * np.count_nonzero(ids.filled()):
            at = positions(end.ids.values, ids.values)
            found[key] = np.append(np.unique(ids.codes, return_index=True)[1], -1)[at]
    shares = {key: float(np.mean(rows >= 0)) for key, rows in found.items()}
    best = max(shares, key=shares.__getitem__)
    rivals = (k for k in found if shares[k] == 1 and not np.array_equal(found[k], found[best]))
    return Match(shares[best], best, next(rivals, None))


def _located(end: End, ids: pa.Array, item: str, travel: Source) -> np.ndarray:
    found = positions(end.ids.values, ids)
    if len(unknown := np.flatnonzero(found[end.ids.codes] < 0)):
        text = end.ids.at(unknown[0])
        where = "in the header" if end.column < 0 else f"on {travel.where(unknown[0])}"
        if not text:
            raise InputError(f"The trip {where} has no {item} in column {end.name!r}.")
        raise InputError(
            f"It names {counted(np.count_nonzero(found < 0), item)} that the {item}s lack, first "
            f"{shown(text)} {where}. Their ids are such as {listing(ids[:3].to_pylist())}, and "
            "case and leading zeros count. If the wrong columns were matched, set them",
            Hint(f"--{item}-id and --{item}-column", f"{item}_id= and {item}_column="),
            ".",
        )
    return found[end.ids.codes]


def read_trips(
    travel: Source, ends: tuple[End, End], ids: tuple[pa.Array, pa.Array], report: RegionReport
) -> tuple[Trips, str]:
    """The trips, and their unit."""
    places, sites = map(_located, ends, ids, ("place", "site"), (travel, travel))
    if wide := min(end.column for end in ends) < 0:
        name, side = "distance", max(end.column for end in ends)
        cells = travel.cells(columns := _across(travel, side))
        rows, across = np.divmod(np.arange(len(cells.codes)), len(columns))
        if texts := [travel.names[i] for i in _of_text(travel) if i != side]:
            report.warnings.append(f"Left out of the trips, as text: {listing(texts)}.")
        places = places[across if ends[0].column < 0 else rows]
        sites = sites[across if ends[1].column < 0 else rows]
    else:
        name = report.used["distance_column"] = _distance_column(travel, ends, report)
        cells, rows = travel.cells(travel.names.index(name)), np.arange(len(places))
    lengths = _lengths(name, cells, rows, travel, report)
    keys = sites.astype(np.int64) << 32 | places
    order = np.argsort(keys)
    keys, lengths = keys[order], lengths[order]
    again = np.flatnonzero(keys[1:] == keys[:-1])
    for at in again[lengths[again] != lengths[again + 1]][:1]:
        one, other = sorted(order[at : at + 2])
        raise InputError(
            f"The trip from {shown(ids[0][places[one]].as_py())} to "
            f"{shown(ids[1][sites[one]].as_py())} is listed twice: with {shown(cells.at(one))} on "
            f"{travel.where(rows[one])} and {shown(cells.at(other))} on "
            f"{travel.where(rows[other])}. Keep one row for each pair."
        )
    travel.file.skip("repeated row", len(again))
    kept = lengths < np.inf
    kept[again] = False
    if not len(keys := keys[kept]):
        raise InputError("No trip in it has a distance.")
    starts = np.searchsorted(keys, np.arange(len(ids[1]) + 1) << 32).astype(np.int32)
    trips = Trips(starts, keys.astype(np.int32), lengths[kept], len(ids[0]))
    return trips, _unit(travel.file.name if wide else name) or name


def _distance_column(travel: Source, ends: tuple[End, End], report: RegionReport) -> str:
    names = travel.names
    if report.options.distance_column is not None:
        return _named(report.options.distance_column, names)
    free = [n for i, n in enumerate(names) if i not in (ends[0].column, ends[1].column)]
    free = [n for n in free if not (n == names[0] and _numbers_rows(travel))]
    named = [n for n in free if is_length(n) and _may_be_numbers(travel, n)]
    if not named and len(free) == 1:
        return free[0]
    if not named:
        raise InputError(
            f"Say which of its columns {listing(free)} has the travel time or distance",
            Hint("--distance-column", "distance_column="),
            ".",
        )
    # Whole trips go before their parts, times before lengths, and r5r's median before the rest.
    named = [n for n in named if is_trip(n)] or named
    named.sort(key=lambda n: (_TIMES.isdisjoint(words(n)), "50" not in words(n)))
    if named[1:]:
        report.warnings.append(
            f"Distances are from column {named[0]!r}, not from {listing(named[1:])}. If that is "
            "wrong, set the column of distances."
        )
    return named[0]


def _may_be_numbers(travel: Source, name: str) -> bool:
    """Not so a time of departure."""
    values = travel.cells(travel.names.index(name)).values
    return are_numbers(values) or bool(matching(values, _NONE).all())


def _lengths(
    name: str, cells: TextColumn, rows: np.ndarray, travel: Source, report: RegionReport
) -> np.ndarray:
    """Infinite where there is no route."""
    cells = cells.blanked(positions(cells.values, strings(report.options.missing_values)) >= 0)
    [(cells, thousands)] = settled([(name, cells)], travel.text_cells, travel.file, report)
    if thousands == UNSETTLED:
        refuse_unsettled(name, cells.values, from_file=True)
    lengths = parse_numbers(cells.values, thousands or "")
    lengths[matching(cells.values, ".*%")] = np.nan
    lengths[matching(cells.values, _NONE)] = np.inf
    for at in np.flatnonzero(~(lengths >= 0)[cells.codes])[:1]:
        cause = "is negative" if lengths[cells.codes[at]] < 0 else "is no number"
        raise InputError(
            f"The distance {shown(cells.at(at))} on {travel.where(rows[at])} {cause}. If it stands "
            "for no route, mark it as missing",
            Hint("--missing", "missing_values="),
            ".",
        )
    largest = cells.values[int(np.where(lengths < np.inf, lengths, -1).argmax())].as_py()
    if matching(strings([largest]), _PLACEHOLDER)[0] and cells.holds(largest).sum() > 1:
        report.warnings.append(
            f"{shown(largest)} counts as a distance. If it means no route, mark it as missing."
        )
    return lengths[cells.codes]


def _unit(name: str) -> str | None:
    """r5py, r5r and ArcGIS give a travel time in minutes."""
    own = {*words(name), "".join(each for each in words(name) if each in ("travel", "time"))}
    return next((unit for unit, signs in _UNITS.items() if own & signs), None)
