"""The controls that say what to compare."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from msm_core import InputError, algorithms
from msm_core.compare.plan import Family, Plan, budgets_text, parse_budgets
from msm_core.compare.presets import PRESETS, default_plan
from msm_core.data.dataset import Dataset
from msm_core.data.generators import COVER_FAMILIES
from msm_core.data.region import Region
from msm_core.exports.sentences import origin_name
from msm_core.problems.declarations import Span
from msm_core.problems.registry import KINDS
from msm_core.runtime.limits import MAX_COLORS, MAX_NODES
from msm_core.runtime.text import count
from msm_ui import controls
from msm_ui.controls import limit_controls, node_controls, problem_controls, progress
from msm_ui.figures import text
from msm_ui.pages.compare.records import Request, checked
from msm_ui.session import owners, state

PAGE = "compare"
_OWN_LAYERS, _NOTHING = "own", ""


def show() -> tuple[Request | InputError, bool]:
    """The request, or what is wrong with the settings, and whether Run was pressed."""
    with st.container(key="settings"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            look: dict[str, Any] = {"format_func": title, "label_visibility": "collapsed"}
            state.workspace().settings.setdefault("compare.kind", _first_kind())
            kind = controls.segments("Problem", "compare.kind", KINDS, **look)
            owner = owners.on_compare(kind)
            request = _layers(kind) if KINDS[kind].data == "layers" else _loaded(kind)
            spec = problem_controls.grouping(kind, owner, request.data)
            spec = problem_controls.model(spec, owner, request.data)
            _preset_menu()
        quotas = limit_controls.held(owner, request.data, kind)["quotas"]
        names = _algorithms(kind, bool(quotas))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            budgets = controls.line(
                "Budgets",
                "compare.budgets",
                budgets_text(_first_budgets(request.plan, bool(quotas))),
                help="A list such as 5, 10, 20, or a range with its step, such as 10-50:10.",
            )
            plan = replace(request.plan, problem=spec, algorithms=names, runs=_runs(request.plan))
            if request.data and request.data.node_columns:
                plan = _limited(plan, request.data)
            with st.popover("Advanced", key="advanced:compare"):
                plan = _advanced(plan, request.data)
            pressed = progress.run_button(PAGE)
        _whose_limits(plan, request.data)
        try:
            plan = checked(replace(plan, budgets=parse_budgets(budgets)))
        except InputError as error:
            return error, pressed
        st.caption(text.markdown(_size(plan)))
        return replace(request, plan=plan), pressed


def title(kind: str) -> str:
    """That of its page."""
    return owners.route(kind).title()


def preset_of(plan: Plan) -> str | None:
    """The preset that this plan is, on whatever network."""
    bare = replace(plan, problem=plan.problem.for_any_nodes())
    return next((name for name, preset in PRESETS.items() if preset.plan == bare), None)


def _first_kind() -> str:
    """The problem that the visitor has compared, or else solved, or else set limits for."""
    work = state.workspace()
    if work.comparisons:  # Its plan was of the first kind, or the choice would have been stored.
        return next(iter(KINDS))
    limited = [kind for kind in KINDS if any(_own_limits(kind).values())]
    return next(iter([run.spec.kind for run in work.runs[::-1]] + limited + list(KINDS)))


def _own_limits(kind: str) -> dict[str, Any]:
    return limit_controls.held(kind, state.workspace().data(KINDS[kind].data)[0])


def _first_budgets(plan: Plan, quotas: bool) -> tuple[int, ...]:
    """Quotas can rule out the usual budgets, so with them it is that of the problem's page."""
    own = controls.stored(f"{plan.problem.kind}.budget")
    return (own,) if quotas and Span(1, MAX_NODES).holds(own) else plan.budgets


def _size(plan: Plan) -> str:
    counts = {"algorithm": len(plan.algorithms), "budget": len(plan.budgets), "run": plan.runs}
    factors = " × ".join(count(number, noun) for noun, number in counts.items())
    size = f"{factors} = {count(plan.size, 'solve')}."
    if name := preset_of(plan):
        size = f"{PRESETS[name].description} {size}"
    if any(entry.algorithm.name == "udwani-mwu" for entry in plan.entries.values()):
        size += " Udwani MWU is by far the slowest: expect minutes."
    return size


def _loaded(kind: str) -> Request:
    noun = KINDS[kind].data
    data, origin = state.region() if noun == Region.noun else state.workspace().data(noun)
    return Request(default_plan(kind), data, origin_name(origin))


def _layers(kind: str) -> Request:
    work, plan = state.workspace(), default_plan(kind)
    sources = dict(COVER_FAMILIES)
    if work.layers is not None:
        sources[_OWN_LAYERS] = f"The Cover page's layers: {origin_name(work.layers_origin)}"
    name = controls.choice(
        "Graphs",
        "compare.family",
        sources,
        _OWN_LAYERS if work.layers and work.layers_origin.kind == "file" else "kronecker",
        help="One of the paper's random families, or layers that you upload on the Cover page.",
    )
    if name == _OWN_LAYERS:
        return Request(plan, work.layers, origin_name(work.layers_origin))
    number = partial(controls.number, width=90)
    layers = number("Layers", "compare.layers", Family.layers, Span(1, MAX_COLORS))
    nodes = number("Nodes", "compare.nodes", Family.nodes, Span(2, MAX_NODES))
    family = Family(name=name, layers=layers, nodes=nodes)
    return Request(replace(plan, family=family), None, COVER_FAMILIES[name])


