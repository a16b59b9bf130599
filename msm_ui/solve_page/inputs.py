"""The controls that make a request."""

from dataclasses import replace
from typing import Any

import streamlit as st

from msm_core.limits import MAX_NODES
from msm_core.network.layers import Layers
from msm_core.network.network import Network
from msm_core.problems.declarations import MOST_SEED
from msm_core.problems.influence import MAX_SAMPLES, WEIGHTED_CASCADE
from msm_core.problems.registry import KINDS
from msm_core.problems.spec import ProblemSpec
from msm_core.record import Origin, RunRecord
from msm_core.result import OWN_PLAN
from msm_core.solvers.registry import algorithms
from msm_ui import controls, node_controls, state, text
from msm_ui.problem_controls import follow_graph, loaded_sample, problem_controls
from msm_ui.solve_page.request import Request

BUDGETS = {"centrality": 20, "influence": 25, "cover": 20}
_SAME, _COLUMN = "same", "column:"


def request_controls(kind: str, data: Network | Layers, origin: Origin) -> Request:
    """The row of settings."""
    follow_graph(kind, data)
    spec = problem_controls(kind)
    sample = loaded_sample() if kind != "cover" else None
    budget = controls.number(
        "Budget",
        f"{kind}.budget",
        sample.budget if sample else min(BUDGETS[kind], max(1, len(data.ids) // 3)),
        1,
        MAX_NODES,
        help=f"How many {KINDS[kind].words.pick}s to pick.",
        width=130,
    )
    request = Request(data=data, origin=origin, spec=spec, budget=budget)
    listed = sum(len(node_controls.chosen(data, f"{kind}.{name}")) for name in ("forced", "barred"))
    with st.popover("Force or bar" + (f" ({listed:,})" if listed else ""), key=f"lists:{kind}"):
        request = _node_lists(request)
    with st.popover("Advanced", key=f"advanced:{kind}"):
        return _advanced(request)


def algorithm_options(algorithm: str, prefix: str) -> dict[str, Any]:
    """A field for each option that the registry lists."""
    return {
        option.name: controls.number(
            option.label,
            f"{prefix}.{algorithm}.{option.name}",
            option.default,
            option.type(option.minimum),
            option.type(option.maximum),
            help=option.help,
            placeholder="Off",
            **(
                {"format": "%g", "step": (option.default or 0.1) / 10}
                if option.type is float
                else {}
            ),
        )
        for option in algorithms()[algorithm].options
    }


def restore(run: RunRecord) -> None:
    """Sets the controls as they were for a run on the current network."""
    spec, result, work = run.spec, run.result, state.workspace()
    values: dict[str, Any] = {}
    if spec.kind != "cover" and all(name in work.network.node_columns for name in spec.color):
        work.colors = spec.color
    if spec.kind == "centrality":
        values["target"] = run.target
    if spec.kind == "influence":
        values |= {"samples": spec.values["samples"], "sample_seed": spec.values["sample_seed"]}
        if not isinstance(spec.values["probability"], str):
            values |= {"spreading": _SAME, "probability": spec.values["probability"]}
        else:
            prefix = "" if spec.values["probability"] == WEIGHTED_CASCADE else _COLUMN
            values["spreading"] = prefix + spec.values["probability"]
    if result.algorithm != OWN_PLAN:
        values |= {name: getattr(result, name) for name in ("budget", "algorithm", "seed")}
        values |= {"forced": list(result.forced), "barred": list(result.barred)}
        values |= {f"{result.algorithm}.{name}": value for name, value in result.options.items()}
        values["time_limit"] = run.time_limit
    for name, value in values.items():
        controls.store(f"{spec.kind}.{name}", value)


def _node_lists(request: Request) -> Request:
    kind, data = request.kind, request.data
    with st.container(width=380):
        forced = node_controls.several(
            "Forced nodes", f"{kind}.forced", data, "Always picked. They count toward the budget."
        )
        barred = node_controls.several("Barred nodes", f"{kind}.barred", data, "Never picked.")
    return replace(request, forced=forced, barred=barred)


def _advanced(request: Request) -> Request:
    kind, fitting = request.kind, algorithms(request.kind)
    method, general = st.container(width=520).columns(2)
    with method:
        name = controls.choice(
            "Algorithm",
            f"{kind}.algorithm",
            fitting,
            "auto",
            format_func=lambda n: fitting[n].label,
        )
        st.caption(text.markdown(fitting[name].description))
        options = algorithm_options(name, kind)
    with general:
        seed = controls.number(
            "Random seed", f"{kind}.seed", 0, 0, MOST_SEED, help="The same seed, the same picks."
        )
        limit = controls.number(
            "Time limit in seconds",
            f"{kind}.time_limit",
            None,
            0.1,
            86_400.0,
            step=1.0,
            format="%g",
            placeholder="None",
            help="At the limit, Automatic and Exact give their best so far; the others give up.",
        )
        spec = _sampling(request.spec) if kind == "influence" else request.spec
    return replace(request, spec=spec, algorithm=name, options=options, seed=seed, time_limit=limit)


def _sampling(spec: ProblemSpec) -> ProblemSpec:
    samples = controls.number(
        "Sampled cascades",
        "influence.samples",
        None,
        1,
        MAX_SAMPLES,
        placeholder="Automatic",
        help="How many cascades the solver learns from. Left empty, the number suits the smallest "
        "group. The paper uses 1,000.",
    )
    seed = controls.number(
        "Cascade seed", "influence.sample_seed", 0, 0, MOST_SEED, help="Fixes the random cascades."
    )
    return spec.changed(samples=samples, sample_seed=seed)
