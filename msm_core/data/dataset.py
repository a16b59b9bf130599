"""What exports, workspaces, comparisons and pages know of the data that a problem is posed on."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

    from msm_core.data.report import ReadReport

Columns: TypeAlias = "Mapping[str, pd.Categorical]"
Content: TypeAlias = "tuple[list[object], list[np.ndarray]]"
"""Data as it is hashed: JSON types, and arrays of integers."""


class Dataset(Protocol):
    """Candidates to pick, and people to serve. It never changes, and equals only itself."""

    noun: ClassVar[str]
    """Its name in sentences, in a kind's declaration and in a workspace, such as "network"."""

    @property
    def ids(self) -> tuple[str, ...]:
        """The id of each candidate."""

    @property
    def node_columns(self) -> Columns:
        """The candidates' columns, which limits and names come from."""

    @property
    def people(self) -> Any:
        """Where the people to serve live, as the nodes of a `Network`. None if there are none."""

    @property
    def people_columns(self) -> Columns:
        """The people's columns, which groups and weights come from."""

    @property
    def edge_columns(self) -> Columns:
        """The columns of the edges, if there are any."""

    @property
    def degrees(self) -> np.ndarray:
        """How well connected each candidate is."""

    @property
    def report(self) -> ReadReport | None:
        """How its files were read."""

    def column(self, name: str) -> pd.Categorical:
        """A column of the candidates or the people, named in any case, or an `InputError`."""

    def group_names(self, columns: Sequence[str]) -> list[str]:
        """Every group that there can be with these columns, as results name it."""

    def coordinates(self) -> np.ndarray | None:
        """Each candidate's longitude and latitude, NaN where it lacks them, or None."""

    def size(self) -> str:
        """How large it is, such as "34 nodes and 78 edges"."""

    def described(self, name: str) -> str:
        """Its size and what is assumed of it, for the account of a run."""

    def as_network(self, labelled: bool = False) -> Any:
        """The `Network` to draw. With `labelled` it has all columns, for a graph file."""

    def content(self, columns: Iterable[str] = (), edge_columns: Iterable[str] = ()) -> Content:
        """Its structure and these columns. Stored files hold its hash, so it must not change."""

    def fingerprint(self, columns: Iterable[str] = ()) -> tuple[str, ...]:
        """Equal for data on which a problem that uses these columns is the same."""
