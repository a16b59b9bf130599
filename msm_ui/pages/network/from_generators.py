"""The generators' settings. Each model draws its widgets and returns its keyword arguments."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from msm_core.analysis.record import Origin
from msm_core.data import generators
from msm_core.data.network import Network
from msm_core.problems.declarations import Span
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import MAX_NODES
from msm_ui import controls
from msm_ui.controls import changes, elements


def _nodes() -> int:
    return controls.number("Nodes", "generate.nodes", 300, Span(2, MAX_NODES, 100))


def _chance(label: str, name: str, default: float, **more: Any) -> float:
    return controls.number(label, f"generate.{name}", default, Span(0.0, 1.0, 0.01), **more)


def _directed() -> bool:
    return controls.toggle("Directed", "generate.directed")


def _growth() -> dict[str, Any]:
    with st.container(horizontal=True):
        return {
            "nodes": _nodes(),
            "links": controls.number("Links per new node", "generate.links", 2, Span(1, 1000)),
        }


def _homophily() -> dict[str, Any]:
    growth = _growth()
    with st.container(horizontal=True):
        minority = _chance("Minority share", "minority", 0.15)
        meaning = "0.5: people link regardless of group. 1: only within their own group."
        return growth | {
            "minority": minority,
            "homophily": _chance("Homophily", "homophily", 0.95, help=meaning),
        }


def _erdos_renyi() -> dict[str, Any]:
    with st.container(horizontal=True):
        settings = {"nodes": _nodes(), "probability": _chance("Edge probability", "pair", 0.015)}
    return settings | {"directed": _directed()}


def _block_model() -> dict[str, Any]:
    sizes = controls.line(
        "Block sizes", "generate.sizes", "200, 70, 30", help="Nodes in each block"
    )
    with st.container(horizontal=True):
        inside = _chance("Probability inside", "inside", 0.05)
        between = _chance("Probability between", "between", 0.001)
    return {"sizes": sizes, "inside": inside, "between": between, "directed": _directed()}


def _blocks(sizes: str, **settings: Any) -> Network:
    if not re.fullmatch(
        r"\s*[0-9]{1,9}(\s*[,;\s]\s*[1-9][0-9]{0,8})*[,;\s]*", " ".join(sizes.split())
    ):
        raise InputError("Give the block sizes as whole numbers above 0, such as 200, 70, 30.")
    return generators.block_model([int(size) for size in re.findall("[0-9]+", sizes)], **settings)


def _kronecker() -> dict[str, Any]:
    meaning = "Each level doubles the nodes: 8 levels give 256, and 10 give 1,024."
    levels = controls.number(
        "Levels", "generate.levels", 8, Span(1, MAX_NODES.bit_length() - 1), help=meaning
    )
    initiator = []
    for row in ({"a": 0.9, "b": 0.5}, {"c": 0.5, "d": 0.3}):
        with st.container(horizontal=True):
            initiator.append([_chance(f"Initiator {name}", name, p) for name, p in row.items()])
    return {"levels": levels, "initiator": initiator, "directed": _directed()}


class _Model(NamedTuple):
    description: str
    settings: Callable[[], dict[str, Any]]
    make: Callable[..., Network]


_MODELS = {
    "Minority and homophily": _Model(
        "Newcomers link to well-connected people, and prefer their own group.",
        _homophily,
        generators.homophily,
    ),
    "Stochastic block model": _Model(
        "Groups with many edges inside and few between them.", _block_model, _blocks
    ),
    "Barabási–Albert": _Model(
        "Newcomers link to well-connected nodes, so a few hubs form.",
        _growth,
        generators.barabasi_albert,
    ),
    "Erdős–Rényi": _Model(
        "Every pair of nodes is linked with the same probability.",
        _erdos_renyi,
        generators.erdos_renyi,
    ),
    "Stochastic Kronecker": _Model(
        "A 2×2 table of probabilities, [a b; c d], repeated inside itself.",
        _kronecker,
        generators.kronecker,
    ),
}


def show() -> None:
    name = controls.choice("Model", "generate.model", _MODELS, next(iter(_MODELS)))
    model = _MODELS[name]
    st.caption(model.description)
    settings = model.settings()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seed = controls.seed("generate.seed", "The same seed gives the same network.")
        pressed = st.button("Generate network", type="primary")
    if pressed:
        with elements.refusal_shown(), st.spinner("Generating…"):
            made = model.make(**settings, seed=seed)
            origin = Origin("generated", f"{name}, seed {seed}")
            changes.load("network", "Generated a new network.", made, origin, made.node_columns)
    changes.offer_undo("network")
