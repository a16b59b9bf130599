"""Columns as numbers: counts of people, chances and lengths."""

from numbers import Real

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from msm_core.data.decimals import is_about_mark
from msm_core.data.naming import spelling
from msm_core.data.network import Network
from msm_core.data.pairs import TRIPS
from msm_core.data.report import counted
from msm_core.data.text_column import matching
from msm_core.data.values import NO_ROUTE, NO_VALUE, category_texts, parse_numbers
from msm_core.runtime.errors import Hint, InputError, listing

LARGEST = 1e15
SLACK = 1e-9
"""The share by which a distance may exceed `within`: far above the rounding error of its sum."""
_CHAINING_WORK = 20_000_000
"""The edges visited in the search for a chain of trips, which keeps it under a second."""


def people(network: Network, column: str, notes: list[str]) -> np.ndarray:
    """How many people each node stands for. What is not plain about that goes to `notes`."""
    values = network.column(column)
    numbers = _amounts(values, network.thousands("node", column))
    notes += _doubts(network, column)
    rule = "A count of people is a number of at least 0."
    return _checked(network, column, numbers, LARGEST, rule, "stand for nobody", notes)


def chances(network: Network, column: str, notes: list[str]) -> np.ndarray:
    """Each node's chance of attending."""
    numbers = parse_numbers(category_texts(network.column(column)))
    rule = "A chance is a number from 0 to 1, or a percentage such as 80%."
    return _checked(network, column, numbers, 1, rule, "are taken never to attend", notes)


def yes_or_no(network: Network, column: str) -> np.ndarray:
    """Whether each node has a number above 0, or says yes. A blank is a no."""
    texts = category_texts(network.column(column))
    numbers = np.maximum(parse_numbers(texts), 0)
    numbers[matching(texts, "(?i:yes|true|y|t)")] = 1
    numbers[matching(texts, f"(?i:no|false|n|f)|{NO_VALUE}")] = 0
    rule = "Write yes or no, or a number."
    return _checked(network, column, numbers, np.inf, rule, "", []) > 0


def distance_setting(value: object, name: str) -> float:
    if isinstance(value, Real) and not isinstance(value, bool) and 0 <= float(value) < np.inf:
        return float(value)
    raise InputError(f"{name} must be a number of at least 0, not {value!r}.")


def edge_lengths(network: Network, column: str, notes: list[str]) -> np.ndarray:
    """Each edge's length: it may be 0, and is infinite where there is no route."""
    column, values = spelling(column, network.edge_columns), network.edge_column(column)
    values = network.shortest.get(column, values)
    lengths = np.append(_amounts(values, network.thousands("edge", column)), np.nan)[values.codes]
    pairs = bool(network.metadata.pairs)
    closing = matching(category_texts(values), f"{NO_ROUTE}|{NO_VALUE}" if pairs else NO_ROUTE)
    closed = np.append(closing, pairs)[values.codes]
    good = closed | ((lengths >= 0) & (lengths <= LARGEST))
    network.check_edges(column, good, "A length is a number of at least 0.", values)
    if closed.any():
        lengths[closed] = np.inf
        notes.append(f"Column {column!r} gives no route for {counted(closed.sum(), 'pair')}.")
    notes += _doubts(network, column)
    notes += network.report.repeats_with_other_values(column) if network.report else []
    if pairs:
        _check_chains(network, column, lengths, notes)
    return lengths


def _check_chains(network: Network, column: str, lengths: np.ndarray, notes: list[str]) -> None:
    """In a table of all pairs, looks for a path that is shorter than the pair's own row."""
    from scipy.sparse.csgraph import dijkstra  # Slow to import, and seldom needed.

    size, tails, heads = len(network.ids), network.sources, network.targets
    routes = np.isfinite(lengths)
    graph = csr_array((lengths[routes], (tails[routes], heads[routes])), shape=(size, size))
    starts = np.unique(tails)
    starts = starts[:: len(starts) * len(tails) // _CHAINING_WORK + 1]
    edges = np.flatnonzero(np.isin(tails, starts))
    found = dijkstra(graph, network.directed, starts)
    chained = found[np.searchsorted(starts, tails[edges]), heads[edges]]
    for at in np.flatnonzero(chained < lengths[edges] * (1 - 1e-9))[:1]:
        edge = edges[at]
        own = f"{lengths[edge]:g}" if routes[edge] else "no route"
        example = (
            f"Column {column!r} has {own} between {network.ids[tails[edge]]!r} and "
            f"{network.ids[heads[edge]]!r}, but a path through other rows takes {chained[at]:g}."
        )
        if network.metadata.pairs != TRIPS:
            notes.append(f"{example} If the rows are whole trips, the result chains them.")
            return
        directing = (
            "If they run from places to sites, read the table as directed",
            Hint("--directed", "directed=True"),
            ". ",
        )
        raise InputError(
            f"{example} The rows look like whole trips, and a network would chain them. "
            "To choose sites with them, use the page Sites or read_region. ",
            *(() if network.directed else directing),
            "If a path may chain them, set the format",
            Hint("--format edges", 'format="edges"'),
            ".",
        )


def _amounts(values: pd.Categorical, thousands: str) -> np.ndarray:
    """The number that each of a column's texts spells, or NaN. A percentage is no amount."""
    texts = category_texts(values)
    return np.where(matching(texts, ".*%"), np.nan, parse_numbers(texts, thousands))


def _doubts(network: Network, column: str) -> list[str]:
    """The reader's warning, if any, about the decimal mark of this column."""
    warnings = network.report.warnings if network.report else []
    return [each for each in warnings if is_about_mark(each, column)]


def _checked(
    network: Network,
    column: str,
    by_text: np.ndarray,
    most: float,
    rule: str,
    blanks: str,
    notes: list[str],
) -> np.ndarray:
    values, item = network.column(column), network.metadata.item
    numbers = np.append(by_text, 0)[values.codes]
    if len(faulty := np.flatnonzero(~((numbers >= 0) & (numbers <= most)))):
        node = faulty[0]
        raise InputError(
            f"Column {column!r} has {values[node]!r} for {item} {network.ids[node]!r}. {rule}"
        )
    if len(blank := np.flatnonzero(values.codes < 0)):
        notes.append(
            f"{item.capitalize()}s with no value in {column!r} ({len(blank):,}) {blanks}: "
            f"{listing(network.ids[node] for node in blank)}."
        )
    return numbers
