"""A control for each setting that a kind of problem declares.

A page stores a setting under `{page}.{name}`. Where it can be a number or something else, that
key holds the number, and its chooser's key holds the way in which it is given.
"""

from typing import Any

import streamlit as st

from msm_core import InputError, Network
from msm_core.data import coordinates
from msm_core.data.dataset import Dataset
from msm_core.data.naming import free_name
from msm_core.data.region import Region
from msm_core.data.text_column import strings
from msm_core.data.values import are_numbers
from msm_core.problems.centrality import LINK_LENGTH
from msm_core.problems.declarations import COLOR, POPULATIONS, WEIGHT, Setting
from msm_core.problems.groups import groups_of
from msm_core.problems.registry import KINDS
from msm_core.problems.spec import ProblemSpec
from msm_core.readers.samples import REGION_SETTINGS, SAMPLES
from msm_core.runtime.text import quoted, shorten
from msm_ui import controls
from msm_ui.controls import elements, node_controls
from msm_ui.figures import text
from msm_ui.session import owners, state
from msm_ui.session.caching import node_index
from msm_ui.session.carry_over import COLUMN, POPULATED, chooser
from msm_ui.session.region_files import guessed_settings

SAMPLE_SITES = 4
"""The budget for the sample region, in which ten new sites would leave little to choose."""
_UNSET, _NUMBER = "", "same"
_GROUPS = (
    "The columns whose groups must not be left behind. If each group's people are counted in a "
    "column of their own, choose those: they are listed again, with “(people)”."
)


def grouping(kind: str, page: str, data: Dataset | None) -> ProblemSpec:
    """Draws the groups, which are the workspace's unless the page has populations.

    Another page than the kind's own starts from what is set there, and then keeps its own.
    """
    spec = ProblemSpec(kind)
    if COLOR in spec.declared.settings:
        for setting in (POPULATIONS, WEIGHT, COLOR):
            _start_from(kind, page, setting)
        if data and data.people_columns:
            groups("Groups", page, help=_GROUPS)
        counts = _populations(page)
        spec = spec.changed(color=() if counts else _colors(page), populations=counts)
    return spec


def model(spec: ProblemSpec, page: str, data: Dataset | None) -> ProblemSpec:
    """Draws the other settings that are not advanced."""
    kind = spec.kind
    hidden = [each for each in folded(kind) if page == kind or each.chooser is None]
    for setting in _held(spec, page).declared.settings:
        if setting is not COLOR and not setting.advanced:
            _start_from(kind, page, setting)
            if setting not in hidden:
                spec = spec.changed(**{setting.name: _control(setting, page, data)})
    if hidden:
        label = KINDS[kind].panel if hidden == folded(kind) else "Model"
        with st.popover(label, key=f"model:{page}"), st.container(width=320):
            spec = spec.changed(**{each.name: _control(each, page, data) for each in hidden})
            for setting in (each for each in spec.declared.settings if each.some):
                more = _more_targets(kind, page, setting, data) if data else []
                spec = spec.changed(**{setting.name: tuple(dict.fromkeys([*spec.targets, *more]))})
    return spec


def _held(spec: ProblemSpec, page: str) -> ProblemSpec:
    """With the numbers that the page's controls hold. They decide what the others are called."""
    for each in folded(spec.kind):
        _start_from(spec.kind, page, each)
        value = controls.stored(f"{page}.{each.name}", suggested(page, each.name, each.default))
        if each.number and each.number.holds(value):
            spec = spec.changed(**{each.name: value})
    return spec


def _more_targets(kind: str, page: str, first: Setting, data: Dataset) -> list[str]:
    name, settings = f"{page}.more_targets", state.workspace().settings
    start = settings.get(f"{kind}.more_targets", suggested(page, "more_targets", ()))
    settings.setdefault(name, list(start) if isinstance(start, list | tuple) else [])
    noun = first.label.lower()
    nodes = node_controls.several(f"More {noun}s", name, data, "The nearest one counts.")
    label = f"Or take as {noun}s all nodes with a value in"
    node_controls.by_value(label, name, data, f"{page}.{first.name}")
    return nodes


