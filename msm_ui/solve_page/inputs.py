"""The controls that make a request."""

from dataclasses import replace
from typing import Any

import streamlit as st

from msm_core.limits import MAX_NODES
from msm_core.network.layers import Layers
from msm_core.network.network import Network
from msm_core.problems.declarations import Span
from msm_core.problems.registry import KINDS
from msm_core.record import Origin, RunRecord
from msm_core.result import OWN_PLAN
from msm_core.solvers.registry import Option, algorithms
from msm_ui import controls, node_controls, problem_controls, state, text
from msm_ui.solve_page.request import Request, options_of


def show(kind: str, data: Network | Layers, origin: Origin) -> Request:
    """The row of settings."""
    spec, declared = problem_controls.basic(kind, kind, data), KINDS[kind]
    usual = min(declared.budget, max(1, len(data.ids) // 3))
    budget = controls.number(
        "Budget",
        f"{kind}.budget",
        usual if declared.layered else problem_controls.suggested("budget", usual),
        Span(1, MAX_NODES),
        help=f"How many {declared.words.pick}s to pick.",
        width=130,
    )
    request = Request(data=data, origin=origin, spec=spec, budget=budget)
    forced, barred = f"{kind}.forced", f"{kind}.barred"
    listed = sum(len(node_controls.chosen(data, name)) for name in (forced, barred))
    label = "Force or bar" + (f" ({listed:,})" if listed else "")
    with st.popover(label, key=f"lists:{kind}"), st.container(width=380):
        meaning = "Always picked. They count toward the budget."
        request = replace(
            request,
            forced=node_controls.several("Forced nodes", forced, data, meaning),
            barred=node_controls.several("Barred nodes", barred, data, "Never picked."),
        )
    with st.popover("Advanced", key=f"advanced:{kind}"):
        return _advanced(request)


def restore(run: RunRecord) -> None:
    """Sets the controls as they were for a run on the current network."""
    spec, result, work = run.spec, run.result, state.workspace()
    if not spec.declared.layered and set(spec.color) <= set(work.network.node_columns):
        work.colors = spec.color
    problem_controls.restore(spec, spec.kind, run.data)
    if result.algorithm != OWN_PLAN:
        values = {name: getattr(result, name) for name in ("budget", "algorithm", "seed")}
        values |= {"forced": list(result.forced), "barred": list(result.barred)}
        values |= {f"{result.algorithm}.{name}": v for name, v in options_of(result).items()}
        for name, value in (values | {"time_limit": run.time_limit}).items():
            controls.store(f"{spec.kind}.{name}", value)


def _advanced(request: Request) -> Request:
    kind, fitting, words = request.kind, algorithms(request.kind), request.spec.declared.words
    method, general = st.container(width=520).columns(2)
    with method:
        name = controls.choice(
            "Algorithm",
            f"{kind}.algorithm",
            fitting,
            "auto",
            format_func=lambda n: fitting[n].label,
        )
        st.caption(text.markdown(words.reworded(fitting[name].description)))
        options = {each.name: _option(kind, name, each) for each in fitting[name].options}
    with general:
        seed = controls.seed(f"{kind}.seed", "The same seed, the same picks.")
        limit = controls.time_limit(
            f"{kind}.time_limit",
            "At the limit, Automatic and Exact give their best so far; the others give up.",
        )
        spec = problem_controls.advanced(request.spec, kind, request.data)
    return replace(request, spec=spec, algorithm=name, options=options, seed=seed, time_limit=limit)


def _option(kind: str, algorithm: str, option: Option) -> Any:
    step = (option.default or 0.1) / 10 if option.type is float else None
    return controls.number(
        KINDS[kind].words.reworded(option.label),
        f"{kind}.{algorithm}.{option.name}",
        option.default,
        Span(option.type(option.minimum), option.type(option.maximum), step),
        help=text.markdown(KINDS[kind].words.reworded(option.help)),
        placeholder="Off",
    )
