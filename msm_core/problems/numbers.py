"""Columns as numbers: counts of people, chances and lengths."""

import re

import numpy as np
import pandas as pd

from msm_core.data.naming import spelling
from msm_core.data.network import Network
from msm_core.data.values import parse_numbers
from msm_core.runtime.errors import InputError, listing

LARGEST = 1e15
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.'’\s])\d{3}(?:\1\d{3})*")
_BOTH_MARKS = re.compile(_GROUPED.pattern + r"(?!\1)[.,](\d+)")


def people(network: Network, column: str, notes: list[str]) -> np.ndarray:
    """How many people each node stands for. What is not plain about that goes to `notes`."""
    numbers = _amounts(network.column(column), column, notes)
    rule = "A count of people is a number of at least 0."
    return _checked(network, column, numbers, LARGEST, rule, "stand for nobody", notes)


def chances(network: Network, column: str, notes: list[str]) -> np.ndarray:
    """Each node's chance of attending."""
    numbers = parse_numbers(map(str, network.column(column).categories))
    rule = "A chance is a number from 0 to 1, or a percentage such as 80%."
    return _checked(network, column, numbers, 1, rule, "are taken never to attend", notes)


def edge_lengths(network: Network, column: str, notes: list[str]) -> np.ndarray:
    """Each edge's length, which may be 0. Of repeated edges the first stands, with a note."""
    column, values = spelling(column, network.edge_columns), network.edge_column(column)
    lengths, report = (
        np.append(_amounts(values, column, notes), np.nan)[values.codes],
        network.report,
    )
    good = (lengths >= 0) & (lengths <= LARGEST)
    network.check_edges(column, good, "A length is a number of at least 0.")
    notes += [] if report is None else report.repeats_with_other_values(column)
    return lengths


def _amounts(values: pd.Categorical, column: str, notes: list[str]) -> np.ndarray:
    """The number that each of a column's texts spells, or NaN. A percentage is no amount."""
    texts = values.categories.astype(str).tolist()
    numbers = parse_numbers(texts)
    numbers[[text.endswith("%") for text in texts]] = np.nan
    for place in np.flatnonzero(np.isnan(numbers)):
        if found := _BOTH_MARKS.fullmatch(texts[place]):
            numbers[place] = float(texts[place].replace(found[1], "").replace(",", "."))
    if not (grouped := _grouped(texts)):
        return numbers
    # Survey weights such as 1.234 are decimals. Beside counts in the hundreds they are not.
    dots, first = max(texts[place].count(".") for place in grouped), texts[grouped[0]]
    if dots != 1 or any(len(text) == 3 for text in texts):
        numbers[grouped] = [float(re.sub(r"\D", "", texts[place])) for place in grouped]
        notes.append(
            f"In column {column!r}, {first!r} is read as {numbers[grouped[0]]:.0f}. "
            "If the mark is a decimal point, give every value decimals."
        )
    elif len(grouped) < len(texts):
        notes.append(
            f"In column {column!r}, the point in {first!r} is read as a decimal point. "
            "If it marks thousands, take it out."
        )
    return numbers


def _grouped(texts: list[str]) -> list[int]:
    """The places of numbers such as 1,200, if the column can be one of whole numbers written so."""
    grouped = [place for place, text in enumerate(texts) if _GROUPED.fullmatch(text)]
    short = sum(len(text) <= 3 and text.isdecimal() for text in texts) if grouped else 0
    return grouped if len(grouped) + short == len(texts) else []


def _checked(
    network: Network,
    column: str,
    by_text: np.ndarray,
    most: float,
    rule: str,
    blanks: str,
    notes: list[str],
) -> np.ndarray:
    values = network.column(column)
    numbers = np.append(by_text, 0)[values.codes]
    if len(faulty := np.flatnonzero(~((numbers >= 0) & (numbers <= most)))):
        node = faulty[0]
        raise InputError(
            f"Column {column!r} has {values[node]!r} for node {network.ids[node]!r}. {rule}"
        )
    if len(blank := np.flatnonzero(values.codes < 0)):
        notes.append(
            f"Nodes with no value in {column!r} ({len(blank):,}) {blanks}: "
            f"{listing(network.ids[node] for node in blank)}."
        )
    return numbers
