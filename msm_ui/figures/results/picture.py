"""Picks on the drawing of their network, with what they do for each node."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from msm_core import Layers
from msm_core.analysis.record import RunRecord
from msm_core.data.dataset import Dataset
from msm_core.data.region import Region
from msm_core.problems.groups import groups_of
from msm_core.problems.numbers import SLACK
from msm_core.problems.siting.problem import open_sites
from msm_core.problems.spec import ProblemSpec
from msm_core.runtime.text import shorten
from msm_ui.figures import palette, text
from msm_ui.figures.drawing.figure import (
    MOST_MARKERS,
    PLAIN,
    Drawing,
    Links,
    Mark,
    Scale,
    Shading,
)
from msm_ui.figures.drawing.region_map import drawn
from msm_ui.figures.results.charts import SIDES
from msm_ui.session import problems
from msm_ui.session.caching import node_index

MOST_NUMBERED = 100
"""More numbered discs would hide the network, so more picks are drawn as dots."""
MOST_LARGE = 30
"""More open sites get small marks, which leave the map in view."""
FULL_SHADE = 0.95
"""The quantile from which a color is full, so that a few extreme nodes do not pale the rest."""


@dataclass(frozen=True)
class Picture:
    """What to draw of a selection. It serves every kind of problem, on pages and in the report."""

    data: Dataset
    spec: ProblemSpec
    """With the defaults that depend on the network filled in."""
    selected: Sequence[str]
    scaled_to: Sequence[str] = ()
    """The picks that set the color bar, so that pictures can share one."""
    view: str = ""
    """A key of `views`, by default the first."""
    pick: str | None = None
    """The pick that is marked, with whom it serves."""
    group: str | None = None
    """The group that is marked, or the layer that is drawn."""
    color: str | None = None
    """The algorithm's, for what is reached or covered. Then no color stands for a group."""
    muted: Sequence[str] = ()
    """Picks that recede."""

    def look(self) -> dict[str, Any]:
        """The keywords of `network_figure`."""
        look: dict[str, Any] = {"colors": self.spec.color}
        look |= {"marks": self._marks(), "shading": self._shading()}
        look |= {"hover": self._hover(), "around": places(self.data, self.scaled_to)}
        return look | {"links": self._links(self.data) if isinstance(self.data, Layers) else []}

    def _marks(self) -> list[Mark]:
        color, noun = palette.ACCENT, self.spec.declared.words.pick
        hub = next(iter(places(self.data, [self.spec.target])), None)
        numbers = {pick: at for at, pick in enumerate(self.selected, 1) if pick not in self.muted}
        few = len(numbers) <= MOST_NUMBERED and not self.color
        shared = places(self.data, self.muted)
        marks = [] if self.color else _candidates(self.data)
        targets = target_marks(self.data, self.spec, self.color and palette.NEUTRAL)
        marks += (
            targets * self._on_map
        )  # Open sites can be many, so there they lie under the picks.
        marks += [
            Mark("In both", shared, "circle-open", palette.NEUTRAL, 12, hub, False),
            Mark(
                "Only here"
                if self.color
                else "Picks"
                if noun == "node"
                else f"{noun.capitalize()}s",
                places(self.data, numbers),
                "circle",
                color,
                size=19 if few else 11,
                linked_to=hub,
                named=not self.color,
                numbers=list(numbers.values()) if few else (),
            ),
        ]
        if self.pick:
            marks.append(Mark("", places(self.data, [self.pick]), color=color, size=34))
        return marks + targets * (not self._on_map)

    @property
    def _on_map(self) -> bool:
        return isinstance(self.data, Region)

    @property
    def _unit(self) -> str:
        distance = self.spec.declared.distance
        return (
            self.data.unit if isinstance(self.data, Region) else distance.unit if distance else ""
        )

    def _values(self, picks: Sequence[str]) -> np.ndarray:
        return problems.node_values(self.data, self.spec, picks)

    @cached_property
    def _after(self) -> np.ndarray:
        """With a marked pick, a node keeps only what it gets from that pick."""
        if self.pick is None:
            return self._values(self.selected)
        alone = self._values([self.pick])
        if self.spec.declared.distance is None:
            return alone
        nearest = alone <= self._values(self.selected) * (1 + SLACK)
        return np.where(nearest, alone, self._values([]))

    def _shading(self) -> Shading | None:
        kind, spec = self.spec.declared, self.spec
        if kind.node_measure is None:
            return PLAIN
        if not self.scaled_to and (kind.node_measure.needs_picks or not self._on_map):
            return None
        values, scale = self._shades()
        groups = groups_of(self.data.people, spec.color, None, spec.weight, spec.populations)
        counted = groups.total_weights > 0
        if chosen := self.group in groups.names:
            counted = np.array([name == self.group for name in (*groups.names, None)])
        people = groups.membership() @ counted
        marked = people > 0 if chosen else None
        if self.pick is not None:
            served = self._served()
            marked = served if marked is None else marked & served
        by_group = spec.color and (self.view == "groups" or not self._on_map)
        # The accent stands for what the picks give, so how far a place still is gets another color.
        far = self._on_map and (self.view or next(iter(views(spec)))) in ("before", "after")
        color = palette.NEUTRAL if self.color or far else None if by_group else palette.ACCENT
        return Shading(
            values, scale, color, people if spec.weight or spec.populations else None, marked
        )

    def _served(self) -> np.ndarray:
        if (distance := self.spec.declared.distance) is None:
            return self._after > 0
        reach = np.inf if distance.reach is None else distance.reach * (1 + SLACK)
        return (self._after < self._values([])) & (self._after <= reach)

    def _shades(self) -> tuple[np.ndarray, Any]:
        kind, before, whole = self.spec.declared, self._values([]), self._values(self.scaled_to)
        assert kind.node_measure is not None
        if self.view == "groups":
            return before, None
        if (distance := kind.distance) is None:
            others = np.delete(whole, places(self.data, self.scaled_to))
            return self._after, Scale(kind.node_measure.label, _full(others), ".2~%")
        if (view := self.view or next(iter(views(self.spec)))) != "gain":
            most = _full(whole if kind.node_measure.needs_picks else before)
            values = self._after if view == "after" else before
            return values, Scale(f"Distance ({self._unit})", most)
        if distance.reach is None:
            scale = Scale(f"Nearer by ({self._unit})", _full(_nearer(before, whole)))
            return _nearer(before, self._after), scale
        inside = np.array([before, self._after]) <= distance.reach * (1 + SLACK)
        return inside.sum(axis=0), {
            "Out of reach": (palette.NEUTRAL, "circle", 0.3),
            "Newly within reach": (self.color or palette.ACCENT, "circle", 0.7),
            "Within reach before": (palette.NEUTRAL, "square", 0.95),
        }

    def _links(self, layers: Layers) -> list[Links]:
        """All layers together are a tangle, so one is drawn, with its covered edges apart."""
        layer = layers.names.index(self.group) if self.group else 0
        pairs = np.column_stack([layers.sources, layers.targets])[layers.layer == layer]
        picks = places(layers, [self.pick] if self.pick else self.selected)
        covered, name = np.isin(pairs, picks).any(axis=1), shorten(layers.names[layer], 20)
        strength, color = (
            min(1.0, 12 / np.sqrt(len(pairs) + 1)),
            self.color or palette.COLORS[0],
        )
        return [
            Links(
                f"Other edges of layer {name}",
                pairs[~covered],
                palette.NEUTRAL,
                0.45 * strength,
                1.0,
            ),
            Links("Covered", pairs[covered], color, 0.9 * strength, 1.4),
        ]

    def _hover(self) -> Callable[[int], str] | None:
        kind, measure = self.spec.declared, self.spec.declared.node_measure
        if measure is None or (measure.needs_picks and not self.selected):
            return None
        label, say = measure.label, cache(measure.text)
        if kind.distance and not label.lower().startswith(self._unit):
            label = text.plotly(f"{label} ({self._unit})")
        before, after = self._values([]).tolist(), self._values(self.selected).tolist()
        if measure.needs_picks or not self.selected:
            return lambda node: f"{label}: {'about ' * kind.sampled}{say(after[node])}"
        return lambda node: f"{label}: {say(before[node])} before, {say(after[node])} after"


