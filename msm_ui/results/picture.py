"""A run on the drawing of its network."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from msm_core import Layers, Network
from msm_core.problems.spec import ProblemSpec
from msm_core.record import RunRecord
from msm_ui import palette, problems
from msm_ui.caching import node_index
from msm_ui.drawing.figure import Drawing, Links, Mark, network_figure
from msm_ui.results.charts import SIDES


def run_figure(run: RunRecord) -> Drawing:
    """The network with the run's target and picks."""
    tips = hover(run.data, run.spec, run.result.selected)
    marks, names = run_marks(run), run.origin.name_column
    return network_figure(run.data, run.spec.color, marks, tips, name_column=names)


def places(data: Network | Layers, ids: Iterable[str | None]) -> list[int]:
    """The indices of those ids that the network has."""
    index = node_index(data)
    return [index[each] for each in ids if each in index]


def target_marks(data: Network | Layers, target: str | None) -> list[Mark]:
    return [Mark("Target", [node], "star", size=24) for node in places(data, [target])]


def run_marks(run: RunRecord) -> list[Mark]:
    name = "Picks" if run.spec.declared.layered else f"{run.spec.declared.words.pick.capitalize()}s"
    hub = next(iter(places(run.data, [run.target])), None)
    return [Mark(name, run.picks, linked_to=hub), *target_marks(run.data, run.target)]


def pair_marks(run: RunRecord, other: list[str], names: tuple[str, str]) -> list[Mark]:
    """The run's picks, and other picks in the same network."""
    return [
        Mark(names[0], run.picks, color=SIDES[0], size=18, named=False),
        Mark(names[1], places(run.data, other), "square-open", SIDES[1], 23, named=False),
        *target_marks(run.data, run.target),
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


def hover(
    data: Network | Layers, spec: ProblemSpec, selected: list[str]
) -> Callable[[int], str] | None:
    """What these picks change for a node."""
    measure = spec.declared.node_measure
    if measure is None or (measure.needs_picks and not selected):
        return None
    label, say = measure.label, measure.text
    before, after = (problems.node_values(data, spec, picks) for picks in ([], selected))
    if not selected:
        return lambda node: f"{label}: {say(after[node])}"
    return lambda node: f"{label}: {say(before[node])} before, {say(after[node])} after"
