"""Which column of a table holds its ids.

Names decide, and values only confirm. Otherwise one wrong id would let a column of row numbers or
of counts take the place of the ids, where it should be refused.
"""

import re
from enum import IntEnum
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.naming import words
from msm_core.data.report import RegionReport
from msm_core.data.text_column import TextColumn, positions
from msm_core.data.values import are_numbers
from msm_core.readers.regions.maps import FEATURE_ID
from msm_core.readers.regions.sources import Source
from msm_core.readers.tables.column_names import find_column, is_id_name

_ROW_NUMBERS = re.compile(
    rf"(?i)|column 1|unnamed: 0|(ogc_)?fid|oid_?|object_?id|index|row|{FEATURE_ID}"
)


class Likeness(IntEnum):
    """How much a column looks like the ids, the likeliest first."""

    ID = 0
    """`id` or `place_id`, or the column that the user set."""
    CODE = 1
    """Such as `GEOID` and `tract_id`."""
    LABEL = 2
    """Such as `name` and `zip_code`, or words in the first column."""
    WORDS = 3
    """Distinct words under any other name. Only the trips can show that they are the ids."""
    ROW_NUMBERS = 4
    NUMBERS = 5
    """Distinct numbers under any other name, which may well be counts."""


class Key(NamedTuple):
    likeness: Likeness
    column: int
    name: str
    ids: TextColumn

    def rows_of(self, ids: pa.Array) -> np.ndarray:
        """The row that has each of these ids, or -1."""
        return positions(ids, self.ids.values.take(self.ids.codes))

    def fit(self, ids: pa.Array) -> float:
        """The share of these ids that it has. One in another spelling counts half."""
        near = positions(_loosely(ids), _loosely(self.ids.values)) >= 0
        return float(near.mean() + np.mean(positions(ids, self.ids.values) >= 0)) / 2


def keys_of(source: Source, item: str, report: RegionReport) -> list[Key]:
    """The columns that may hold the ids, the likeliest first."""
    if (given := getattr(report.options, f"{item}_id")) is not None:
        column = find_column(given, source.names)
        return [Key(Likeness.ID, column, source.names[column], source.ids(column))]
    found = []
    for column, name in enumerate(source.names):
        ids = source.ids(column)
        if (likeness := _likeness(name, ids, item, first=column == 0)) is not None:
            found.append(Key(likeness, column, name, ids))
    return sorted(found, key=lambda key: key.likeness)


def key_for(keys: list[Key], ids: pa.Array, name: str = "") -> Key | None:
    """The likeliest that has any of these ids. One with the `name` of their column goes first."""
    ranked = sorted(keys, key=lambda key: key.name.casefold() != name.casefold())
    return next((key for key in ranked if key.fit(ids)), None)


def note_key(key: Key, keys: list[Key], ids: pa.Array, item: str, report: RegionReport) -> None:
    """Reports the choice, with a warning if another column fits too or looks more like ids."""
    report.used[f"{item}_id"] = key.name
    for other in keys:
        rows = other.rows_of(ids)
        fits = other.likeness < Likeness.NUMBERS or key.likeness >= Likeness.ROW_NUMBERS
        rival = fits and rows.min() >= 0 and not np.array_equal(rows, key.rows_of(ids))
        if rival or other.likeness < Likeness.ROW_NUMBERS <= key.likeness:
            report.warnings.append(
                f"The {item}s were matched by column {key.name!r}, not by {other.name!r}. If that "
                "is wrong, set their column of ids."
            )
            return


def is_row_numbers(name: str) -> bool:
    return _ROW_NUMBERS.fullmatch(name) is not None


def _likeness(name: str, ids: TextColumn, item: str, first: bool) -> Likeness | None:
    """Ids that repeat a few times are still the ids, so that the fault is reported."""
    distinct = len(ids.values) / max(1, int(ids.filled().sum()))
    if words(name) in (("id",), (item, "id")):
        return Likeness.ID
    if is_row_numbers(name) and are_numbers(ids.values):
        return Likeness.ROW_NUMBERS
    if is_id_name(name) and "id" in words(name)[-1] and distinct > 0.5:
        return Likeness.CODE
    if distinct < 1 or not ids.filled().any():
        return None
    named = is_id_name(name) or words(name)[-1:] in (("code",), ("name",))
    if are_numbers(ids.values) and not named:
        return Likeness.NUMBERS
    return Likeness.LABEL if named or first else Likeness.WORDS


def _loosely(ids: pa.Array) -> pa.Array:
    """In lower case, and without leading zeros or the X that R puts before a number."""
    return pc.replace_substring_regex(pc.utf8_lower(ids), "^x?0*([0-9])", r"\1")