def folded(kind: str) -> list[Setting]:
    """The model's main settings. On a kind's own page they are a click away; a target is not.

    A region has so few that they all stand in the row.
    """
    main = (each for each in KINDS[kind].settings if each is not COLOR and not each.advanced)
    return [each for each in main if each.names != "node" and not _on_region(kind)]


def groups(label: str, page: str | None = None, **more: Any) -> None:
    """The choice of the node columns of the groups, for one page or else for all."""
    table, colors = _people(page), _colors(page)
    unfit = {*coordinates.columns(table), node_controls.names(table).column}
    columns = [c for c in table.node_columns if c in colors or c not in unfit]
    options, people = {name: name for name in columns}, dict[str, str]()
    counts = _populations(page) if page else shared_populations()
    for name in table.node_columns if page or counts else ():
        if name in counts or _may_count(table, name):
            option = free_name(f"{name} (people)", table.node_columns)
            options[option] = people[option] = name
    held = [option for name in counts for option in people if people[option] == name]
    held = held or list(colors)

    def take(chosen: list[str]) -> None:
        """The latest choice decides whether they are populations."""
        counted = (chosen or held or [""])[-1] in people
        columns = [options[each] for each in chosen if (each in people) == counted]
        try:
            if not counted:
                groups_of(table, columns)
            if (not counted or not columns) and _on_region(page):
                controls.store(f"{page}.color", columns)
            elif not counted or not columns:
                state.workspace().colors = tuple(columns)
            if page is None:
                share_populations(columns if counted else [])
            else:
                controls.store(f"{page}.populations", columns if counted else [])
        except InputError as error:
            st.session_state.colors_refusal = str(error)

    more |= {"options": list(options), "placeholder": "Choose a column", "wrap": True}
    controls.view(
        st.multiselect, label, "colors", held, take, default=held, select_all=False, **more
    )
    if refusal := st.session_state.pop("colors_refusal", None):
        elements.error(refusal)


def shared_populations() -> tuple[str, ...]:
    """The columns that count each group's people, if the pages of all problems use the same."""
    first, *others = map(_populations, POPULATED)
    return first if all(each == first for each in others) else ()


def share_populations(columns: list[str]) -> None:
    """Puts these columns in place of the `shared_populations`, on the pages that have those."""
    if old := shared_populations():
        for page in (page for page in (*POPULATED, "compare") if _populations(page) == old):
            controls.store(f"{page}.populations", list(columns))


def _on_region(page: str | None) -> bool:
    return owners.DATA.get(page or "") == Region.noun


def _people(page: str | None) -> Network:
    return state.region()[0].places if _on_region(page) else state.workspace().network


def _colors(page: str | None) -> tuple[str, ...]:
    return _columns(page, COLOR) if page and _on_region(page) else state.workspace().colors


def _populations(page: str) -> tuple[str, ...]:
    return _columns(page, POPULATIONS)


def _columns(page: str, setting: Setting) -> tuple[str, ...]:
    given = controls.stored(f"{page}.{setting.name}", suggested(page, setting.name, ()))
    columns = list(_people(page).node_columns)
    return tuple(c for c in given if c in columns) if isinstance(given, list | tuple) else ()


def _may_count(network: Network, name: str) -> bool:
    """Judged by a few values, since this is asked on every draw. The run checks them all."""
    return are_numbers(
        strings(map(str, network.column(name).categories[:50]))
    ) and name not in coordinates.columns(network)


def advanced(spec: ProblemSpec, page: str, data: Dataset | None) -> ProblemSpec:
    """Draws the advanced settings."""
    for setting in (each for each in spec.declared.settings if each.advanced):
        if setting is not POPULATIONS and not (setting is WEIGHT and spec.populations):
            spec = spec.changed(**{setting.name: _control(setting, page, data)})
    return spec


def restore(spec: ProblemSpec, page: str, data: Dataset) -> None:
    """Sets the page's controls to these settings."""
    for setting in (s for s in spec.declared.settings if s is not COLOR or _on_region(page)):
        value, name = spec.values[setting.name], f"{page}.{setting.name}"
        if setting.several:
            controls.store(name, list(value))
        elif setting.names == "node" and not setting.some:
            controls.store(name, spec.suited_to(data).values[setting.name])
        elif setting.names == "node":
            first, *more = setting.named(spec.suited_to(data).values[setting.name]) or [""]
            controls.store(name, first)
            controls.store(f"{page}.more_targets", more)
        else:
            if setting.choices or setting.names:
                controls.store(f"{page}.{chooser(setting).name}", _way(setting, value))
            if _way(setting, value) == _NUMBER:
                controls.store(name, value)


