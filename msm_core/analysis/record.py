"""A result with all that made it, as workspaces keep it and exports describe it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from msm_core.data.dataset import Dataset
from msm_core.data.node_names import NodeNames, node_names
from msm_core.problems.groups import Groups, groups_of
from msm_core.problems.spec import ProblemSpec
from msm_core.result import Result


@dataclass(frozen=True)
class Origin:
    """Where the data came from."""

    kind: str = "generated"
    """One of "file", "sample" and "generated"."""
    name: str = ""
    """The file's name, the sample's key, or the generator and its settings in words."""
    node_file: str | None = None
    made_columns: tuple[str, ...] = ()
    """Node columns that were made after loading, and so are in no input file."""
    name_column: str | None = None
    """The node column of the names. Empty if nodes go by their ids; None asks for a guess."""
    title: str = ""
    """What the user calls it, if they have named it."""
    rebuilt: bool = False
    """Whether one file was replaced while a saved workspace stood in for the other."""


@dataclass(frozen=True)
class AtProbability:
    """The objective at another probability: with the run's picks, and with picks made for it."""

    probability: float
    kept: float
    remade: float


@dataclass(frozen=True, kw_only=True)
class Findings:
    """What is worked out after the answer. Each list has an item for each pick."""

    usual: Result
    """The best-connected nodes, within the same limits."""
    reaches: list[str]
    """The group that loses most without the pick, over all its members; empty if none loses."""
    total_without: list[float]
    objective_without: list[float]
    distances: dict[str, list[float | None]] = field(default_factory=dict)
    """On a map, by group: the mean distance before and after, of those who have a path."""
    stand_ins: list[str | None] = field(default_factory=list)
    objective_with: list[float] = field(default_factory=list)
    """With the stand-in. Both lists are empty until they are asked for, as are the next."""
    curve: list[Result] = field(default_factory=list)
    """From the best total to the best worst-off value."""
    doubts: list[AtProbability] = field(default_factory=list)
    """The picks at other probabilities. Workspaces store them under this name."""


@dataclass(frozen=True, eq=False, kw_only=True)
class RunRecord:
    """A result with all that made it, so that it reopens after the network has changed."""

    id: str
    label: str
    spec: ProblemSpec
    result: Result
    data: Dataset
    origin: Origin = Origin()
    blind: Result | None = None
    """The fairness-blind selection of the same size."""
    findings: Findings | None = None
    time_limit: float | None = None
    details: dict[str, Any] = field(default_factory=dict)
    """What a page keeps beside the result, as JSON types."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "spec", self.spec.on(self.data))

    @cached_property
    def picks(self) -> np.ndarray:
        """The indices of the selected nodes, in pick order."""
        return pd.Index(self.data.ids, dtype=object).get_indexer(self.result.selected)

    @cached_property
    def solved(self) -> ProblemSpec:
        """The settings, with the defaults that depend on the network filled in."""
        return self.spec.suited_to(self.data)

    @property
    def targets(self) -> list[str]:
        return self.solved.targets

    @property
    def names(self) -> NodeNames:
        return node_names(self.data, self.origin.name_column)

    @cached_property
    def named(self) -> ProblemSpec:
        return named(self.solved, self.names)

    @cached_property
    def groups(self) -> Groups | None:
        """The groups as the problem counts them, if they are made of people."""
        if (people := self.data.people) is None:
            return None
        spec, left_out = self.spec, [] if self.spec.declared.counts_targets else self.targets
        without = people.positions(left_out).tolist() if left_out else None
        return groups_of(people, spec.color, without, spec.weight, spec.populations)

    @cached_property
    def sizes(self) -> dict[str, int]:
        """The number of members of each group."""
        groups = self.groups
        return dict(zip(groups.names, groups.sizes.tolist(), strict=True)) if groups else {}

    @cached_property
    def ungrouped(self) -> int:
        """The number of members that have no value in the first column of the groups."""
        groups = self.groups
        if groups is None:
            return 0
        return round(groups.amounts[groups.slots[:, 0] == len(groups.names), 0].sum())

    def ungrouped_value(self, result: Result) -> float:
        """Their mean value under these picks: the part of the total that no group accounts for."""
        assert self.groups is not None
        *weights, weight = self.groups.total_weights
        tallies = [result.values.get(group, 0) * size for group, size in self.sizes.items()]
        rest = float(result.total - np.dot(tallies, weights))
        return max(0.0, round(rest / weight / self.ungrouped, 9))


def named(spec: ProblemSpec, names: NodeNames) -> ProblemSpec:
    """The settings for a sentence: with names in place of the ids of nodes."""
    changes: dict[str, Any] = {}
    for setting in (each for each in spec.declared.settings if each.names == "node"):
        if labels := names.of(setting.named(spec.values[setting.name])):
            changes[setting.name] = labels if setting.several or len(labels) > 1 else labels[0]
    return spec.changed(**changes)