def _algorithms(kind: str, quotas: bool) -> tuple[str, ...]:
    fitting, reworded = algorithms(kind), KINDS[kind].words.reworded
    labels = {name: each.label for name, each in fitting.items()}
    first = [n for n in ("auto", *default_plan(kind).algorithms) if fitting[n].quotas or not quotas]
    lines = (f"- **{a.label}:** {text.markdown(reworded(a.description))}" for a in fitting.values())
    name, help = "compare.algorithms", "\n".join(lines)
    return tuple(controls.choices("Algorithms", name, labels, first, help=help))


def _runs(plan: Plan) -> int:
    fresh = " and a new random instance" if plan.family else ""
    hint = f"Each run takes the next random seed{fresh}. The charts show their mean and spread."
    return controls.number("Runs", "compare.runs", plan.runs, Span(1, 1000), help=hint, width=130)


def _limited(plan: Plan, data: Dataset) -> Plan:
    owner = owners.on_compare(plan.problem.kind)
    limits = limit_controls.held(owner, data, plan.problem.kind)
    number = sum(map(len, limits.values()))
    with (
        st.popover("Limits" + f" ({number})" * bool(number), key="lists:compare"),
        st.container(width=380),
    ):
        limit_controls.show(owner, data, plan.problem.kind)
    return replace(plan, eligible=limits["eligible"] or None, quotas=limits["quotas"] or None)


def _whose_limits(plan: Plan, data: Dataset | None) -> None:
    """Says how the limits stand to those on the problem's own page, if either has any."""
    if data is None:
        return
    kind, noun = plan.problem.kind, node_controls.noun(data)
    page, differ = f"the {title(kind)} page", plan.limits != limit_controls.held(kind, data)
    own, lines = limit_controls.summary(**plan.limits), []
    if differ:
        lines.append(f"The limits differ from those of {page}. Here: {own or 'none'}.")
    elif own:
        lines.append(f"Limits as on {page}: {own}.")
    if unused := [n for n in ("forced", "barred") if node_controls.chosen(data, f"{kind}.{n}")]:
        lines.append(f"A comparison does not use the {' and '.join(unused)} {noun}s of {page}.")
    if lines:
        with st.container(horizontal=True, vertical_alignment="center", key="whose-limits"):
            icon = ":orange[:material/warning:]" if differ or unused else ":material/rule:"
            st.markdown(f"{icon} :small[{text.markdown(' '.join(lines))}]", width="stretch")
            if differ:
                st.button(
                    f"Use the limits of {page}",
                    on_click=limit_controls.follow_again,
                    args=(owners.on_compare(kind),),
                )


def _advanced(plan: Plan, data: Dataset | None) -> Plan:
    varying, general = st.container(width=560).columns(2)
    with varying:
        plan = replace(plan, algorithms=_varied(plan))
        if plan.family and controls.toggle("One instance for all runs", "compare.one_instance"):
            plan = replace(plan, family=replace(plan.family, instances=1))
    with general:
        seed = controls.seed("compare.seed", "Of run 1.")
        limit = controls.time_limit(
            "compare.time_limit",
            "For each solve. One that passes it is marked, and the others go on.",
        )
        spec = problem_controls.advanced(plan.problem, owners.on_compare(plan.problem.kind), data)
    return replace(plan, problem=spec, seed=seed, time_limit=limit)


def _varied(plan: Plan) -> tuple[str, ...]:
    """The algorithms, one of them once for each value of an option."""
    reworded = plan.problem.declared.words.reworded
    options = {_NOTHING: "None"} | {
        f"{name}:{option.name}": f"{entry.label}: {reworded(option.label)}"
        + ", as a share" * option.share
        for name, entry in plan.entries.items()
        for option in entry.algorithm.options
    }
    varied = controls.choice(
        "Option to vary",
        "compare.varied",
        options,
        help="Runs that algorithm once for each value. With one budget, the charts are drawn "
        "against the values.",
    )
    if varied == _NOTHING:
        return plan.algorithms
    typed = controls.line("Its values", "compare.values", placeholder="Such as 1, 5, 10")
    variants = [f"{varied}={value}" for value in re.findall(r"[^\s,;]+", typed)]
    owner = varied.partition(":")[0]
    return tuple(
        each for name in plan.algorithms for each in (variants if name == owner else []) or [name]
    )


def _preset_menu() -> None:
    st.menu_button(
        "The paper's experiments",
        list(PRESETS),
        key="preset",
        format_func=lambda name: PRESETS[name].title,
        icon=":material/science:",
        on_click=lambda: _take(PRESETS[st.session_state["preset"]].plan),
    )


def _take(plan: Plan) -> None:
    """Sets the controls to a preset's plan."""
    sweep, family = plan.sweep, plan.family
    values: dict[str, Any] = {
        "kind": plan.problem.kind,
        "algorithms": list(dict.fromkeys(each.algorithm.name for each in plan.entries.values())),
        "budgets": budgets_text(plan.budgets),
        "runs": plan.runs,
        "seed": plan.seed,
        "time_limit": plan.time_limit,
        **plan.limits,
        "varied": f"{sweep.algorithm.name}:{sweep.option.name}" if sweep else _NOTHING,
        "values": ", ".join(f"{value:g}" for value in sweep.values.values()) if sweep else "",
    }
    if family:
        values |= {"family": family.name, "layers": family.layers, "nodes": family.nodes}
        values["one_instance"] = family.instances == 1
    for name, value in values.items():
        controls.store(f"compare.{name}", value)
    problem_controls.restore(plan.problem, PAGE, state.workspace().network)