def suggested(page: str, name: str, default: Any) -> Any:
    """What a sample suggests for a setting, or what is guessed from a region's columns."""
    if _on_region(page):
        region, origin = state.region()
        sample = {"budget": SAMPLE_SITES, **REGION_SETTINGS}
        return (sample if origin.kind == "sample" else guessed_settings(region)).get(name, default)
    origin = state.workspace().origin
    return getattr(SAMPLES.get(origin.name), name, default) if origin.kind == "sample" else default


def _start_from(kind: str, page: str, setting: Setting) -> None:
    settings, names = state.workspace().settings, (setting.name, chooser(setting).name)
    if not any(f"{page}.{name}" in settings for name in names):
        for name in (name for name in names if f"{kind}.{name}" in settings):
            settings[f"{page}.{name}"] = settings[f"{kind}.{name}"]


def _control(setting: Setting, page: str, data: Dataset | None) -> Any:
    name, help = f"{page}.{setting.name}", text.markdown(setting.help)
    start = suggested(page, setting.name, setting.default)
    in_row = _on_region(page) and not setting.advanced
    if setting.names == "node":
        return setting.default if data is None else _nodes(setting, name, data, start, help)
    columns = [c for c in (setting.columns(data) if data else ()) if c not in setting.choices]
    if setting.several:
        return tuple(
            controls.choices(setting.label, name, columns, start, help=help, select_all=False)
        )
    if setting.choices or setting.names:
        how = chooser(setting)
        ways = {_NUMBER: how.number} if setting.number else {}
        ways |= {_UNSET: setting.unset} if setting.default is None and not setting.number else {}
        ways |= setting.choices
        ways |= {COLUMN + c: c if in_row else f"Column {quoted(c)}" for c in columns}
        key = f"{page}.{how.name}"
        width: Any = 140 if in_row else "stretch"
        way = controls.choice(how.label, key, ways, _way(setting, start), help=help, width=width)
        if way != _NUMBER:
            return way.removeprefix(COLUMN) or None
    assert setting.number is not None
    if setting is LINK_LENGTH and _new_sites(name, start):
        return 0.0
    unit = f" ({text.markdown(shorten(data.unit, 16))})" if isinstance(data, Region) else ""
    if setting.default is None and start is not None:  # A suggestion that can be emptied.
        state.workspace().settings.setdefault(name, start)
        start = None
    return controls.number(
        setting.label + unit,
        name,
        setting.number.least if isinstance(start, str) else start,
        setting.number,
        help=help,
        placeholder="None" if in_row else setting.unset,
        width=125 if in_row else "stretch" if setting.chooser is None or page in KINDS else 140,
    )


def _new_sites(name: str, start: float) -> bool:
    """The switch for new sites on a network, which are stored as new edges of length 0."""

    def take(on: bool) -> None:
        controls.store(name, 0.0 if on else LINK_LENGTH.default)

    held = controls.stored(name, start) == 0
    meaning = "Each pick is then a place of service itself, such as a clinic. It needs a reach."
    label = "Pick new sites, not edges"
    return controls.view(st.toggle, label, f"{name}:sites", held, take, value=held, help=meaning)


def _nodes(setting: Setting, name: str, data: Dataset, start: Any, help: str) -> Any:
    if setting.several:
        return tuple(node_controls.several(setting.label, name, data, help))
    if setting.suited and isinstance(kept := controls.stored(f"{name}.default"), str):
        start = kept  # The default from before a file was corrected.
    if start not in node_index(data):
        start = setting.suited(data) if setting.suited else None
    return node_controls.one(setting.label, name, data, start, help, optional=not setting.suited)


def _way(setting: Setting, value: Any) -> str:
    if isinstance(value, str):
        return value if value in setting.choices else COLUMN + value
    return _NUMBER if setting.number else _UNSET
