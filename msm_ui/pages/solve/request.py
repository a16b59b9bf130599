"""All that decides a run, and how it differs from an earlier one."""

from dataclasses import dataclass, replace
from typing import Any

from msm_core import algorithms
from msm_core.analysis.record import Origin, RunRecord
from msm_core.data.dataset import Dataset
from msm_core.data.fingerprints import graph_key
from msm_core.data.region import Region
from msm_core.exports.commands import solve_keywords
from msm_core.problems.spec import ProblemSpec
from msm_core.result import OWN_PLAN

SOLVER = {
    "budget": "budget",
    "forced": "forced nodes",
    "barred": "barred nodes",
    "eligible": "eligible nodes",
    "quotas": "quotas",
    "algorithm": "algorithm",
    "seed": "random seed",
    "time_limit": "time limit",
}
"""The keywords of `solve` that every algorithm takes, and what a sentence calls them."""
TIGHT_GAP = 0.02
"""The gap that "Tighten the proof" aims at. Sampling error alone can take half of it."""
_COLUMNS = ("node column", "people column")


@dataclass(frozen=True)
class Request:
    """The page's settings at one moment, which a background job can take along."""

    data: Dataset
    origin: Origin
    spec: ProblemSpec
    keywords: dict[str, Any]
    """For `solve`: those of `SOLVER`, and the algorithm's options."""

    @property
    def kind(self) -> str:
        return self.spec.kind

    def same_graph(self, run: RunRecord) -> bool:
        return graph_key(self.data) == graph_key(run.data)

    def on_problem_of(self, run: RunRecord) -> "Request":
        return replace(self, data=run.data, origin=run.origin, spec=run.spec)

    def changes_since(self, run: RunRecord) -> list[str]:
        """The names of the settings that are no longer as they were for this run."""
        if self.data.fingerprint() != run.data.fingerprint():
            return [self.data.noun]
        now, then = _facts(self.data, self.spec), _facts(run.data, run.spec)
        settings = self.spec.declared.settings
        changed = [each.label.lower() for each in settings if now[each.name] != then[each.name]]
        changed += ["the map or the unit"] * (_looks(self.data) != _looks(run.data))
        if run.result.algorithm == OWN_PLAN:
            return changed
        columns = [*run.result.eligible, *run.result.quotas]
        missing = not set(columns) <= self.data.node_columns.keys()
        if missing or self.data.fingerprint(columns) != run.data.fingerprint(columns):
            changed.append("a column of the limits")
        noun = self.spec.declared.words.element
        labels = {name: label.replace("node", noun) for name, label in SOLVER.items()}
        now, then = self.keywords, solve_keywords(run)
        if now["algorithm"] == then["algorithm"]:
            for option in algorithms()[run.result.algorithm].options:
                label = self.spec.declared.words.reworded(option.label)
                labels[option.name] = label if label[1].isupper() else label[0].lower() + label[1:]
        if then.get("gap") == TIGHT_GAP and now.get("gap") is None:
            labels.pop("gap", None)  # A tightened proof is no change of the settings.
        return changed + [label for name, label in labels.items() if _differ(now[name], then[name])]


def _looks(data: Dataset) -> object:
    """What a region's fingerprint leaves out, since no value depends on it."""
    return isinstance(data, Region) and (data.unit, data.outlines is None, data.site_points is None)


def _differ(one: Any, other: Any) -> bool:
    return set(one) != set(other) if isinstance(one, list) else one != other


def _facts(data: Dataset, spec: ProblemSpec) -> dict[str, object]:
    """Each setting by its name: its value, and the content of the node columns that it names."""
    values, facts = spec.suited_to(data).values, dict[str, object]()
    for setting in spec.declared.settings:
        columns = setting.named(values[setting.name]) if setting.names in _COLUMNS else []
        facts[setting.name] = values[setting.name], data.fingerprint(columns)
    return facts
