"""What must hold between the pieces of an opened workspace. Kernels and pages rely on it."""

from inspect import signature

import numpy as np
import pandas as pd

from msm_core.analysis.record import RunRecord
from msm_core.data.dataset import Dataset
from msm_core.data.network import Network
from msm_core.result import Result
from msm_core.runtime.limits import check_colors
from msm_core.solvers.registry import algorithms
from msm_core.solving import solve
from msm_core.workspace.documents import Damaged
from msm_core.workspace.model import Workspace


def check_graph(graph: Network, layer: pd.Categorical | None) -> None:
    """The graph has nodes, and its edges are neither loops nor repeats within a layer."""
    tails, heads = graph.sources.astype(np.int64), graph.targets
    if not graph.ids or len(tails) != len(heads):
        raise Damaged("a network has no nodes, or an edge lacks an end")
    if layer is not None or not graph.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    keys = tails * len(graph.ids) + heads
    if layer is not None:
        check_colors(len(layer.categories), "The workspace's list of layers")
        if len(layer) != len(keys) or (layer.codes < 0).any():
            raise Damaged("an edge is in no layer")
        keys = keys * len(layer.categories) + layer.codes
    keys.sort()
    if (tails == heads).any() or (keys[1:] == keys[:-1]).any():
        raise Damaged("a network has a loop or a repeated edge")


def check_workspace(workspace: Workspace) -> None:
    """The colors and the runs refer only to columns and nodes that are there."""
    _check_colors(workspace.network, workspace.colors)
    if len({run.id for run in workspace.runs}) < len(workspace.runs):
        raise Damaged("two runs have the same id")
    if len({table.id for table in workspace.comparisons}) < len(workspace.comparisons):
        raise Damaged("two comparisons have the same id")
    known: dict[int, set[str]] = {}
    for run in workspace.runs:
        if id(run.data.ids) not in known:
            known[id(run.data.ids)] = set(run.data.ids)
        _check_run(run, known[id(run.data.ids)])


def _check_colors(data: Dataset, colors: tuple[str, ...]) -> None:
    if len(set(colors)) < len(colors) or any(name not in data.people_columns for name in colors):
        raise Damaged("a color column is missing or stands twice")


def _check_run(run: RunRecord, ids: set[str]) -> None:
    name = f"run {run.id[:20]!r}"
    _check_colors(run.data, run.spec.color)
    for setting in run.spec.declared.settings:
        known = ids if setting.names == "node" else setting.columns(run.data)
        if any(each not in known for each in setting.named(run.spec.values[setting.name])):
            raise Damaged(f"the {setting.name} of {name} is not in its network")
    found = run.findings
    lists: tuple[list, ...] = (
        (found.reaches, found.total_without, found.objective_without) if found else ()
    )
    if found and (found.stand_ins or found.objective_with):
        lists += (found.stand_ins, found.objective_with)
        if not ids.issuperset(filter(None, found.stand_ins)):
            raise Damaged(f"{name} names a node that is not in its network")
    if found and any(len(each) != 2 for each in found.distances.values()):
        raise Damaged(f"the distances of {name} are not pairs")
    if any(len(each) != len(run.result.selected) for each in lists):
        raise Damaged(f"the findings of {name} are not those of its picks")
    for result in filter(
        None, (run.result, run.blind, *([found.usual, *found.curve] if found else []))
    ):
        _check_options(result.options, name)
        if not all(map(is_quota, result.quotas.values())):
            raise Damaged(f"a quota of {name} is not a range")
        if not ids.issuperset(result.selected + result.forced + result.barred):
            raise Damaged(f"{name} names a node that is not in its network")
        if not _is_whole(result) or result.values.keys() != run.result.values.keys():
            raise Damaged(f"the values of {name} do not fit together")


def _check_options(options: dict[str, object], name: str) -> None:
    """An option that is not known here may be a later release's, and so can hold anything."""
    known = {option.name for each in algorithms().values() for option in each.options}
    for option, value in options.items():
        if option in signature(solve).parameters:
            raise Damaged(f"the option {option!r} of {name} is no option of an algorithm")
        if option in known and value is not None and type(value) not in (int, float):
            raise Damaged(f"the option {option!r} of {name} is not a number")


def is_quota(ranges: object) -> bool:
    """Whether it is a least and a most, or such a pair for each of some values."""
    return all(
        isinstance(pair, list) and len(pair) == 2 and all(isinstance(e, int | None) for e in pair)
        for pair in (ranges.values() if isinstance(ranges, dict) else [ranges])
    )


def _is_whole(result: Result) -> bool:
    groups, intervals = result.values.keys(), result.intervals
    return (
        result.bottleneck in groups
        and result.growth.keys() == groups
        and all(len(steps) == len(result.selected) + 1 for steps in result.growth.values())
        and (intervals is None or intervals.keys() == groups)
        and all(len(interval) == 2 for interval in (intervals or {}).values())
    )
