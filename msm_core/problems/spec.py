"""A problem's settings as plain data, for the command line, comparisons and workspaces."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import msm_core as msm
from msm_core.problems.declarations import COLOR, Kind
from msm_core.problems.registry import KINDS
from msm_core.runtime.errors import InputError, listing

if TYPE_CHECKING:
    from msm_core.problems.base import Problem

_ALWAYS_STORED = {
    "color": (),
    "target": None,
    "probability": 0.1,
    "samples": None,
    "sample_seed": 0,
}
"""The fields that format 1 has for every kind of problem."""


class ProblemSpec:
    """Everything but the network that defines a problem. Immutable, so it can key a cache."""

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
        return kind.adapted(kind, self.values) if kind.adapted else kind

    @property
    def values(self) -> dict[str, Any]:
        """Every setting of its kind, by name."""
        return dict(self._values)

    @property
    def color(self) -> tuple[str, ...]:
        """The node columns of the groups."""
        return self.values.get("color", ())

    @property
    def targets(self) -> list[str]:
        """The nodes that picks bring closer, if there are any."""
        target = self.values.get("target") or ()
        return [target] if isinstance(target, str) else list(dict.fromkeys(target))

    @property
    def target(self) -> str | None:
        """The node that every pick gets an edge to, if there is just one."""
        target = self.values.get("target")
        return target if isinstance(target, str) and self.values.get("link_length", 1) else None

    @property
    def grouped_by(self) -> tuple[str, ...]:
        """The node columns that the groups come from: colors or populations."""
        return self.color or self.values.get("populations", ())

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
        return ProblemSpec(**self.to_dict() | values)

    def named(self, what: str) -> list[str]:
        """Each "node", "node column" or "edge column" that the settings refer to."""
        values, settings = self.values, self.declared.settings
        return [name for s in settings if s.names == what for name in s.named(values[s.name])]

    def fits(self, data: object) -> bool:
        """Whether its kind of problem is posed on such data."""
        return isinstance(data, msm.Layers if self.declared.layered else msm.Network)

    def suited_to(self, data: Any) -> ProblemSpec:
        """With the defaults that depend on the network filled in."""
        open_ = (s for s in self.declared.settings if self.values[s.name] is None)
        return self.changed(**{s.name: s.suited(data) for s in open_ if s.suited})

    def phrases(self) -> list[str]:
        """The settings in a few words each."""
        silent = COLOR if self.grouped_by != self.color else None
        said = (s.phrase(self.values[s.name]) for s in self.declared.settings if s is not silent)
        return [phrase for phrase in said if phrase]

    def build(self, data: msm.Network | msm.Layers) -> Problem:
        """The problem on this network, or on these layers. Set-up comes on first use."""
        if not self.fits(data):
            raise InputError(f"There is no {self.kind!r} problem on {data!r}.")
        keywords = {s.keyword or s.name: self.values[s.name] for s in self.declared.settings}
        return getattr(msm, self.declared.problem)(data, **keywords)
