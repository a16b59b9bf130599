"""The colors of groups and algorithms, for light and dark backgrounds alike."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msm_core import algorithms
from msm_core.data.dataset import Dataset

# After Okabe and Ito, moved until both themes show them, and until they differ from each other and
# from the two colors below with each of the three kinds of color blindness.
# No more hues than these can be told apart, so further groups differ in shape.
COLORS = ("#2681c1", "#de9a06", "#4ab178", "#c38bd4", "#71c8ff", "#d06d2b", "#dcc517", "#6b4ed3")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "triangle-down")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
NEUTRAL = "#838f9d"
"""For nodes in no group, and whatever else should recede."""
ACCENT = "#d52069"
"""For the target and the picks. No group has it."""
INK = "#1d2733"
"""For the open sites on a map. Their white outline shows them in the dark theme."""


class Style(NamedTuple):
    """A color, a Plotly marker symbol and a Plotly line dash."""

    color: str
    symbol: str
    dash: str


def style(number: int) -> Style:
    """The style of the group with this place among a column's values."""
    turn, place = divmod(number, len(COLORS))
    return Style(COLORS[place], SYMBOLS[turn % len(SYMBOLS)], DASHES[turn % len(DASHES)])


def group_styles(data: Dataset, columns: Sequence[str], names: Iterable[str]) -> dict[str, Style]:
    """The style of each named group. A value of these columns has the one that it is drawn in."""
    lists = names, data.group_names(columns)
    return {name: style(at) for listed in lists for at, name in enumerate(listed)}


def algorithm_style(name: str) -> Style:
    """An algorithm's style. The fairness-blind ones, and one's own plan, are gray."""
    fair = [each.name for each in algorithms().values() if each.fair]
    if name in fair:
        return style(fair.index(name))
    blind = [each.name for each in algorithms().values() if not each.fair]
    shape = blind.index(name) + 1 if name in blind else 0
    return style(len(COLORS) * shape)._replace(color=NEUTRAL)


def faded(color: str, opacity: float) -> str:
    """A palette color that lets the background through."""
    red, green, blue = bytes.fromhex(color[1:])
    return f"rgba({red},{green},{blue},{opacity:.3f})"
