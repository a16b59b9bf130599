"""The distances of a travel table whose ends are known."""

import re
from pathlib import PurePosixPath

import numpy as np
import pyarrow as pa

from msm_core.data.decimals import UNSETTLED, refuse_unsettled, settled
from msm_core.data.distances import Trips
from msm_core.data.naming import is_length, is_trip, words
from msm_core.data.report import RegionReport, counted, shown
from msm_core.data.text_column import TextColumn, matching, positions, strings
from msm_core.data.totals import TOTAL
from msm_core.data.values import are_numbers, parse_numbers
from msm_core.readers.regions.ends import NO_TRIP, End, Reading
from msm_core.readers.regions.keys import is_row_numbers
from msm_core.readers.regions.sources import Source
from msm_core.readers.tables.column_names import find_column
from msm_core.runtime.errors import Hint, InputError, listing

LONGEST = 1e15
"""Larger numbers are a program's stand-in for infinity."""
_UNITS = {
    "seconds": "s|secs?|seconds",
    "minutes": r"mins?|minutes|travel ?time( p \d+)?",  # As r5py, r5r and ArcGIS have it.
    "hours": "h|hrs?|hours",
    "metres": "m|meters|metres",
    "km": "km|kilometers|kilometres",
    "miles": "mi|miles",
}
_TIMES = {"time", "duration", "minutes", "min", "mins", "seconds", "hours", "traveltime"}
_PLACEHOLDER = r"9{4,}(\.0+)?|2147483647"
_MARK_MISSING = (
    "If it means no route, mark it as missing",
    Hint("--missing", "missing_values="),
    ".",
)


def read_trips(
    travel: Source, ends: Reading, ids: tuple[pa.Array, pa.Array], report: RegionReport
) -> tuple[Trips, str]:
    """The trips between the places and the sites with these `ids`, and their unit."""
    if across := ends.places.across or ends.sites.across:
        # A matrix has no heading for its cells, so only its file's name can give the unit.
        stem = words(PurePosixPath(travel.file.name).name.partition(".")[0])
        name, unit = "distance", stem[-1] if stem and stem[-1] in _UNITS else None
    else:
        name = report.used["distance_column"] = _distance_column(travel, ends, report)
        across, unit = (travel.names.index(name),), _unit(name)
    shape = len(travel.lines), len(across)
    places, sites = (
        np.broadcast_to(_located(end, own, item, travel, report), shape).ravel()
        for end, own, item in ((ends.places, ids[0], "place"), (ends.sites, ids[1], "site"))
    )
    cells = travel.cells(*across)
    keys = sites.astype(np.int64) << 32 | places  # Below 0 for an entry that is left out.
    entries = np.argsort(keys)[np.count_nonzero(keys < 0) :]
    keys = keys.take(entries)

    def where(entry: int) -> str:
        return f"{shown(cells.at(entry))} on {travel.where(entry // len(across))}"

    by_text = _lengths(name, cells, travel, report)
    lengths = by_text.take(cells.codes.take(entries))
    if len(faulty := entries[~(lengths >= 0)]):
        cause = "negative" if by_text[cells.codes[faulty.min()]] < 0 else "no plain number"
        raise InputError(f"The distance {where(faulty.min())} is {cause}. ", *_MARK_MISSING)
    again = np.flatnonzero(keys[1:] == keys[:-1])
    if len(clashes := again[lengths[again] != lengths[again + 1]]):
        one, other = sorted(entries[clashes[0] : clashes[0] + 2])
        raise InputError(
            f"The trip from {shown(ids[0][places[one]].as_py())} to "
            f"{shown(ids[1][sites[one]].as_py())} is listed twice: with {where(one)} and "
            f"{where(other)}. Keep one row for each pair."
        )
    travel.file.skip("repeated row", len(again))
    kept = lengths < np.inf
    kept[again] = False
    if not len(keys := keys[kept]):
        raise InputError("No trip in it has a distance.")
    starts = np.searchsorted(keys, np.arange(len(ids[1]) + 1) << 32).astype(np.int32)
    return Trips(starts, keys.astype(np.int32), lengths[kept], len(ids[0])), unit or name


