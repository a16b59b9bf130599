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
_PERCENT = "[ \u00a0\u202f]*%"
_NUMBER = re.compile(f"{NUMBER}(?:{_PERCENT})?")
_NARROW = str.maketrans("０１２３４５６７８９．", "0123456789.")
_DIGIT_RUNS = re.compile(r"([0-9]{1,300})")


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_true(value: object) -> bool:
    return BOOLEANS.get(str(value).lower(), False)


def parse_numbers(texts: Iterable[str] | pa.Array) -> np.ndarray:
    """Texts as floats, NaN where one is no number. `0,5`, `50%` and `０．５` are all 0.5."""
    array = texts if isinstance(texts, pa.Array) else pa.array(list(texts), pa.string())
    if pc.all(pc.string_is_ascii(array)).as_py() is False:
        array = pa.array([text.translate(_NARROW) for text in array.to_pylist()])
    return _parsed(array)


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


def column_numbers(column: pd.Categorical) -> np.ndarray:
    """Each row as a float, NaN where it is missing or no number."""
    return np.append(parse_numbers(map(str, column.categories)), np.nan)[column.codes]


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
