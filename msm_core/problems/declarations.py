"""How a kind of problem declares its settings and its words.

Flags, controls, stored forms, cache keys and exported commands are all built from these.
Declarations import nothing heavy, since `msm --help` reads them.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from msm_core.text import quoted

if TYPE_CHECKING:
    from msm_core.network.network import Network
    from msm_core.result import Result

MOST_SEED = 2**32 - 1


@dataclass(frozen=True)
class Span:
    """The numbers that a control offers. They are whole if `least` is an int."""

    least: float
    most: float
    step: float | None = None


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
    names: Literal["node", "node column", "edge column"] | None = None
    """What any other text stands for."""
    several: bool = False
    """Whether the value is a tuple of names."""
    suited: Callable[[Network], Any] | None = None
    """What None stands for on a network."""
    advanced: bool = False
    """Whether a first answer can do without it."""
    keyword: str | None = None
    """The class's keyword, where it is not `name`."""

    @property
    def type(self) -> Any:
        """The annotation that a stored value must fit."""
        if self.several:
            return tuple[str, ...]
        kind: Any = type(self.number.least) if self.number else str
        kind = kind | str if self.choices or self.names else kind
        return kind | None if self.default is None else kind

    def named(self, value: Any) -> list[str]:
        """The nodes or columns that a value refers to."""
        texts = (each for each in (value if self.several else [value]) if isinstance(each, str))
        return [each for each in texts if self.names and each not in self.choices]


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

    def value(self, number: float) -> str:
        return format(number, self.format)


@dataclass(frozen=True, kw_only=True)
class Kind:
    """A kind of problem on a network, or on layers if it is `layered`."""

    name: str
    problem: str
    """The public class, by its name in `msm_core`."""
    words: Words
    settings: tuple[Setting, ...] = ()
    layered: bool = False
    budget: int = 20
    """What a page starts with."""
    warm_ups: tuple[Mapping[str, Any], ...] = ({},)
    """Settings that between them run all of its kernels."""


COLOR = Setting(
    name="color",
    label="Groups",
    help="The node column of the groups. Name several to be fair by each.",
    metavar="COLUMN",
    phrase=lambda names: f"groups by {' and '.join(map(quoted, names))}" if names else "one group",
    default=(),
    names="node column",
    several=True,
)
