"""Python's and pandas' values as the text that ids and columns are."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from msm_core.data.text_column import TextColumn, strings, tidy


def as_text(values: Iterable[Any]) -> TextColumn:
    """None and NaN are missing. 7.0 is 7, since one gap turns pandas' integers into floats."""
    if not isinstance(values, pd.Series | pd.Index):
        values = pd.Series(list(values), dtype=object)
    if getattr(values, "dtype", None) == np.float16:
        values = pd.Series(exact_floats(values))
    try:
        codes, distinct = pd.factorize(values)
    except TypeError:
        codes, distinct = pd.factorize(np.array([_text(value) for value in values], object))
    if pd.api.types.is_integer_dtype(distinct.dtype):
        texts = pa.array(np.asarray(distinct)).cast(pa.string())
    else:
        texts = strings(map(_text, exact_floats(distinct).tolist()))
    return TextColumn(strings([]), codes).respelled(pa.concat_arrays([texts, strings([""])]))


def exact_floats(values: Any) -> Any:
    """Floats of single precision as the decimals that they stand for: 0.1, not 0.10000000149."""
    if isinstance(values.dtype, pd.StringDtype):
        return values
    if (array := np.asarray(values)).dtype not in ("f2", "f4"):
        return values
    distinct, places = np.unique(array, return_inverse=True)
    return distinct.astype(str).astype(float)[places]


def _text(value: Any) -> str:
    if isinstance(value, str):
        return tidy(value if value.isascii() else value.encode(errors="replace").decode())
    if isinstance(value, float | np.floating) and value.is_integer():
        return f"{value:.0f}"
    if isinstance(value, list | set | np.ndarray):
        return "; ".join(map(_text, sorted(value, key=str) if isinstance(value, set) else value))
    if isinstance(value, pd.Timestamp):
        return str(value).removesuffix(" 00:00:00")
    return "" if pd.isna(value) is True else tidy(str(value))
