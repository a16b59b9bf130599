"""How a kind of problem declares its settings and its words.

Flags, controls, stored forms, cache keys and exported commands are all built from these.
Declarations import nothing heavy, since `msm --help` reads them.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

from msm_core.runtime.text import quoted

if TYPE_CHECKING:
    from msm_core.data.dataset import Columns, Dataset
    from msm_core.result import Result

MOST_SEED = 2**32 - 1
_UNITS = {"seconds", "min", "minutes", "hours", "m", "meters", "metres", "km", "miles"}
_UNITS |= {"hop", "hops"}
"""Names of a column of lengths that read as a unit after a number."""


@dataclass(frozen=True)
class Span:
    """The numbers that a control offers. They are whole if `least` is an int."""

    least: float
    most: float
    step: float | None = None

    @property
    def whole(self) -> bool:
        return isinstance(self.least, int)

    def holds(self, value: Any) -> bool:
        kinds = (int,) if self.whole else (int, float)
        return type(value) in kinds and self.least <= value <= self.most


@dataclass(frozen=True)
class Chooser:
    """The control that says whether a setting is a number, a choice or a column."""

    name: str
    """Its key among a page's stored settings."""
    label: str
    number: str = "One number"


@dataclass(frozen=True, kw_only=True)
class Setting:
    """An argument of a problem's class. Its value is a number, a choice or a name, as allowed."""

    name: str
    """Of the flag and of the stored field."""
    label: str
    help: str
    metavar: str
    phrase: Callable[[Any], str]
    """The value in the one-line account of a run; empty to leave it out."""
    default: Any = None
    number: Span | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    """The words that it takes, each with its label."""
    names: Literal["node", "node column", "people column", "edge column"] | None = None
    """What any other text stands for."""
    several: bool = False
    """Whether the value is a tuple of names."""
    some: bool = False
    """Whether a tuple of names can stand in place of the one. They are the targets."""
    suited: Callable[[Any], Any] | None = None
    """What None stands for on the data."""
    unit_from: str | None = None
    """The setting whose column gives this number its unit. Without that column, only 0 holds."""
    unset: str = "None"
    """What an empty control says."""
    chooser: Chooser | None = None
    """For a number that can also be a choice or a column. By default it is named after `label`."""
    advanced: bool = False
    """Whether a first answer can do without it."""
    keyword: str | None = None
    """The class's keyword, where it is not `name`."""

    @property
    def type(self) -> Any:
        """The annotation that a stored value must fit."""
        if self.several:
            return tuple[str, ...]
        if self.some:
            return tuple[str, ...] | str | None
        kind: Any = type(self.number.least) if self.number else str
        kind = kind | str if self.choices or self.names else kind
        return kind | None if self.default is None else kind

    def named(self, value: Any) -> list[str]:
        """The nodes or columns that a value refers to."""
        given = value if isinstance(value, tuple) else [value]
        texts = (each for each in given if isinstance(each, str))
        return [each for each in texts if self.names and each not in self.choices]

    def columns(self, data: Dataset) -> Columns:
        """The columns that it can name."""
        tables = {"node column": data.node_columns, "people column": data.people_columns}
        return (tables | {"edge column": data.edge_columns}).get(self.names or "", {})


@dataclass(frozen=True, kw_only=True)
class Words:
    """What a kind of problem calls things. All of it is plain text."""

    question: str
    pick: str
    picks_heading: str
    """Before the list of picks; `{name}` stands for a setting's value."""
    group: str = "group"
    measure: str
    meaning: str
    total: str
    format: str
    """Of a value, for Python and Plotly alike."""
    headline: Callable[[Result, Mapping[str, Any]], str]
    """The answer in one sentence, from a result and the problem's settings."""
    element: str = "node"
    """What can be picked."""
    usual: str = "best-connected"
    usual_picks: str = "the best-connected nodes"
    """What the algorithm `degree` picks: as a heading, and in a sentence."""
    cutoff: float | None = None
    """If set, users see a value as the distance (1 − value) · cutoff, and lower is better."""
    unit: str = ""
    """Of that distance."""

    @property
    def shares(self) -> bool:
        """Whether a value is a share of a group's members."""
        return self.format.endswith("%")

    def shown(self, value: Any) -> Any:
        """A value, or an array of them, as the number that users see."""
        return value if self.cutoff is None else abs(1 - value) * self.cutoff

    def meant(self, shown: float) -> float:
        """The inverse of `shown`. A distance beyond the cutoff is the least value above 0."""
        return shown if self.cutoff is None else max(1 - shown / self.cutoff, sys.float_info.min)

    def value(self, number: float) -> str:
        return f"{self.shown(number):{self.format}} {self.unit}".rstrip()

    def verb(self, old: float, new: float) -> str:
        """How what users see changes with the value."""
        return "rises" if self.shown(new) > self.shown(old) else "falls"

    def change(self, result: Result, from_nothing: bool) -> str:
        """Such as "the worst-off group's closeness rises from 0.2 to 0.3"."""
        whose = "the worst-off group's" if len(result.values) > 1 else "everyone's"
        least = min(result.before, key=result.before.__getitem__)
        before, after = self.value(result.before[least]), self.value(result.objective)
        if self.value(result.before[result.bottleneck]) != before:
            before += f" (in {quoted(least)})"
        moves = f"{self.verb(result.before[least], result.objective)} from {before} to"
        verb = "is" if from_nothing else "stays at" if before == after else moves
        return f"{whose} {self.measure[0].lower()}{self.measure[1:]} {verb} {after}"

    def reworded(self, text: str) -> str:
        """One of the library's texts about groups, in this kind's word for them."""
        return text.replace("group", self.group)


