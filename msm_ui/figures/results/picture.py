"""A run on the drawing of its network."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from msm_core import Layers
from msm_core.analysis.record import RunRecord
from msm_core.data.dataset import Dataset
from msm_core.problems.centrality.metrics import SLACK
from msm_core.problems.spec import ProblemSpec
from msm_ui.figures import palette
from msm_ui.figures.drawing.figure import Drawing, Links, Mark, Shading, network_figure
from msm_ui.figures.drawing.scene import map_places
from msm_ui.figures.results.charts import SIDES
from msm_ui.session import problems
from msm_ui.session.caching import node_index

_REACH = {
    "Out of reach": palette.NEUTRAL,
    "Newly within reach": palette.COLORS[2],
    "Within reach before": palette.COLORS[4],
}


def run_figure(run: RunRecord) -> Drawing:
    """The network with the run's target and picks."""
    tips = hover(run.data, run.spec, run.result.selected)
    marks, names, view = run_marks(run), run.origin.name_column, next(iter(map_views(run)), None)
    shades = None if view is None else shading(run, view)
    return network_figure(run.data, run.spec.color, marks, tips, name_column=names, shading=shades)


def map_views(run: RunRecord) -> dict[str, str]:
    """The ways to color a map of distances, with their labels; none if the run has no such map."""
    distance = run.spec.declared.distance
    if distance is None or map_places(run.data.as_network()) is None:
        return {}
    reach = {} if distance.reach is None else {"reach": "Reach"}
    before = {"before": "Distance before"} if run.targets else {}
    return reach | {"after": "Distance after"} | before


def shading(run: RunRecord, view: str) -> Shading:
    """Who is within reach, or each node's distance, on one scale before and after."""
    distance = run.spec.declared.distance
    assert distance is not None
    assert run.groups is not None
    ends = [problems.node_values(run.data, run.spec, picks) for picks in ([], run.result.selected)]
    people = run.groups.membership() @ (run.groups.total_weights > 0)
    if view == "reach" and distance.reach is not None:
        inside = np.array(ends) <= distance.reach * (1 + SLACK)
        return Shading(inside.sum(axis=0), people, _REACH)
    widest = ends[0 if run.targets else 1]
    most = float(np.quantile(np.append(widest[np.isfinite(widest)], 0), 0.98)) or 1.0
    return Shading(ends[view == "after"], people, (f"Distance ({distance.unit})", most))


def places(data: Dataset, ids: Iterable[str | None]) -> list[int]:
    """The indices of those ids that the network has."""
    index = node_index(data)
    return [index[each] for each in ids if each in index]


def target_marks(data: Dataset, targets: list[str]) -> list[Mark]:
    nodes = places(data, targets)
    return [Mark("Targets" if nodes[1:] else "Target", nodes, "star", size=24)] if nodes else []


def run_marks(run: RunRecord) -> list[Mark]:
    pick = run.spec.declared.words.pick
    name = "Picks" if pick == "node" else f"{pick.capitalize()}s"
    hub = next(iter(places(run.data, [run.solved.target])), None)
    return [Mark(name, run.picks, linked_to=hub), *target_marks(run.data, run.targets)]


def pair_marks(run: RunRecord, other: list[str], names: tuple[str, str]) -> list[Mark]:
    """The run's picks, and other picks in the same network."""
    return [
        Mark(names[0], run.picks, color=SIDES[0], size=18, named=False),
        Mark(names[1], places(run.data, other), "square-open", SIDES[1], 23, named=False),
        *target_marks(run.data, run.targets),
    ]


def layer_links(layers: Layers, name: str, picks: Sequence[int] | np.ndarray) -> list[Links]:
    """The edges of one layer, those that the picks cover apart from the rest."""
    inside = layers.layer == layers.names.index(name)
    pairs = np.column_stack([layers.sources[inside], layers.targets[inside]])
    covered = np.isin(pairs, picks).any(axis=1)
    strength = min(1.0, 12 / np.sqrt(len(pairs) + 1))
    return [
        Links("Not covered", pairs[~covered], palette.faded(palette.NEUTRAL, 0.6 * strength), 1.0),
        Links("Covered", pairs[covered], palette.faded(palette.ACCENT, 0.7 * strength), 1.4),
    ]


def hover(data: Dataset, spec: ProblemSpec, selected: list[str]) -> Callable[[int], str] | None:
    """What these picks change for a node."""
    measure = spec.declared.node_measure
    if measure is None or (measure.needs_picks and not selected):
        return None
    label, say = measure.label, measure.text
    before, after = (problems.node_values(data, spec, picks) for picks in ([], selected))
    if not selected:
        return lambda node: f"{label}: {say(after[node])}"
    return lambda node: f"{label}: {say(before[node])} before, {say(after[node])} after"
