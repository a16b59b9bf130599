"""The controls that make a request."""

from dataclasses import replace
from typing import Any

import streamlit as st

from msm_core.limits import MAX_NODES
from msm_core.network.layers import Layers
from msm_core.network.network import Network
from msm_core.problems.influence import MAX_SAMPLES, WEIGHTED_CASCADE
from msm_core.problems.registry import KINDS
from msm_core.problems.spec import ProblemSpec
from msm_core.readers.samples import SAMPLES, Sample
from msm_core.record import Origin, RunRecord
from msm_core.result import OWN_PLAN
from msm_core.solvers.registry import algorithms
from msm_core.text import quoted
from msm_ui import controls, state, text
from msm_ui.caching import graph_key, node_index
from msm_ui.solve_page import nodes
from msm_ui.solve_page.request import Request

BUDGETS = {"centrality": 20, "influence": 25, "cover": 20}
MOST_SEED = 2**32 - 1
_SAME, _COLUMN = "same", "column:"
_ABOUT_ONE_GRAPH = ("target", "forced", "barred", "plan", "run", "plan_run", "other_run", "level")


def request_controls(kind: str, data: Network | Layers, origin: Origin) -> Request:
    """The row of settings."""
    _follow_graph(kind, data)
    spec = problem_controls(kind)
    sample = _sample() if kind != "cover" else None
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
    listed = sum(len(nodes.chosen(data, f"{kind}.{name}")) for name in ("forced", "barred"))
    with st.popover("Force or bar" + (f" ({listed:,})" if listed else ""), key=f"lists:{kind}"):
        request = _node_lists(request)
    with st.popover("Advanced", key=f"advanced:{kind}"):
        return _advanced(request)


def problem_controls(kind: str) -> ProblemSpec:
    """The target or the way a message spreads, for the workspace's network and colors."""
    work = state.workspace()
    if kind == "cover":
        return ProblemSpec(kind=kind)
    _follow_graph(kind, work.network)
    spec = ProblemSpec(kind=kind, color=tuple(work.colors))
    if kind == "centrality":
        return spec.changed(target=_target(work.network))
    return spec.changed(probability=_probability(work.network))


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


def _follow_graph(kind: str, data: Network | Layers) -> None:
    """Forgets the choices that were about the nodes of another network."""
    settings, key = state.workspace().settings, graph_key(data)
    if settings.get(f"{kind}.graph", key) != key:
        for name in _ABOUT_ONE_GRAPH:
            settings.pop(f"{kind}.{name}", None)
        if not state.busy(kind):
            state.visitor().jobs.pop(kind, None)
    settings[f"{kind}.graph"] = key


def _sample() -> Sample | None:
    origin = state.workspace().origin
    return SAMPLES.get(origin.name) if origin.kind == "sample" else None


def _target(network: Network) -> str:
    sample = _sample()
    suggested = sample is not None and sample.target in node_index(network)
    return nodes.one(
        "Target",
        "centrality.target",
        network,
        sample.target if sample and suggested else network.median_degree_node(),
        "The node that every group should be close to, such as a clinic or a help desk. Type to "
        "search, or click a node in the drawing.",
    )


def _probability(network: Network) -> float | str:
    ways = {_SAME: "One probability", WEIGHTED_CASCADE: "Weighted cascade"}
    ways |= {_COLUMN + name: f"Column {quoted(name)}" for name in network.edge_columns}
    way = controls.choice(
        "Spreading",
        "influence.spreading",
        ways,
        _SAME,
        format_func=ways.__getitem__,
        help="A node that is reached gets one chance to pass the message along each of its edges. "
        "That chance is one number, 1 / the receiver's number of incoming edges (weighted "
        "cascade), or a column of your edge list.",
    )
    if way != _SAME:
        return way.removeprefix(_COLUMN)
    default = sample.probability if (sample := _sample()) else 0.1
    chance = controls.number(
        "Probability",
        "influence.probability",
        default,
        0.0,
        1.0,
        step=0.01,
        format="%g",
        help="The chance that the message crosses an edge.",
        width=140,
    )
    return float(f"{chance:.12g}")


def _node_lists(request: Request) -> Request:
    kind, data = request.kind, request.data
    with st.container(width=380):
        forced = nodes.several(
            "Forced nodes", f"{kind}.forced", data, "Always picked. They count toward the budget."
        )
        barred = nodes.several("Barred nodes", f"{kind}.barred", data, "Never picked.")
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
