"""What stays of a visitor's choices when their data is replaced, and a list of what cannot."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from msm_core import InputError, Network
from msm_core.data.colorings import suggested_colors
from msm_core.data.colorings.columns import suggested_populations
from msm_core.data.dataset import Dataset
from msm_core.data.fingerprints import graph_key
from msm_core.data.region import Region
from msm_core.exports.sentences import listed
from msm_core.problems.declarations import COLOR, POPULATIONS, Chooser, Setting
from msm_core.problems.groups import groups_of
from msm_core.problems.registry import KINDS
from msm_core.runtime.text import count, quoted
from msm_core.workspace import Workspace
from msm_ui.session import owners
from msm_ui.session.caching import node_index

COLUMN = "column:"
"""Before the name of a column, in the stored value of a setting's chooser."""
MOST_NAMED = 5
"""The nodes or values that one line of the list names, so that it stays one line."""
POPULATED = [n for n, k in KINDS.items() if POPULATIONS in k.settings and k.data == Network.noun]
"""The pages on which a network's groups can be counts of people."""
_NODE_LISTS = {
    "more_targets": "More targets",
    "forced": "Forced nodes",
    "barred": "Barred nodes",
    "plan": "My own plan",
}
_BY_COLUMN = {"eligible": "Allowed values of", "quotas": "Quotas by"}


def chooser(setting: Setting) -> Chooser:
    """The control that stores whether this setting is a number, a choice or a column."""
    if setting.number is None:
        return Chooser(setting.name, setting.label)
    return setting.chooser or Chooser(f"{setting.name}.way", f"{setting.label} from")


def columns(old: Workspace, work: Workspace) -> list[str]:
    """Gives a corrected network the name, made columns and groups of the old. Lists the losses."""
    lost = list(_made_columns(old, work))
    names = old.origin.name_column
    if names and names not in work.network.node_columns:
        lost.append(f"Names from {quoted(names)}")
        names = None
    work.origin = replace(work.origin, title=old.origin.title, name_column=names)

    kept = tuple(name for name in old.colors if _can_group(work.network, name))
    if kept or (not old.colors and suggested_colors(old.network)):
        work.colors = kept
    if gone := [name for name in old.colors if name not in kept]:
        now = f". They are now by {_named(work.colors)}" if work.colors else ""
        lost.append(f"Groups by {_named(gone)}{now}")
    return lost


def guess_populations(old: Workspace, work: Workspace, corrected: bool) -> None:
    """Makes new count columns the pages' groups, unless a correction has kept the groups."""
    if corrected and (suggested_populations(old.network) or set(old.colors) & set(work.colors)):
        return
    if counts := suggested_populations(work.network):
        for page in POPULATED:
            name = f"{page}.{POPULATIONS.name}"
            work.settings[name] = work.settings.get(name) or list(counts)


def drop_unfit(old: Workspace, work: Workspace, corrected: bool) -> list[str]:
    """Drops the pages' choices that the new data lacks, and lists them with their pages.

    Unless it is the old data `corrected`, an equal id or column name is mere chance.
    """
    pages = defaultdict(list)
    for page, before, data in _replaced(old, work):
        lost = list(_drop_unfit(work.settings, page, data if corrected else None))
        if isinstance(data, Region) and not (
            corrected and getattr(before, "unit", "") == data.unit
        ):
            lost += _drop_distances(work.settings, page)
        for line in lost:
            pages[line].append(owners.route(page).title())
    return [f"{line} (on {listed(names)})" for line, names in pages.items()]


def leave_results(old: Workspace, work: Workspace, corrected: bool) -> None:
    """Takes the results on the old data off the pages. They stay among the earlier ones."""
    work.settings.pop("compare.shown", None)
    for page, before, data in _replaced(old, work):
        if graph_key(data) != graph_key(before):
            _forget_runs(work.settings, page)
            if corrected:
                _keep_default_nodes(work, page, before, data)


def drop_stale(work: Workspace) -> None:
    """A stored workspace can mark a page's choices as being about a network that it replaced."""
    for page in owners.DATA:
        data, mark = _data_of(page, work), work.settings.pop(f"{page}.graph", None)
        if data is not None and mark not in (None, graph_key(data)):
            list(_drop_unfit(work.settings, page, None))
            _forget_runs(work.settings, page)


def _made_columns(old: Workspace, work: Workspace) -> Iterator[str]:
    """Carries them over by id, and yields what is amiss with them."""
    given, earlier = work.network.node_columns, old.network.node_columns
    places = pd.Index(old.network.ids).get_indexer(work.network.ids)
    made = [name for name in old.origin.made_columns if name in earlier and name not in given]
    for name in (name for name in old.origin.made_columns if name in given):
        yield f"Your column {quoted(name)}: the file now has one of that name"
    if not made:
        return
    for name in made:
        work.set_column(name, earlier[name].take(places, allow_fill=True))
    if new := int((places < 0).sum()):
        yield f"{_named(made)}, made here: no value for {count(new, 'new node')}"
    now = pd.DataFrame(given, range(len(places)))[places >= 0]
    then = pd.DataFrame(earlier).iloc[places[places >= 0]]
    now, then = (each.reset_index(drop=True).astype(object) for each in (now, then))
    if changed := [name for name in now if name in then and not now[name].equals(then[name])]:
        yield f"{_named(made)}, made here: not updated for the changes in {_named(changed)}"


