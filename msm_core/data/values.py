"""Numbers and order for values that are stored as text."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

NUMBER = r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?"
BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
# Gephi's types of edge, and whether each is directed.
EDGE_TYPES = {"directed": True, "undirected": False, "mutual": False}
# Whole numbers with their thousands parted by each sign; by commas also as in India, 1,23,456.
GROUPED = {
    ",": r"(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})",
    ".": r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+",
    " ": r"[1-9][0-9]{0,2}(?:['’\p{Zs}][0-9]{3})+",
}
TWO_WAYS = r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}"
"""A number whose one mark may be the decimal mark, or may part thousands."""
MARKED = re.compile(r"\s*+[-+−]?\d*+(?:[\s'’.,．，]\d++)++\s*+%?")
"""A text that may be a number with a decimal mark or with parted thousands."""
NO_ROUTE = r"(?i:\+?inf(inity)?|∞)"
NO_VALUE = r"(?i:|na|#?n/a|nan|null|none|<na>|\\n|-)"
_SAMPLE = 100
"""So many values, spread over a column, tell numbers from text."""
_PERCENT = "[ \u00a0\u202f]*%"
_NUMBER = re.compile(f"{NUMBER}(?:{_PERCENT})?")
_NARROW = str.maketrans("０１２３４５６７８９．，", "0123456789.,")
# A date, perhaps with a time; a time alone; or a spreadsheet's count of days since 1900.
_MOMENT = re.compile(
    r"(\d{4}[-/]\d\d[-/]\d\d|\d\d?[./]\d\d?[./](19|20)\d\d)([ T,].*)?"
    r"|(.{6,20} )?\d\d?(:\d\d){1,2}( [AP]M)?|4\d{4}\.\d+"
)
_DIGIT_RUNS = re.compile(r"([0-9]{1,300})")


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def are_moments(cells: Sequence[str]) -> bool:
    """Whether the cells are dates or times of day."""
    return any(cells) and all(map(_MOMENT.fullmatch, filter(None, cells)))


def is_true(value: object) -> bool:
    return BOOLEANS.get(str(value).lower(), False)


def parse_numbers(texts: Iterable[str] | pa.Array, thousands: str = "") -> np.ndarray:
    """Texts as floats, NaN where one is no number. `0,5`, `50%` and `０．５` are all 0.5.

    `1,250` is 1250 if the comma is among the signs of `thousands`, and else 1.25. A number that can
    be read in one way only, such as `1,250.5` or `1 200`, needs no such help.
    """
    array = narrowed(texts if isinstance(texts, pa.Array) else pa.array(list(texts), pa.string()))
    numbers = _parsed(array)
    again = np.isnan(numbers)
    for sign in thousands:
        again |= np.array(pc.match_substring(array, sign), bool)
    if again.any():
        numbers[again] = _parsed(without_thousands(array.filter(again), thousands))
    return numbers


def narrowed(texts: pa.Array) -> pa.Array:
    """With full-width digits and marks as the plain ones."""
    if pc.all(pc.string_is_ascii(texts)).as_py() is False:
        return pa.array([text.translate(_NARROW) for text in texts.to_pylist()])
    return texts


def without_thousands(texts: pa.Array, thousands: str) -> pa.Array:
    """The texts, with the signs that part thousands taken out of those that are numbers."""
    two_ways = pc.match_substring_regex(texts, f"^{TWO_WAYS}$")
    for sign, marks in ((",", "."), (".", ","), (" ", ".,")):
        grouped = pc.match_substring_regex(texts, f"^[-+−]?{GROUPED[sign]}([{marks}][0-9]+)?$")
        if sign not in thousands:
            grouped = pc.and_not(grouped, two_ways)
        if pc.any(grouped).as_py():
            signs = r"['’\p{Zs}]" if sign == " " else f"[{sign}]"
            texts = pc.if_else(grouped, pc.replace_substring_regex(texts, signs, ""), texts)
    return texts


def are_numbers(values: pa.Array) -> bool:
    """Whether at least half of these distinct values, apart from the missing ones, are numbers."""
    some = values.take(np.arange(0, len(values), len(values) // _SAMPLE + 1))
    some = some.filter(pc.invert(pc.match_substring_regex(some, f"^({NO_VALUE}|{NO_ROUTE})$")))
    return 0 < len(some) <= 2 * int(np.count_nonzero(~np.isnan(parse_numbers(some))))


def _parsed(array: pa.Array) -> np.ndarray:
    array = pc.replace_substring(pc.utf8_trim_whitespace(array), "−", "-")
    valid = pc.match_substring_regex(array, f"^{_NUMBER.pattern}$")
    plain = pc.replace_substring(pc.utf8_rtrim(array, "% \u00a0\u202f"), ",", ".")
    numbers = pc.if_else(valid, pc.utf8_ltrim(plain, "+"), None).cast(pa.float64())
    # Shifting the exponent, unlike dividing by 100, gives 7.3% the very same float as 0.073.
    percent = np.flatnonzero(pc.and_(valid, pc.ends_with(array, "%")).fill_null(False))
    values = numbers.to_numpy(zero_copy_only=False).copy()
    values[percent] = [
        float(text) / 100 if "e" in text.lower() else float(text + "e-2")
        for text in plain.take(percent).to_pylist()
    ]
    return values


def category_texts(column: pd.Categorical) -> pa.Array:
    """The column's distinct values. NumPy spells a float32 as the decimal that it stands for."""
    values = column.categories
    texts = values.to_numpy().astype(str) if values.dtype.kind == "f" else values.astype(str)
    array = pa.array(texts, pa.large_string())
    return (array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array).cast(
        pa.string()
    )


def column_numbers(column: pd.Categorical) -> np.ndarray:
    """Each row as a float, NaN where it is missing or no number."""
    return np.append(parse_numbers(category_texts(column)), np.nan)[column.codes]


def natural_order(texts: Sequence[str]) -> np.ndarray:
    """The indices that sort texts as people do: numbers first, then "a", "B2", "b10"."""
    # Full-width digits stay text: the fingerprint of a stored comparison holds the groups' order.
    numbers = _parsed(pa.array(texts, pa.string())).tolist()

    def key(i: int) -> tuple:
        if numbers[i] == numbers[i]:
            return 0, numbers[i], texts[i]
        parts = _DIGIT_RUNS.split(texts[i].casefold())
        return 1, [int(part) if j % 2 else part for j, part in enumerate(parts)], texts[i]

    return np.array(sorted(range(len(texts)), key=key), dtype=np.int64)


def id_order(ids: pa.Array) -> np.ndarray:
    """The indices that sort many ids quickly: "2", "10", "a2", "a10", "b"."""
    lengths = pc.binary_length(ids)
    if len(ids) and pc.all(pc.ascii_is_decimal(ids)).as_py() and pc.max(lengths).as_py() < 18:
        return np.argsort(ids.cast(pa.int64()).to_numpy() + lengths.to_numpy() * np.int64(10**17))
    keys = pa.table({"stem": pc.ascii_rtrim(ids, "0123456789"), "length": lengths, "id": ids})
    return pc.sort_indices(keys, [(name, "ascending") for name in keys.column_names]).to_numpy()
