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
from msm_core.readers.tables.sample_rows import counts_up
from msm_core.runtime.errors import Hint, InputError

_ROW_NUMBERS = re.compile(
    rf"(?i)|column 1|unnamed: 0|(ogc_)?fid|oid_?|object_?id|index|row|{FEATURE_ID}"
)
_AMOUNTS = re.compile(
    r"pop(ulation)?|people|persons|residents|households|jobs|capacity|total|count|n|weight|demand"
    r"|rank|value|lon|long|lng|longitude|lat|latitude|x|y"
)
_CODES = {"code", "cd", "name", "taz", "tract", "zone", "zip"}
_OBJECT_IDS = {"IN_FID", "NEAR_FID", "OriginID", "DestinationID", "OriginOID", "DestinationOID"}
"""ArcGIS's names for ends that hold the numbers of the features, and not the user's ids."""


class Likeness(IntEnum):
    """How much a column looks like the ids, the likeliest first."""

    ID = 0
    """`id` or `place_id`, or the column that the user set."""
    CODE = 1
    """Such as `GEOID` and `tract_id`, or the first column after any row numbers."""
    LABEL = 2
    """Such as `name` and `zip_code`."""
    ROW_NUMBERS = 3
    OTHER = 4
    """Distinct values under any other name. Only the trips can show that they are the ids."""


class Key(NamedTuple):
    likeness: Likeness
    column: int
    name: str
    ids: TextColumn

    def rows_of(self, ids: pa.Array) -> np.ndarray:
        """The row that has each of these ids, or -1."""
        return positions(ids, self.ids.values.take(self.ids.codes))

    def is_called(self, name: str) -> bool:
        """Whether a column of this name in another table says that it holds these ids."""
        if name in _OBJECT_IDS:
            return self.likeness is Likeness.ROW_NUMBERS and "id" in self.name.lower()
        return self.name.lower() == name.lower() != "id" and not is_row_numbers(name)

    def counts_up(self) -> bool:
        return counts_up(self.ids.values.take(self.ids.codes[:1000]).to_pylist())

    def fit(self, ids: pa.Array) -> float:
        """The share of these ids that it has. One in another spelling counts half."""
        near = positions(_loosely(ids), _loosely(self.ids.values)) >= 0
        return float(near.mean() + np.mean(positions(ids, self.ids.values) >= 0)) / 2


def keys_of(source: Source, item: str, report: RegionReport) -> list[Key]:
    """The columns that may hold the ids, the likeliest first."""
    if (given := getattr(report.options, f"{item}_id")) is not None:
        column = find_column(given, source.names)
        return [Key(Likeness.ID, column, source.names[column], source.ids(column))]
    found, first = [], first_named(source.names)
    for column, name in enumerate(source.names):
        ids = source.ids(column)
        if (likeness := _likeness(name, ids, item, column == first)) is not None:
            found.append(Key(likeness, column, name, ids))
    return sorted(found, key=lambda key: key.likeness)


def key_for(keys: list[Key], ids: pa.Array, name: str = "") -> Key | None:
    """The likeliest that has any of these ids, which are from a column of this `name`.

    Any small number is among 1, 2, 3 and so on, so such a key gives way to one that has all ids.
    """
    fitting = [key for key in sorted(keys, key=lambda key: not key.is_called(name)) if key.fit(ids)]
    if fitting and fitting[0].counts_up() and not fitting[0].is_called(name):
        whole = (key for key in fitting if key.fit(ids) == 1)
        return next((key for key in whole if key.likeness is not Likeness.ROW_NUMBERS), fitting[0])
    return next(iter(fitting), None)


def chosen_key(
    keys: list[Key], ids: pa.Array, name: str, item: str, report: RegionReport
) -> Key | None:
    """The same, unless another likely column has all ids too, in other rows. Then it asks."""
    if (key := key_for(keys, ids, name)) is None:
        return None
    report.used[f"{item}_id"] = key.name
    for other in [] if key.is_called(name) else keys:
        if (rows := other.rows_of(ids)).min() >= 0 and not np.array_equal(rows, key.rows_of(ids)):
            if other.likeness < Likeness.ROW_NUMBERS:
                raise InputError(
                    f"Columns {key.name!r} and {other.name!r} both have the ids that the other "
                    f"file uses, in different rows. Say which is meant",
                    Hint(f"--{item}-id", f"{item}_id="),
                    ".",
                )
            report.warnings.append(
                f"The {item}s were matched by column {key.name!r}, not by {other.name!r}. If that "
                "is wrong, set their column of ids."
            )
            break
    return key


def is_row_numbers(name: str) -> bool:
    return _ROW_NUMBERS.fullmatch(name) is not None


def first_named(names: list[str]) -> int:
    """The first column after any row numbers."""
    return next((i for i, name in enumerate(names) if not is_row_numbers(name)), 0)


def is_amount(name: str) -> bool:
    """Whether the name is that of a count or a coordinate."""
    return any(map(_AMOUNTS.fullmatch, words(name))) and not {"id", "name"} & {*words(name)}


def _likeness(name: str, ids: TextColumn, item: str, first: bool) -> Likeness | None:
    """A column that is called the ids stays them if some repeat, so that the fault is reported."""
    stem = " ".join(word for word in words(name) if not word.isdecimal())
    numbers, distinct = are_numbers(ids.values), len(ids.values) / max(1, int(ids.filled().sum()))
    coded = is_id_name(stem) and stem.endswith("id")
    if stem in ("id", f"{item} id"):
        return Likeness.ID
    if is_row_numbers(name) and numbers:
        return Likeness.ROW_NUMBERS
    if distinct < 1 or not ids.filled().any() or (numbers and is_amount(name)):
        return Likeness.CODE if coded and first and distinct > 0.5 else None
    if coded or first or is_row_numbers(name):
        return Likeness.CODE
    return Likeness.LABEL if is_id_name(stem) or _CODES & {*stem.split()} else Likeness.OTHER


def _loosely(ids: pa.Array) -> pa.Array:
    """In lower case, and without leading zeros or the X that R puts before a number."""
    return pc.replace_substring_regex(pc.utf8_lower(ids), "^x?0*([0-9])", r"\1")
