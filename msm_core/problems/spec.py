"""A problem's settings as plain data, for the command line, comparisons and workspaces."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from msm_core.problems.declarations import COLOR, POPULATIONS, WEIGHT, Kind
from msm_core.problems.registry import KINDS
from msm_core.runtime.errors import InputError, listing

if TYPE_CHECKING:
    from msm_core.data.dataset import Dataset
    from msm_core.problems.base import Problem
    from msm_core.result import Result

_ALWAYS_STORED = {
    "color": (),
    "target": None,
    "probability": 0.1,
    "samples": None,
    "sample_seed": 0,
}
"""The fields that format 1 has for every kind of problem."""


class ProblemSpec:
    """Everything but the data that defines a problem. Immutable, so it can key a cache."""

    def __init__(self, kind: str, **given: Any) -> None:
        if kind not in KINDS:
            raise InputError(f"Unknown problem {kind!r}. Choose from {listing(KINDS)}.")
        self.kind = kind
        defaults = {setting.name: setting.default for setting in KINDS[kind].settings}
        if unknown := given.keys() - defaults.keys():
            raise InputError(f"{kind} has no setting {listing(sorted(unknown))}.")
        values = {k: tuple(v) if isinstance(v, list) else v for k, v in (defaults | given).items()}
        for name in (setting.name for setting in KINDS[kind].settings if setting.some):
            if isinstance(values[name], tuple) and len(distinct := set(values[name])) <= 1:
                values[name] = next(iter(distinct), None)
        self._values = tuple(values.items())
        self._facts: dict[str, Any] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ProblemSpec) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.kind, self._values))

    def __repr__(self) -> str:
        return f"ProblemSpec(**{self.to_dict()})"

    @property
    def declared(self) -> Kind:
        """Its kind, with the words that suit these settings."""
        kind = KINDS[self.kind]
        return kind.adapted(kind, self.values | self._facts) if kind.adapted else kind

    def on(self, data: Dataset) -> ProblemSpec:
        """An equal one, whose words also suit the data: they have its unit, say."""
        if (facts := KINDS[self.kind].facts) is None:
            return self
        twin = self.changed()
        twin._facts = facts(self.values, data)
        return twin

    def headline(self, result: Result) -> str:
        return self.declared.words.headline(result, self.values | self._facts)

    @property
    def values(self) -> dict[str, Any]:
        """Every setting of its kind, by name."""
        return dict(self._values)

    @property
    def color(self) -> tuple[str, ...]:
        """The columns whose values are the groups."""
        return self.values.get(COLOR.name, ())

    @property
    def populations(self) -> tuple[str, ...]:
        """The columns that count the people of each group."""
        return self.values.get(POPULATIONS.name, ())

    @property
    def weight(self) -> str | None:
        """The column that counts the people in each row."""
        return self.values.get(WEIGHT.name)

    @property
    def grouped_by(self) -> tuple[str, ...]:
        """The columns that the groups come from."""
        return self.color or self.populations

    @property
    def columns(self) -> list[str]:
        """All that it uses of the candidates' and the people's columns."""
        return self.named("node column", "people column")

    @property
    def targets(self) -> list[str]:
        """The nodes that picks bring closer, if there are any."""
        given = (s.named(self.values[s.name] or ()) for s in KINDS[self.kind].settings if s.some)
        return list(dict.fromkeys(next(given, [])))

    @property
    def target(self) -> str | None:
        """The node that every pick gets an edge to, if there is just one."""
        distance, targets = self.declared.distance, self.targets
        return targets[0] if len(targets) == 1 and distance and distance.new_edge else None

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, **self.values}

    def stored(self) -> dict[str, Any]:
        """The form in files. A setting at its default does not alter it, so old files match."""
        defaults = ProblemSpec(self.kind).values
        changed = {name: value for name, value in self._values if value != defaults[name]}
        # In a file, null stands for the default node. So an empty list says that there is none.
        lists = (s for s in self.declared.settings if s.some and not s.suited)
        return {"kind": self.kind, **_ALWAYS_STORED, **{s.name: () for s in lists}, **changed}

    def changed(self, **values: Any) -> ProblemSpec:
        twin = ProblemSpec(**self.to_dict() | values)
        twin._facts = self._facts
        return twin

    def for_any_nodes(self) -> ProblemSpec:
        """With the default for each setting that can name nodes, their columns or people's."""
        own = (s for s in self.declared.settings if s.names and s.names != "edge column")
        return self.changed(**{s.name: s.default for s in own})

    def named(self, *what: str) -> list[str]:
        """Each "node", "edge column" or the like that the settings refer to."""
        values, settings = self.values, self.declared.settings
        return [name for s in settings if s.names in what for name in s.named(values[s.name])]

    def fits(self, data: object) -> bool:
        """Whether its kind of problem is posed on such data."""
        return getattr(data, "noun", None) == self.declared.data

    def suited_to(self, data: Dataset) -> ProblemSpec:
        """With the defaults that depend on the data filled in."""
        open_ = (s for s in self.declared.settings if self.values[s.name] is None)
        return self.changed(**{s.name: s.suited(data) for s in open_ if s.suited})

    def phrases(self) -> list[str]:
        """The settings in a few words each."""
        silent = COLOR if self.grouped_by != self.color else None
        said = (s.phrase(self.values[s.name]) for s in self.declared.settings if s is not silent)
        return [phrase for phrase in said if phrase]

    def build(self, data: Dataset) -> Problem:
        """The problem on this data. Set-up comes on first use."""
        if not self.fits(data):
            raise InputError(f"There is no {self.kind!r} problem on {data!r}.")
        keywords = {s.keyword or s.name: self.values[s.name] for s in self.declared.settings}
        module = import_module(f"msm_core.problems.{self.kind}.problem")
        return getattr(module, self.declared.problem)(data, **keywords)
