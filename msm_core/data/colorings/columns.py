"""Groups made from node columns, by hand or at random."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from msm_core.data import coordinates
from msm_core.data.colorings.ranges import is_numeric
from msm_core.data.naming import free_name, words
from msm_core.data.network import Network
from msm_core.data.text_column import tidy
from msm_core.runtime.checks import random_source
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.limits import MAX_COLORS, check_colors

_GROUP_WORDS = re.compile(
    "colou?r|group|categor|communit|cluster|class|gender|sex|ethnic|race|region|department|type"
)
_COUNT_WORDS = {"pop", "population", "people", "persons", "residents", "inhabitants"}
_NOT_A_GROUP = {"total", "tot", "all", "density", "share", "pct", "percent", "rate", "growth"}


def group_sizes(column: pd.Categorical) -> dict[str, int]:
    """The number of nodes in each group that has any, in the column's order."""
    sizes = np.bincount(column.codes[column.codes >= 0], minlength=len(column.categories))
    return {
        name: size
        for name, size in zip(column.categories.tolist(), sizes.tolist(), strict=True)
        if size
    }


def suggested_colors(network: Network) -> tuple[str, ...]:
    """The column that looks most like groups, or none: few values, which repeat."""
    most = min(MAX_COLORS, max(len(network.ids) - 1, 2))
    counts = {name: len(column.categories) for name, column in network.node_columns.items()}
    counts = {n: counts[n] for n in counts if n not in coordinates.columns(network)}
    named = [name for name in counts if _GROUP_WORDS.search(name.lower())]
    fitting = [name for name in named if 2 <= counts[name] <= min(most + 1, MAX_COLORS)]
    fitting += [name for name in counts if 2 <= counts[name] <= min(most, 12)]
    fitting += [name for name in counts if 2 <= counts[name] <= min(most, len(network.ids) / 10)]
    return tuple(fitting[:1])


def suggested_populations(network: Network) -> tuple[str, ...]:
    """Two or more columns that count a group's people, such as `pop_young` and `pop_old`."""
    found = []
    for name, column in network.node_columns.items():
        parts = set(words(name))
        # A year, as in `pop_2020`, names no group.
        rest = {part for part in parts - _COUNT_WORDS if not re.fullmatch(r"(19|20)\d\d", part)}
        if parts & _COUNT_WORDS and rest and not rest & _NOT_A_GROUP and is_numeric(column):
            found.append(name)
    return tuple(found) if 2 <= len(found) <= MAX_COLORS else ()


def random_groups(nodes: int, shares: Mapping[str, float], seed: int = 0) -> pd.Categorical:
    """Nodes dealt at random into groups whose sizes follow the shares, up to rounding."""
    check_colors(len(shares), "The list of shares")
    names = [tidy(name) for name in shares]
    if not all(names) or len({name.casefold() for name in names}) < len(names):
        raise InputError("Each group needs a name of its own.")
    weights = np.array(list(shares.values()), float)
    if not len(weights) or not np.isfinite(weights.sum()) or weights.min() <= 0:
        raise InputError("Give each group a share above 0.")
    exact = weights / weights.sum() * nodes
    sizes = exact.astype(int)
    sizes[np.argsort(sizes - exact, kind="stable")[: nodes - sizes.sum()]] += 1
    if not sizes.all():
        raise InputError(
            f"The share of {names[sizes.argmin()]!r} is less than one of the {nodes:,} nodes."
        )
    codes = random_source(seed).permutation(np.repeat(np.arange(len(names)), sizes))
    return _column(codes, names)


def edited(column: pd.Categorical, changes: Mapping[int, str | None]) -> pd.Categorical:
    """The column with new groups for some nodes, by index; a blank puts a node in no group.

    As in files, a name that differs from a group's only in case or outer spaces is that group.
    """
    names, codes = column.categories.tolist(), column.codes.astype(np.int32)
    known = {name.casefold(): code for code, name in enumerate(names)}
    for node, value in changes.items():
        name = tidy(value or "")
        if name and name.casefold() not in known:
            known[name.casefold()] = len(names)
            names.append(name)
        codes[node] = known[name.casefold()] if name else -1
    return _column(codes, names)


def intersection(columns: Sequence[pd.Categorical]) -> pd.Categorical:
    """A group for each combination that occurs, such as "woman & north".

    A node that lacks one of the values is in no group.
    """
    codes = np.array([column.codes for column in columns]).T
    complete = (codes >= 0).all(axis=1)
    combined = np.where(complete, 0, -1)
    for column in columns:
        keys = combined[complete] * len(column.categories) + column.codes[complete]
        _, first, combined[complete] = np.unique(keys, return_index=True, return_inverse=True)
    check_colors(len(first), "The intersection")
    names: list[str] = []
    for row in codes[complete][first]:
        name = " & ".join(
            column.categories[code] for column, code in zip(columns, row, strict=True)
        )
        names.append(free_name(name, names))
    return _column(combined, names)


def small_groups(column: pd.Categorical, least: int) -> list[str]:
    """The groups with fewer than `least` nodes."""
    return [name for name, size in group_sizes(column).items() if size < least]


def merge(column: pd.Categorical, groups: Iterable[str], name: str = "other") -> pd.Categorical:
    """The column with these groups as one, which joins the group of that name if there is one."""
    return _moved(column, _members(column, groups), name)


def missing_as_group(column: pd.Categorical, name: str = "unknown") -> pd.Categorical:
    """The column with the nodes that have no value as a group."""
    return _moved(column, column.codes < 0, name)


def mark_missing(column: pd.Categorical, values: Iterable[str]) -> pd.Categorical:
    """The column with the nodes that have one of these values, such as "NA", in no group."""
    return _column(np.where(_members(column, values), -1, column.codes), column.categories)


def _members(column: pd.Categorical, groups: Iterable[str]) -> np.ndarray:
    groups = list(groups)
    if unknown := [name for name in groups if name not in column.categories]:
        raise InputError(
            f"There is no group {listing(unknown)}. Groups: {listing(column.categories)}."
        )
    return column.isin(groups)


def _moved(column: pd.Categorical, nodes: np.ndarray, name: str) -> pd.Categorical:
    if not (name := tidy(name)):
        raise InputError("The group needs a name.")
    names = column.categories.tolist()
    same = (code for code, other in enumerate(names) if other.casefold() == name.casefold())
    code = next(same, len(names))
    codes = np.where(nodes, code, column.codes.astype(np.int32))
    return _column(codes, names + [name] * (code == len(names)))


def _column(codes: np.ndarray, names: Iterable[str]) -> pd.Categorical:
    return pd.Categorical.from_codes(codes, pd.Index(names, dtype=str)).remove_unused_categories()