def _located(
    end: End, ids: pa.Array, item: str, travel: Source, report: RegionReport
) -> np.ndarray:
    """The end's positions among the ids, as a column or a row of the table, or -1 to leave out."""
    found = positions(end.ids.values, ids)
    missing = positions(end.ids.values, strings(report.options.missing_values)) >= 0
    unknown = (found < 0) & ~missing & ~matching(end.ids.values, TOTAL)
    if unknown.any():
        text = end.ids.at(row := int(np.argmax(unknown[end.ids.codes])))
        where = "in the header" if end.across else f"on {travel.where(row)}"
        if not text:
            raise InputError(f"The trip {where} has no {item} in column {end.name!r}.")
        raise InputError(
            f"It names {counted(unknown.sum(), item)} that the {item}s lack, first {shown(text)} "
            f"{where}. Their ids are such as {listing(ids[:3].to_pylist())}, and case and leading "
            "zeros count. If the wrong columns were matched, set them",
            Hint(f"--{item}-id and --{item}-column", f"{item}_id= and {item}_column="),
            ".",
        )
    if (found < 0).any():
        others = end.ids.values.filter(found < 0).to_pylist()
        report.notes.append(f"Left out of the trips, as no {item}: {listing(others)}.")
    return found[end.ids.codes][None, :] if end.across else found[end.ids.codes][:, None]


def _distance_column(travel: Source, ends: Reading, report: RegionReport) -> str:
    names = travel.names
    if report.options.distance_column is not None:
        return names[find_column(report.options.distance_column, names)]
    taken = ends.places.column, ends.sites.column
    free = [name for i, name in enumerate(names) if i not in taken and not is_row_numbers(name)]
    named = [name for name in free if is_length(name) and not _is_text(travel, name)]
    numeric = [name for name in free if not _is_text(travel, name) and "rank" not in words(name)]
    if not named and (len(numeric) == 1 or len(free) == 1 or "value" in numeric):
        return "value" if "value" in numeric else (numeric or free)[0]
    if not named:
        raise InputError(
            f"Say which of its columns {listing(free)} has the travel time or distance",
            Hint("--distance-column", "distance_column="),
            ".",
        )

    def rank(name: str) -> tuple[bool, ...]:
        """Whole trips go before their parts, times before lengths, and r5r's median first."""
        own = {word.lstrip("0") for word in words(name)}
        return "total" in own, is_trip(name), bool(own & _TIMES), "50" in own

    best = max(named, key=rank)
    if others := [name for name in named if name != best]:
        report.warnings.append(
            f"Distances are from column {best!r}, not from {listing(others)}. If that is wrong, "
            "set the column of distances."
        )
    return best


def _is_text(travel: Source, name: str) -> bool:
    """Whether it holds other things than numbers, as a time of departure does."""
    values = travel.cells(travel.names.index(name)).values
    return not (are_numbers(values) or matching(values, NO_TRIP).all())


def _lengths(name: str, cells: TextColumn, travel: Source, report: RegionReport) -> np.ndarray:
    """For each of the distinct cells. It is infinite for no route, and NaN if it is no number."""
    [(spelled, thousands)] = settled([(name, cells)], travel.text_cells, travel.file, report)
    texts = spelled.values
    if thousands == UNSETTLED:
        refuse_unsettled(name, texts, from_file=True)
    lengths = parse_numbers(texts, thousands or "")
    lengths[matching(texts, ".*%") | (lengths > LONGEST)] = np.nan
    missing = positions(texts, strings(report.options.missing_values)) >= 0
    lengths[missing | matching(texts, NO_TRIP)] = np.inf
    largest = texts[int(np.where(lengths < np.inf, lengths, -1).argmax())].as_py()
    if re.fullmatch(_PLACEHOLDER, largest):
        report.warnings.append(f"{shown(largest)} counts as a distance. {_MARK_MISSING[0]}.")
    if spelled is cells:
        return lengths
    by_text = np.empty(len(cells.values))
    by_text[cells.codes] = lengths[spelled.codes]
    return by_text


def _unit(name: str) -> str | None:
    text = " ".join(words(name))
    return next((unit for unit, ends in _UNITS.items() if re.search(rf"\b({ends})$", text)), None)
