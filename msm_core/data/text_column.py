"""Columns of text, stored as their distinct values and a code for each row."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.values import parse_numbers

SPACES = " \t\n\r\v\f\x85\xa0\u1680\u2028\u2029\u202f\u205f\u2060\u3000\ufeff" + "".join(
    map(chr, [*range(0x2000, 0x200C), 0x200E, 0x200F])
)
_INTEGER = r"-?[0-9]+"
# 7.0 from pandas, 7,0 from a spreadsheet, 7.000e+00 from NumPy and 1e+05 from R.
_FLOAT = r"-?(0|[1-9][0-9]*)[.,]0+|-?[0-9](\.[0-9]+)?e\+[01][0-9]"
# A spreadsheet's 1.2E+01 too, unless it has dropped digits, as 1.2E+05 may have.
_FLOAT += "".join(rf"|[1-9]\.[0-9]{{{n},}}E\+0{n}" for n in range(1, 10)) + r"|[0-9](\.0+)?E\+00"


def strings(values: Iterable[str]) -> pa.Array:
    return pa.array(values if isinstance(values, list) else list(values), pa.string())


def mask(flags: pa.Array | pa.ChunkedArray) -> np.ndarray:
    return np.array(flags, dtype=bool)


def nonblank(values: pa.Array) -> np.ndarray:
    return mask(pc.not_equal(values, ""))


def matching(values: pa.Array, pattern: str) -> np.ndarray:
    """Which values match a regular expression as a whole."""
    return mask(pc.match_substring_regex(values, f"(?s)^(?:{pattern})$"))


def positions(values: pa.Array, among: pa.Array) -> np.ndarray:
    """Where each value stands among others, or -1."""
    return pc.index_in(values, among).fill_null(-1).to_numpy().copy()


def tidy(text: str) -> str:
    text = text.strip(SPACES)
    return text if text.isascii() else unicodedata.normalize("NFC", text)


@dataclass(frozen=True)
class TextColumn:
    """Row i holds `values[codes[i]]`. The empty text stands for a missing value."""

    values: pa.Array
    codes: np.ndarray

    @classmethod
    def of(cls, cells: pa.Array | pa.ChunkedArray) -> "TextColumn":
        if isinstance(cells, pa.ChunkedArray):
            cells = cells.combine_chunks()
        encoded = cells.dictionary_encode()
        return cls(encoded.dictionary, encoded.indices.to_numpy())

    @classmethod
    def stacked(cls, columns: "Sequence[TextColumn]") -> "TextColumn":
        """The rows of these columns, one column under the other."""
        shifts = np.cumsum([0, *(len(column.values) for column in columns)])
        codes = [column.codes + shift for column, shift in zip(columns, shifts, strict=False)]
        values = pa.concat_arrays([column.values for column in columns])
        return cls(strings([]), np.concatenate(codes)).respelled(values)

    def __getitem__(self, rows: np.ndarray | slice) -> "TextColumn":
        return TextColumn(self.values, self.codes[rows])

    def at(self, row: int | np.integer) -> str:
        return self.values[self.codes[row]].as_py()

    def used(self) -> np.ndarray:
        """Which values some row holds."""
        used = np.zeros(len(self.values), bool)
        used[self.codes] = True
        return used

    def filled(self) -> np.ndarray:
        """Which rows have a value."""
        return ~self.holds("")

    def holds(self, text: str) -> np.ndarray:
        """Which rows have this value."""
        return self.codes == pc.index(self.values, text).as_py()

    def numbers(self, thousands: str = "") -> np.ndarray:
        """Each row as a number, or NaN."""
        used = self.used()
        return parse_numbers(self.values.filter(used), thousands)[np.cumsum(used)[self.codes] - 1]

    def padded(self, count: int) -> "TextColumn":
        """With `count` more rows that have no value."""
        values = self.values
        if (blank := pc.index(values, "").as_py()) < 0:
            blank, values = len(values), pa.concat_arrays([values, strings([""])])
        return TextColumn(values, np.append(self.codes, np.full(count, blank, np.int32)))

    def respelled(self, values: pa.Array) -> "TextColumn":
        """With each value replaced; values that become equal are merged."""
        if values is self.values:
            return self
        merged = TextColumn.of(values)
        return TextColumn(merged.values, merged.codes[self.codes])

    def blanked(self, values: np.ndarray) -> "TextColumn":
        """With the marked values made missing."""
        return self.respelled(pc.if_else(values, "", self.values)) if values.any() else self

    def normalized(self) -> "TextColumn":
        """In Unicode's composed form."""
        if mask(pc.string_is_ascii(self.values)).all():
            return self
        return self.respelled(strings(map(tidy, self.values.to_pylist())))

    def categorical(self, order: np.ndarray | None = None) -> pd.Categorical:
        """For pandas: the values in use, in the given order, with code -1 for a missing one."""
        wanted = self.used() & nonblank(self.values)
        kept = np.flatnonzero(wanted) if order is None else order[wanted[order]]
        codes = np.full(len(self.values), -1, np.int32)
        codes[kept] = np.arange(len(kept))
        categories = pd.Index(pd.array(self.values.take(kept), dtype="str"))
        return pd.Categorical.from_codes(codes[self.codes], categories, validate=False)


def whole_numbers(values: pa.Array, among: np.ndarray | None = None) -> pa.Array:
    """`1.0, 2.0` as `1, 2`, if all the values `among` are whole numbers; else the same array."""
    chosen = np.ones(len(values), bool) if among is None else among
    chosen = chosen & nonblank(values)
    few = values.take(np.flatnonzero(chosen)[:50])
    if not matching(few, f"{_INTEGER}|{_FLOAT}").all():
        return values
    rest = chosen & ~mask(pc.ascii_is_decimal(values))
    others = values.filter(rest)
    floats = matching(others, _FLOAT)
    if not floats.any() or not (floats | matching(others, _INTEGER)).all():
        return values
    # Beside plain integers, 1.000 may be a thousand.
    if floats.sum() < chosen.sum() and matching(others, r"[0-9]{1,3}[.,]000").any():
        return values
    numbers = [Decimal(text.replace(",", ".")) for text in others.filter(floats).to_pylist()]
    if any(number != number.to_integral_value() for number in numbers):
        return values
    rest[rest] = floats
    plain = strings(f"{number.to_integral_value():f}" for number in numbers)
    return pc.replace_with_mask(values, pa.array(rest), plain)
