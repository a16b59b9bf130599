"""All that decides a run, and how it differs from an earlier one."""

from dataclasses import dataclass, field, replace
from typing import Any

from msm_core.network.layers import Layers
from msm_core.network.network import Network
from msm_core.problems.spec import ProblemSpec
from msm_core.record import Origin, RunRecord
from msm_core.result import OWN_PLAN, Result
from msm_core.solvers.registry import algorithms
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
        if data_key(self.data) != data_key(run.data):
            return ["layers" if self.spec.declared.layered else "network"]
        now, then = _facts(self.data, self.spec), _facts(run.data, run.spec)
        result = run.result
        pairs: dict[str, tuple[object, object]] = {name: (now[name], then[name]) for name in now}
        if result.algorithm != OWN_PLAN:
            pairs |= {
                "budget": (self.budget, result.budget),
                "forced nodes": (set(self.forced), set(result.forced)),
                "barred nodes": (set(self.barred), set(result.barred)),
                "algorithm": (self.algorithm, result.algorithm),
                "random seed": (self.seed, result.seed),
                "time limit": (self.time_limit, run.time_limit),
            }
        if result.algorithm == self.algorithm:
            old = options_of(result)
            for each in algorithms()[self.algorithm].options:
                label = self.spec.declared.words.reworded(each.label)
                pairs[label if label[1].isupper() else label[0].lower() + label[1:]] = (
                    self.options[each.name],
                    old[each.name],
                )
        return [name for name, (new, old) in pairs.items() if new != old]


def options_of(result: Result) -> dict[str, Any]:
    """Its algorithm's options. A stored run had the default of those that came after it."""
    known = algorithms().get(result.algorithm)
    return (known.settings({}) if known else {}) | result.options


def _facts(data: Network | Layers, spec: ProblemSpec) -> dict[str, object]:
    """Each setting by its label: its value, and the content of the node columns that it names."""
    values, facts = spec.suited_to(data).values, dict[str, object]()
    for setting in spec.declared.settings:
        columns = setting.named(values[setting.name]) if setting.names == "node column" else []
        facts[setting.label.lower()] = values[setting.name], data_key(data, columns)
    return facts
