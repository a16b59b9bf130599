"""The controls of a problem's settings."""

from msm_core.network.layers import Layers
from msm_core.network.network import Network
from msm_core.problems.influence import WEIGHTED_CASCADE
from msm_core.problems.spec import ProblemSpec
from msm_core.readers.samples import SAMPLES, Sample
from msm_core.text import quoted
from msm_ui import controls, node_controls, state
from msm_ui.caching import graph_key, node_index

_SAME, _COLUMN = "same", "column:"
_ABOUT_ONE_GRAPH = ("target", "forced", "barred", "plan", "run", "plan_run", "other_run", "level")


def problem_controls(kind: str) -> ProblemSpec:
    """The target or the way a message spreads, for the workspace's network and colors."""
    work = state.workspace()
    if kind == "cover":
        return ProblemSpec(kind=kind)
    follow_graph(kind, work.network)
    spec = ProblemSpec(kind=kind, color=tuple(work.colors))
    if kind == "centrality":
        return spec.changed(target=_target(work.network))
    return spec.changed(probability=_probability(work.network))


def follow_graph(kind: str, data: Network | Layers) -> None:
    """Forgets the choices that were about the nodes of another network."""
    settings, key = state.workspace().settings, graph_key(data)
    if settings.get(f"{kind}.graph", key) != key:
        for name in _ABOUT_ONE_GRAPH:
            settings.pop(f"{kind}.{name}", None)
        if not state.busy(kind):
            state.visitor().jobs.pop(kind, None)
    settings[f"{kind}.graph"] = key


def loaded_sample() -> Sample | None:
    origin = state.workspace().origin
    return SAMPLES.get(origin.name) if origin.kind == "sample" else None


def _target(network: Network) -> str:
    sample = loaded_sample()
    suggested = sample is not None and sample.target in node_index(network)
    return node_controls.one(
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
    default = sample.probability if (sample := loaded_sample()) else 0.1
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
