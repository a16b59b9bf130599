"""Node columns as the colors of a problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from msm_core.errors import InputError, listing
from msm_core.limits import check_colors
from msm_core.network.naming import free_name, spelling
from msm_core.network.network import ById, Network

Color: TypeAlias = str | ById | Sequence[str | ById] | None
TINY = 5
"""Groups with fewer members get a warning."""


@dataclass(frozen=True)
class Groups:
    """Possibly overlapping groups of nodes.

    `slots[node, column]` is the tally that the node counts toward, or -1. One tally after the
    colors' takes the nodes with no value in the first column, so that column sums to the total.
    """

    names: tuple[str, ...]
    sizes: np.ndarray
    slots: np.ndarray
    amounts: np.ndarray
    total_weights: np.ndarray
    notes: tuple[str, ...]
    node_columns: Mapping[str, pd.Categorical]

    def membership(self) -> csr_array:
        """Nodes by tallies, with a one where the node counts."""
        nodes, columns = np.nonzero(self.slots >= 0)
        shape = (len(self.slots), len(self.total_weights))
        return csr_array((np.ones(len(nodes)), (nodes, self.slots[nodes, columns])), shape=shape)


def check_network(network: object) -> None:
    """Raises unless this is a `Network`."""
    if not isinstance(network, Network):
        raise InputError(
            f"This problem needs a Network, not a {type(network).__name__}. "
            "Make one with read_network or Network.from_networkx."
        )


def groups_of(network: Network, color: Color, without: int | None = None) -> Groups:
    """The groups of one or more columns, leaving out the node `without`."""
    network, columns = _color_columns(network, color)
    counted = np.ones(len(network.ids), bool)
    if without is not None:
        counted[without] = False
    if not counted.any():
        raise InputError("The network has no nodes to reach.")
    slots = np.full((len(counted), max(1, len(columns))), -1 if columns else 0, np.int32)
    names, notes = [] if columns else ["all"], []
    for place, column in enumerate(columns):
        values = network.column(column)
        labels = [f"{column}: {v}" if len(columns) > 1 else str(v) for v in values.categories]
        codes = np.asarray(values.codes)
        present = np.unique(codes[counted & (codes >= 0)])
        if not len(present):
            raise InputError(f"Column {column!r} gives no node a color.")
        check_colors(len(names) + len(present), f"Column {listing(columns)}")
        slots[codes >= 0, place] = len(names) + np.searchsorted(present, codes[codes >= 0])
        names += [labels[code] for code in present]
        if without is not None and codes[without] >= 0 and codes[without] not in present:
            notes.append(f"Group {labels[codes[without]]!r} holds only the target and is left out.")
        if missing := np.count_nonzero(counted & (codes < 0)):
            notes.append(
                f"Nodes with no value in {column!r} ({missing:,}) are in none of its groups. "
                "They still carry paths and can be picked."
            )
    if len(set(names)) < len(names):
        raise InputError(f"Columns {listing(columns)} give two groups one name. Rename a column.")
    slots[slots[:, 0] < 0, 0] = len(names)
    slots[~counted] = -1
    sizes = np.bincount(slots[slots >= 0], minlength=len(names))[: len(names)]
    total_weights = np.zeros(len(names) + 1)
    total_weights[slots[counted, 0]] = 1 / counted.sum()
    tiny = [name for name, size in zip(names, sizes, strict=True) if size < TINY]
    if tiny and len(names) > 1:
        notes.append(
            f"Tiny groups, with fewer than {TINY} members, can take up picks or hold the result "
            f"down: {listing(tiny)}. Consider merging small groups."
        )
    return Groups(
        tuple(names),
        sizes,
        slots,
        np.ones(slots.shape),
        total_weights,
        tuple(notes),
        network.node_columns,
    )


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


def pick_columns(problem: object, picks: list[int]) -> dict[str, list[Any]]:
    """The picks' values in each node column, if the problem's elements are nodes in groups."""
    held = (each for each in vars(problem).values() if isinstance(each, Groups))
    return {name: list(c[picks]) for groups in held for name, c in groups.node_columns.items()}