def _data_of(page: str, work: Workspace) -> Dataset | None:
    return work.data(owners.DATA[page])[0]


def _declared(page: str) -> dict[str, Setting]:
    """The settings of the problems on this page's kind of data."""
    kinds = (kind for kind in KINDS.values() if kind.data == owners.DATA[page])
    shared = COLOR if owners.DATA[page] == Network.noun else None  # The workspace holds those.
    return {each.name: each for kind in kinds for each in kind.settings if each is not shared}


def _replaced(old: Workspace, work: Workspace) -> Iterator[tuple[str, Dataset, Dataset]]:
    """Each page whose data has changed, with the old data and the new."""
    for page in owners.DATA:
        before, data = _data_of(page, old), _data_of(page, work)
        if before is not None and data is not None and data is not before:
            yield page, before, data


def _forget_runs(stored: dict[str, Any], page: str) -> None:
    for name in ("run", "plan_run", "other_run"):
        stored.pop(f"{page}.{name}", None)


def _keep_default_nodes(work: Workspace, page: str, before: Dataset, data: Dataset) -> None:
    """A default target depends on the edges. One that a run has used does not move with them."""
    used = {node for run in work.runs if run.spec.kind == page for node in run.spec.named("node")}
    for setting in KINDS[page].settings if used else ():
        if setting.suited and (node := setting.suited(before)) in used & node_index(data).keys():
            work.settings.setdefault(f"{page}.{setting.name}.default", node)


def _drop_unfit(stored: dict[str, Any], page: str, data: Dataset | None) -> Iterator[str]:
    """Yields each loss in words. Without `data`, all that names a node or a column goes."""
    given = [name for name in _declared(page) if stored.get(f"{page}.{name}")]
    yield from _drop_unknown_names(stored, page, data)
    dropped = [name for name in given if f"{page}.{name}" not in stored]
    for name, setting in _declared(page).items():
        key = f"{page}.{name}"
        if setting.some and name in dropped and (more := stored.get(f"{page}.more_targets")):
            stored[key], stored[f"{page}.more_targets"] = more[0], more[1:]
        if data is None:
            stored.pop(f"{key}.default", None)
        if setting.unit_from and (data is None or setting.unit_from in dropped):
            stored.pop(f"{page}.level", None)
            if (value := stored.get(key)) != 0 or data is None:
                stored.pop(key, None)
                if isinstance(value, int | float) and value != setting.default:
                    yield f"{setting.label}: {value:g}"
    for name, label in _BY_COLUMN.items():
        if isinstance(limits := stored.get(f"{page}.{name}"), dict):
            yield from _drop_unknown_values(limits, label, data)
        if data is None:
            stored.pop(f"{page}.{name}", None)


def _drop_distances(stored: dict[str, Any], page: str) -> Iterator[str]:
    """A region's numbers are in its unit."""
    stored.pop(f"{page}.level.distance", None)
    for name, setting in _declared(page).items():
        if setting.number and setting.number.holds(value := stored.pop(f"{page}.{name}", None)):
            yield f"{setting.label}: {value:g}"


def _drop_unknown_names(stored: dict[str, Any], page: str, data: Dataset | None) -> Iterator[str]:
    nodes: Container[str] = () if data is None else node_index(data)
    references = [(name, label, nodes, "") for name, label in _NODE_LISTS.items()]
    for each in (each for each in _declared(page).values() if each.names):
        how, prefix = chooser(each), "" if each.several or each.names == "node" else COLUMN
        known = nodes if data is None or each.names == "node" else each.columns(data)
        references.append((how.name, how.label, known, prefix))
    for name, label, known, prefix in references:
        value = stored.get(key := f"{page}.{name}")
        given = [v for v in (value if isinstance(value, list) else [value]) if isinstance(v, str)]
        texts = [each.removeprefix(prefix) for each in given if each and each.startswith(prefix)]
        if gone := [each for each in texts if each not in known]:
            yield f"{label}: {_named(gone)}"
        if data is not None and isinstance(value, list):
            stored[key] = [each for each in texts if each in known]
        elif gone or (data is None and name in (*_declared(page), *_NODE_LISTS)):
            stored.pop(key, None)  # So that a sample's own suggestion counts.


def _drop_unknown_values(limits: dict[str, Any], label: str, data: Dataset | None) -> Iterator[str]:
    for column, given in list(limits.items()):
        if data is None or column not in data.node_columns:
            del limits[column]
            yield f"{label} {quoted(column)}"
        elif isinstance(given, list | dict):
            present = set(data.column(column).remove_unused_categories().categories)
            left = [each for each in given if not isinstance(each, str) or each in present]
            if gone := [each for each in given if isinstance(each, str) and each not in present]:
                limits[column] = {v: given[v] for v in left} if isinstance(given, dict) else left
                if not left:
                    del limits[column]
                rest = "" if left else ", so that limit is gone"
                yield f"{label} {quoted(column)}: {_named(gone)}{rest}"


def _can_group(network: Network, name: str) -> bool:
    try:
        return name in network.node_columns and bool(groups_of(network, [name]))
    except InputError:
        return False


def _named(names: Sequence[str]) -> str:
    rest = len(names) - MOST_NAMED
    return listed([*map(quoted, names[:MOST_NAMED]), *[f"{rest:,} more"] * (rest > 0)])
