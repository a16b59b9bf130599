"""What a workspace holds."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from msm_core.analysis.record import Origin, RunRecord
from msm_core.data.dataset import Dataset
from msm_core.data.fingerprints import graph_key
from msm_core.data.layers import Layers
from msm_core.data.network import Network
from msm_core.data.region import Region
from msm_core.runtime.errors import InputError


@dataclass(frozen=True, eq=False, kw_only=True)
class Comparison:
    """The table of one comparison, with its settings. Both hold JSON types only.

    Rows may be appended, but a row that is there does not change.
    """

    id: str
    label: str
    settings: dict[str, Any] = field(default_factory=dict)
    rows: list[dict[str, Any]] = field(default_factory=list)
    data: Dataset | None = None


@dataclass(eq=False, kw_only=True)
class Workspace:
    """The current network and colors, the pages' settings, and the results so far."""

    network: Network
    origin: Origin = field(default_factory=Origin)
    colors: tuple[str, ...] = ()
    """The node columns whose values are the protected groups."""
    layers: Layers | None = None
    layers_origin: Origin = field(default_factory=Origin)
    region: Region | None = None
    region_origin: Origin = field(default_factory=Origin)
    settings: dict[str, Any] = field(default_factory=dict)
    """The pages' choices, as JSON types."""
    runs: list[RunRecord] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)

    def data(self, noun: str) -> tuple[Dataset | None, Origin]:
        """The current data of this kind, and where it came from."""
        if noun == Layers.noun:
            return self.layers, self.layers_origin
        if noun == Region.noun:
            return self.region, self.region_origin
        return self.network, self.origin

    def set_network(self, network: Network, origin: Origin, colors: Iterable[str] = ()) -> None:
        """Replaces the network. Earlier runs keep the one they were made on."""
        self.network, self.origin, self.colors = network, origin, tuple(colors)

    def set_column(self, name: str, values: Iterable[str | None]) -> None:
        """Adds a node column, or replaces one, and remembers that no input file holds it."""
        self.network = self.network.with_column(name, values)
        made = dict.fromkeys((*self.origin.made_columns, name))
        self.origin = replace(self.origin, made_columns=tuple(made))

    def set_names(self, column: str) -> None:
        """Chooses the node column of the names, also for the runs on these nodes."""
        self.origin = replace(self.origin, name_column=column)
        for place, run in enumerate(self.runs):
            if run.data.ids == self.network.ids:
                self.runs[place] = replace(run, origin=replace(run.origin, name_column=column))

    def set_title(self, title: str) -> None:
        """Names the network, also in the runs that were made on it. Empty takes the name back."""
        self.origin = replace(self.origin, title=" ".join(title.split()))
        for place, run in enumerate(self.runs):
            if graph_key(run.data) == graph_key(self.network):
                self.runs[place] = replace(run, origin=replace(run.origin, title=self.origin.title))

    def next_id(self) -> str:
        """The number after the highest that a run or a comparison has, as text."""
        taken = [run.id for run in self.runs] + [table.id for table in self.comparisons]
        return str(
            max((int(each) for each in taken if re.fullmatch("[0-9]{1,9}", each)), default=0) + 1
        )

    def run(self, run_id: str) -> RunRecord:
        """The run with this id, or an error that lists the ids there are."""
        for run in self.runs:
            if run.id == run_id:
                return run
        known = ", ".join(run.id for run in self.runs) or "none"
        raise InputError(f"The workspace has no run {run_id!r}. Its runs: {known}.")
