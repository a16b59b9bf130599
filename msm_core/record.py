"""A result with all that made it, as workspaces keep it and exports describe it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from msm_core.network.layers import Layers
from msm_core.network.network import Network
from msm_core.problems.spec import ProblemSpec
from msm_core.result import Result


@dataclass(frozen=True)
class Origin:
    """Where a network, or a set of layers, came from."""

    kind: str = "generated"
    """One of "file", "sample" and "generated"."""
    name: str = ""
    """The file's name, the sample's key, or the generator and its settings in words."""
    node_file: str | None = None
    made_columns: tuple[str, ...] = ()
    """Node columns that were made after loading, and so are in no input file."""


@dataclass(frozen=True, eq=False, kw_only=True)
class RunRecord:
    """A result with all that made it, so that it reopens after the network has changed."""

    id: str
    label: str
    spec: ProblemSpec
    result: Result
    data: Network | Layers
    origin: Origin = Origin()
    blind: Result | None = None
    """The fairness-blind selection of the same size."""
    time_limit: float | None = None
    details: dict[str, Any] = field(default_factory=dict)
    """What a page keeps beside the result, as JSON types."""

    @cached_property
    def picks(self) -> np.ndarray:
        """The indices of the selected nodes, in pick order."""
        return pd.Index(self.data.ids, dtype=object).get_indexer(self.result.selected)

    @cached_property
    def solved(self) -> ProblemSpec:
        """The settings, with the defaults that depend on the network filled in."""
        return self.spec.suited_to(self.data)

    @property
    def target(self) -> str | None:
        """The node that the new edges point at, if the problem has one."""
        return self.solved.target