def _nearer(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Infinite for a node that had no path and now has one."""
    return np.subtract(before, after, out=np.zeros(len(before)), where=after < before)


def _full(values: np.ndarray) -> float:
    counted = values[np.isfinite(values) & (values > 0)]
    return float(np.quantile(counted, FULL_SHADE)) if len(counted) else 1.0


def views(spec: ProblemSpec) -> dict[str, str]:
    """The ways to shade the nodes, with their labels."""
    kind = spec.declared
    if kind.node_measure is None:
        return {}
    found = {"gain": kind.node_measure.label}
    if kind.distance is not None:
        gain = "How much nearer" if kind.distance.reach is None else "Who is within reach"
        found = {"gain": gain, "after": "Distance after"}
        found |= {} if kind.node_measure.needs_picks else {"before": "Distance before"}
        if kind.data == Region.noun and kind.distance.reach is None:
            del found["gain"]
            found |= {} if kind.node_measure.needs_picks else {"gain": gain}
    return found | ({"groups": "Nothing: groups only"} if spec.color else {})


def key(data: Dataset, spec: ProblemSpec) -> str:
    """How to read the nodes' colors and sizes."""
    if isinstance(data, Region):
        if not (spec.weight or spec.populations) or data.place_points is None:
            return ""
        dots = data.outlines is None
        return "Larger dots have more people." if dots else "Areas with no people are faint."
    distance = spec.declared.distance
    by_group = spec.color and (distance is None or distance.reach is None)
    hue = "A node has the color of its group's bar. " if by_group else ""
    size = "people" if spec.weight or spec.populations else "edges"
    return f"{hue}Larger nodes have more {size}."


def run_figure(run: RunRecord) -> Drawing | None:
    """The picture that a run's page starts with."""
    picks, layer = run.result.selected, None if run.groups else run.result.bottleneck
    look = Picture(run.data, run.solved, picks, picks, group=layer).look()
    return drawn(run.data, name_column=run.origin.name_column, height=440, **look)


def places(data: Dataset, ids: Iterable[str | None]) -> list[int]:
    """The indices of those ids that the network has."""
    index = node_index(data)
    return [index[each] for each in ids if each in index]


def target_noun(spec: ProblemSpec) -> str:
    """Such as "target" or "open site"."""
    return next((each.label.lower() for each in spec.declared.settings if each.some), "")


def target_marks(data: Dataset, spec: ProblemSpec, color: str | None = None) -> list[Mark]:
    """The targets, or a region's open sites."""
    if isinstance(data, Region):
        sites = open_sites(data, spec.values["existing"])
        size = 11 if len(sites) <= MOST_LARGE and not color else 5
        return [Mark("Open already", sites, "square", palette.INK, size, named=False)]
    nodes = places(data, spec.targets)
    label = target_noun(spec).capitalize() + "s" * (len(nodes) > 1)
    return (
        [Mark(label, nodes, "star", color or palette.ACCENT, 24, named=not color)] if nodes else []
    )


def _candidates(data: Dataset) -> list[Mark]:
    """A region's sites, unless they are its places or would hide them."""
    if not isinstance(data, Region) or data.sites is data.places or len(data.ids) > MOST_MARKERS:
        return []
    size = 7 if len(data.ids) <= 10 * MOST_LARGE else 4
    return [Mark("Candidates", range(len(data.ids)), "circle", palette.NEUTRAL, size, named=False)]


def pair_marks(run: RunRecord, other: list[str], names: tuple[str, str]) -> list[Mark]:
    """The run's picks, and other picks in the same network."""
    return [
        Mark(names[0], run.picks, color=SIDES[0], size=18, named=False),
        Mark(names[1], places(run.data, other), "square-open", SIDES[1], 23, named=False),
        *target_marks(run.data, run.solved),
    ]
