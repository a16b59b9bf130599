"""The controls that make a request."""

from copy import deepcopy
from typing import Any

import streamlit as st

from msm_core.analysis.record import Origin, RunRecord
from msm_core.data.dataset import Dataset
from msm_core.data.region import Region
from msm_core.exports.commands import solve_keywords
from msm_core.problems.declarations import Span
from msm_core.problems.registry import KINDS
from msm_core.problems.spec import ProblemSpec
from msm_core.result import OWN_PLAN
from msm_core.runtime.limits import MAX_NODES
from msm_core.solvers.registry import Option, algorithms
from msm_ui import controls
from msm_ui.controls import limit_controls, node_controls, problem_controls
from msm_ui.figures import text
from msm_ui.pages.solve.request import SOLVER, Request
from msm_ui.session import state


def show(kind: str, data: Dataset, origin: Origin) -> Request:
    """The row of settings."""
    declared = KINDS[kind]
    spec = problem_controls.grouping(kind, kind, data)
    usual = min(declared.budget, max(1, len(data.ids) // 3))
    budget = controls.number(
        "New sites" if isinstance(data, Region) else "Budget",
        f"{kind}.budget",
        problem_controls.suggested(kind, "budget", usual) if origin.kind == "sample" else usual,
        Span(1, MAX_NODES),
        help=f"How many {declared.words.pick}s to pick.",
        width=130,
    )
    spec, noun = problem_controls.model(spec, kind, data), declared.words.element
    forced, barred = f"{kind}.forced", f"{kind}.barred"
    listed = sum(len(node_controls.chosen(data, name)) for name in (forced, barred))
    limits = limit_controls.held(kind, data)
    listed += sum(map(len, limits.values()))
    by_column = bool(data.node_columns)
    with st.popover("Limits" + f" ({listed:,})" * bool(listed), key=f"lists:{kind}"):
        by_name, *rest = st.container(width=720 if by_column else 380).columns(
            1 + by_column, gap="medium"
        )
        with by_name:
            meaning = "Always picked. They count toward the budget."
            limits["forced"] = node_controls.several(f"Forced {noun}s", forced, data, meaning)
            limits["barred"] = node_controls.several(
                f"Barred {noun}s", barred, data, "Never picked."
            )
        if rest:
            with rest[0]:
                limit_controls.show(kind, data)
    with st.popover("Advanced", key=f"advanced:{kind}"):
        spec, solver = _advanced(spec, data)
    return Request(data, origin, spec, {"budget": budget, **limits, **solver})


def restore(run: RunRecord) -> None:
    """Sets the controls as they were for a run on the current network."""
    spec, result, work = run.spec, run.result, state.workspace()
    by_color = spec.fits(work.network) and spec.grouped_by == spec.color
    if by_color and set(spec.color) <= set(work.network.people_columns):
        work.colors = spec.color
    problem_controls.restore(spec, spec.kind, run.data)
    if result.algorithm != OWN_PLAN:
        for name, value in solve_keywords(run).items():
            owner = spec.kind if name in SOLVER else f"{spec.kind}.{result.algorithm}"
            controls.store(f"{owner}.{name}", deepcopy(value))


def _advanced(spec: ProblemSpec, data: Dataset) -> tuple[ProblemSpec, dict[str, Any]]:
    kind, fitting, words = spec.kind, algorithms(spec.kind), spec.declared.words
    method, general = st.container(width=520).columns(2)
    with method:
        labels = {name: each.label for name, each in fitting.items()}
        name = controls.choice("Algorithm", f"{kind}.algorithm", labels, "auto")
        st.caption(text.markdown(words.reworded(fitting[name].description)))
        options = {each.name: _option(kind, name, each) for each in fitting[name].options}
    with general:
        seed = controls.seed(f"{kind}.seed", "The same seed, the same picks.")
        limit = controls.time_limit(
            f"{kind}.time_limit",
            "At the limit, Automatic and Exact give their best so far; the others give up.",
        )
        spec = problem_controls.advanced(spec, kind, data)
    return spec, {"algorithm": name, "seed": seed, "time_limit": limit, **options}


def _option(kind: str, algorithm: str, option: Option) -> Any:
    reworded, name = KINDS[kind].words.reworded, f"{kind}.{algorithm}.{option.name}"
    step = (option.default or 0.1) / 10 if option.type is float else None
    span = Span(option.type(option.minimum), option.type(option.maximum), step)
    more = {"help": text.markdown(reworded(option.help)), "placeholder": "Off"}
    if option.share:
        return controls.percent(option.label, name, span, **more)
    return controls.number(reworded(option.label), name, option.default, span, **more)
