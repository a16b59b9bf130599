"""The colors of groups and algorithms, for light and dark backgrounds alike."""

from collections.abc import Sequence
from typing import NamedTuple

from msm_core import algorithms
from msm_core.data.dataset import Dataset

# After Okabe and Ito, with a lighter blue and a darker yellow so that both themes show them.
# No more hues than these can be told apart, so further groups differ in shape.
COLORS = ("#2a82c4", "#e69f00", "#009e73", "#cc79a7", "#6cc4ee", "#d55e00", "#c4bd3a", "#7a5fd0")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "triangle-down")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
NEUTRAL = "#8793a1"
"""For nodes in no group, and whatever else should recede."""
ACCENT = "#d6246e"
"""For the target and the picks. No group has it."""


class Style(NamedTuple):
    """A color, a Plotly marker symbol and a Plotly line dash."""

    color: str
    symbol: str
    dash: str


def style(number: int) -> Style:
    """The style of the group with this place among a column's values."""
    turn, place = divmod(number, len(COLORS))
    return Style(COLORS[place], SYMBOLS[turn % len(SYMBOLS)], DASHES[turn % len(DASHES)])


def group_styles(data: Dataset, columns: Sequence[str] = ()) -> dict[str, Style]:
    """Each group's style, under the name that results give it."""
    return {name: style(at) for at, name in enumerate(data.group_names(columns) or ["all"])}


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
