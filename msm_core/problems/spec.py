"""A problem's settings as plain data, for the command line, comparisons and workspaces."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import msm_core as msm
from msm_core.errors import InputError

if TYPE_CHECKING:
    from msm_core.problems.base import Problem

WEIGHTED_CASCADE = "weighted-cascade"


@dataclass(frozen=True, kw_only=True)
class ProblemSpec:
    """Everything but the network that defines a problem. Hashable, so it can key a cache."""

    kind: str
    """One of "centrality", "influence" and "cover"."""
    color: tuple[str, ...] = ()
    target: str | None = None
    """Centrality; None takes a node of median degree."""
    probability: float | str = 0.1
    """Influence: a number, `WEIGHTED_CASCADE` or the name of an edge column."""
    samples: int | None = None
    sample_seed: int = 0

    def build(self, data: msm.Network | msm.Layers) -> Problem:
        """The problem on this network, or on these layers for cover. Set-up comes on first use."""
        color = list(self.color) or None
        if self.kind == "cover" and isinstance(data, msm.Layers):
            return msm.FairCover(data)
        if self.kind == "centrality" and isinstance(data, msm.Network):
            return msm.FairCentrality(data, color=color, target=self.target)
        if self.kind == "influence" and isinstance(data, msm.Network):
            return msm.FairInfluence(
                data, color, self.probability, samples=self.samples, seed=self.sample_seed
            )
        raise InputError(f"There is no {self.kind!r} problem on {data!r}.")
