"""Node columns as the colors of a problem."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from msm_core.data.naming import free_name, spelling
from msm_core.data.network import ById, Network
from msm_core.problems.numbers import people
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.limits import check_colors

Color: TypeAlias = str | ById | Sequence[str | ById] | None
TINY = 5
"""Groups with fewer members get a warning."""


@dataclass(frozen=True)
class Groups:
    """Possibly overlapping groups of people, who live at nodes.

    A node adds `amounts[node, column]` people to the tally `slots[node, column]`, or to none where
    that is -1. One tally after the colors' takes the people who are in no group, and the tallies
    times `total_weights` sum to the share of everyone.
    """

    names: tuple[str, ...]
    sizes: np.ndarray
    """The people of each group."""
    slots: np.ndarray
    amounts: np.ndarray
    total_weights: np.ndarray
    notes: tuple[str, ...]
    network: Network
    """With the color columns that were given by id."""

    def membership(self) -> csr_array:
        """Nodes by tallies, with the people that the node adds."""
        nodes, columns = cells = np.nonzero(self.slots >= 0)
        shape = (len(self.slots), len(self.total_weights))
        return csr_array((self.amounts[cells], (nodes, self.slots[nodes, columns])), shape=shape)

    @cached_property
    def spread(self) -> np.ndarray:
        """For each group, the number of equal nodes that would tell as much about it (Kish)."""
        inside = self.slots >= 0
        squares = np.bincount(self.slots[inside], self.amounts[inside] ** 2)
        return (1.0 * self.sizes) ** 2 / squares[: len(self.names)]


def check_network(network: object) -> None:
    """Raises unless this is a `Network`."""
    if not isinstance(network, Network):
        raise InputError(
            f"This problem needs a Network, not a {type(network).__name__}. "
            "Make one with read_network or Network.from_networkx."
        )


def groups_of(
    network: Network,
    color: Color,
    without: int | Sequence[int] | None = None,
    weight: str | None = None,
    populations: str | Sequence[str] | None = None,
) -> Groups:
    """The groups of color columns or of count columns, leaving out the nodes `without`."""
    network, columns = _color_columns(network, color)
    given = [populations] if isinstance(populations, str) else populations
    counts = _spelled(network, [] if given is None else given)
    if counts and (columns or weight is not None):
        raise InputError(
            "Populations give both the groups and their people. "
            f"Leave out the {'color' if columns else 'weight'}, or the populations."
        )
    counted = np.ones(len(network.ids), bool)
    counted[np.array([] if without is None else without, int)] = False
    if not counted.any():
        raise InputError("The network has no nodes to reach.")
    notes: list[str] = []
    if counts:
        check_colors(len(counts), "The list of populations")
        names, slots = counts, np.tile(np.arange(len(counts), dtype=np.int32), (len(counted), 1))
        amounts = np.column_stack([people(network, column, notes) for column in counts])
    else:
        counts, later = _spelled(network, [] if weight is None else [weight]), list[str]()
        each = people(network, counts[0], later) if counts else np.ones(len(counted))
        names, slots = _slots(network, columns, counted, each > 0, notes)
        notes += later
        amounts = np.repeat(each[:, None], slots.shape[1], axis=1)
    slots[~counted[:, None] | (amounts == 0)] = -1
    sizes = np.bincount(slots[slots >= 0], amounts[slots >= 0], len(names) + 1)
    if not sizes[:-1].any():
        raise InputError(f"Column {listing(counts)} gives no group any people.")
    if empty := [name for name, size in zip(names, sizes, strict=False) if not size]:
        notes.append(f"Groups with no people are left out: {listing(empty)}.")
        kept = np.append(sizes[:-1] > 0, True)
        slots = np.append(np.cumsum(kept) - 1, -1).astype(np.int32)[slots]
        names, sizes = [name for name in names if name not in empty], sizes[kept]
    in_total = np.zeros(len(sizes) + 1)
    in_total[slots[:, 0] if columns else slots] = 1
    total_weights = in_total[:-1] / (in_total[:-1] * sizes).sum()
    tiny = [name for name, size in zip(names, sizes, strict=False) if size < TINY]
    if tiny and len(names) > 1:
        notes.append(
            f"Tiny groups, with fewer than {TINY} members, can take up picks or hold the result "
            f"down: {listing(tiny)}. Consider merging small groups."
        )
    sizes = sizes if (sizes % 1).any() else sizes.astype(np.int64)
    return Groups(tuple(names), sizes[:-1], slots, amounts, total_weights, tuple(notes), network)


def _slots(
    network: Network, columns: list[str], counted: np.ndarray, peopled: np.ndarray, notes: list[str]
) -> tuple[list[str], np.ndarray]:
    """The names of the groups in color columns, and each node's tally in each column."""
    slots = np.full((len(counted), max(1, len(columns))), -1 if columns else 0, np.int32)
    names, item = [] if columns else ["all"], network.metadata.item
    for place, column in enumerate(columns):
        values = network.column(column)
        labels = [f"{column}: {v}" if len(columns) > 1 else str(v) for v in values.categories]
        codes = np.asarray(values.codes)
        present = np.unique(codes[counted & (codes >= 0)])
        if not len(present):
            raise InputError(f"Column {column!r} gives no {item} a color.")
        check_colors(len(names) + len(present), f"Column {listing(columns)}")
        slots[codes >= 0, place] = len(names) + np.searchsorted(present, codes[codes >= 0])
        names += [labels[code] for code in present]
        for code in np.setdiff1d(codes[~counted & (codes >= 0)], present):
            notes.append(f"Group {labels[code]!r} holds only the target and is left out.")
        if missing := np.count_nonzero(counted & peopled & (codes < 0)):
            notes.append(
                f"{item.capitalize()}s with no value in {column!r} ({missing:,}) are in none of "
                f"its groups.{' They still carry paths and can be picked.' * (item == 'node')}"
            )
    if len(set(names)) < len(names):
        raise InputError(f"Columns {listing(columns)} give two groups one name. Rename a column.")
    slots[slots[:, 0] < 0, 0] = len(names)
    return names, slots


def _spelled(network: Network, columns: Iterable[str]) -> list[str]:
    names = list(columns) if isinstance(columns, Iterable) else [columns]
    if others := [name for name in names if not isinstance(name, str)]:
        raise InputError(f"Expected the name of a node column, not a {type(others[0]).__name__}.")
    return list(dict.fromkeys(spelling(name, network.node_columns) for name in names))


def _color_columns(network: Network, color: Color) -> tuple[Network, list[str]]:
    """The names of the columns, and a network that also has those given by id."""
    names: list[str] = []
    single = isinstance(color, str | Mapping | pd.Series)
    colors: Any = [color] if single else [] if color is None else color
    for each in colors:
        if isinstance(each, Mapping | pd.Series):
            name = getattr(each, "name", None)
            names.append(free_name("color" if name is None else str(name), names))
            network = network.with_column(names[-1], each)
        else:
            names.append(spelling(each, network.node_columns))
    return network, list(dict.fromkeys(names))
