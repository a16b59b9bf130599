"""All that decides a run, and how it differs from an earlier one."""

from dataclasses import dataclass, field, replace
from typing import Any

from msm_core.network.layers import Layers
from msm_core.network.network import Network
from msm_core.problems.spec import ProblemSpec
from msm_core.record import Origin, RunRecord
from msm_core.result import OWN_PLAN
from msm_ui.caching import data_key, graph_key


@dataclass(frozen=True, kw_only=True)
class Request:
    """The page's settings at one moment, which a background job can take along."""

    data: Network | Layers
    origin: Origin
    spec: ProblemSpec
    budget: int
    algorithm: str = "auto"
    options: dict[str, Any] = field(default_factory=dict)
    seed: int = 0
    forced: list[str] = field(default_factory=list)
    barred: list[str] = field(default_factory=list)
    time_limit: float | None = None

    @property
    def kind(self) -> str:
        return self.spec.kind

    def same_graph(self, run: RunRecord) -> bool:
        return graph_key(self.data) == graph_key(run.data)

    def on_problem_of(self, run: RunRecord) -> "Request":
        return replace(self, data=run.data, origin=run.origin, spec=run.spec)

    def changes_since(self, run: RunRecord) -> list[str]:
        """The names of the settings that are no longer as they were for this run."""
        if not self.same_graph(run) or data_key(self.data) != data_key(run.data):
            return ["layers" if self.kind == "cover" else "network"]
        now, then, result = self.spec, run.solved, run.result
        pairs: dict[str, tuple[object, object]] = {
            each.label.lower(): (now.values[each.name], then.values[each.name])
            for each in now.declared.settings
        }
        pairs["groups"] = (data_key(self.data, now.color), data_key(run.data, then.color))
        if result.algorithm != OWN_PLAN:
            pairs |= {
                "budget": (self.budget, result.budget),
                "forced nodes": (set(self.forced), set(result.forced)),
                "barred nodes": (set(self.barred), set(result.barred)),
                "algorithm": ((self.algorithm, self.options), (result.algorithm, result.options)),
                "random seed": (self.seed, result.seed),
                "time limit": (self.time_limit, run.time_limit),
            }
        return [name for name, (new, old) in pairs.items() if new != old]


def same_problem(one: RunRecord, other: RunRecord) -> bool:
    keys = [(run.spec, data_key(run.data, run.spec.color)) for run in (one, other)]
    return keys[0] == keys[1]