@dataclass(frozen=True)
class Level:
    """The control that asks which value every group should have. A share is in percent."""

    label: str
    span: Span
    usual: float


@dataclass(frozen=True, kw_only=True)
class NodeMeasure:
    """What picks do for each single node."""

    method: str
    """Of the problem's class: it takes the ids of the picks, and gives a number for each node."""
    label: str
    text: Callable[[float], str]
    unreached: float
    """The number of a node that gets nothing."""
    lack: str
    """What such nodes have, as in "3 still have no path"."""
    needs_picks: bool = False
    """Whether every node is unreached until there are picks."""


@dataclass(frozen=True, kw_only=True)
class Distance:
    """What maps, tables and graph files need of a kind whose `NodeMeasure` is a distance."""

    column: str | None = None
    """The edge column that it adds up. Without one it counts hops."""
    reach: float | None = None
    """The distance up to which people count as served, if there is one."""
    new_edge: float = 0.0
    """The length of the edge that joins a pick to a target. With 0 there is no such edge."""

    @property
    def unit(self) -> str:
        return self.column or "hops"


@dataclass(frozen=True, kw_only=True)
class Kind:
    """A kind of problem."""

    name: str
    problem: str
    """The public class, by its name in the module `problem` of the kind's package."""
    data: str = "network"
    """The `noun` of the `Dataset` that it is posed on."""
    words: Words
    level: Level
    settings: tuple[Setting, ...] = ()
    panel: str = "Model"
    """What a page calls the settings that are neither advanced nor a node."""
    adapted: Callable[[Kind, Mapping[str, Any]], Kind] | None = None
    """The kind with the words that suit the values of its settings."""
    facts: Callable[[Mapping[str, Any], Any], dict[str, Any]] | None = None
    """What those words need to know of the data, such as its unit. It joins the settings."""
    node_measure: NodeMeasure | None = None
    distance: Distance | None = None
    counts_targets: bool = True
    """Whether the people at the targets are members of their groups."""
    sampled: bool = False
    """Whether its values are estimates from random samples."""
    graded: bool = False
    """Whether a pick mostly serves an item by degrees, and not all or nothing."""
    budget: int = 20
    """What a page starts with."""
    warm_ups: tuple[Mapping[str, Any], ...] = ({},)
    """Settings that between them run all of its kernels."""

    def with_setting(self, new: Setting) -> Kind:
        """With this in place of the setting of the same name."""
        return replace(
            self, settings=tuple(new if s.name == new.name else s for s in self.settings)
        )


def unit_of(column: str) -> tuple[str, str]:
    """A column of lengths as the unit after a number, or else as a remark. The other is empty."""
    plain = not column or column.lower() in _UNITS
    return (column, "") if plain else ("", f" (in {quoted(column)})")


COLOR = Setting(
    name="color",
    label="Groups",
    help="The column of the groups. Name several to be fair by each.",
    metavar="COLUMN",
    phrase=lambda names: f"groups by {' and '.join(map(quoted, names))}" if names else "one group",
    default=(),
    names="people column",
    several=True,
)
POPULATIONS = Setting(
    name="populations",
    label="Populations",
    help="Columns that count the people of each group. They take the place of the groups.",
    metavar="COLUMN",
    phrase=lambda names: f"populations {', '.join(map(quoted, names))}" if names else "",
    default=(),
    names="people column",
    several=True,
    advanced=True,
)
WEIGHT = Setting(
    name="weight",
    label="People at a node",
    help="The column with the number of people that each row stands for.",
    metavar="COLUMN",
    phrase=lambda name: f"people from {quoted(name)}" if name else "",
    names="people column",
    unset="One each",
    advanced=True,
)
