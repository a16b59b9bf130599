"""Where a page's layers come from: one of the paper's families, or a file."""

from functools import partial

import streamlit as st

from msm_core import Layers
from msm_core.analysis.record import Origin
from msm_core.data.generators import COVER_FAMILIES, cover_family
from msm_core.problems.declarations import Span
from msm_core.readers import ReadReport, read_layers
from msm_core.runtime.limits import MAX_COLORS, MAX_NODES
from msm_core.runtime.text import count, shorten
from msm_ui import controls
from msm_ui.controls import changes, elements
from msm_ui.controls.uploads import corrections, fields, previews
from msm_ui.figures import text
from msm_ui.session import state
from msm_ui.session.files import Upload

_FAMILY, _LAYERS, _NODES = "erdos-renyi-varying", 20, 64


def show() -> tuple[Layers, Origin]:
    """The workspace's layers, which at first are an instance of the paper's size."""
    work = state.workspace()
    if work.layers is None:
        work.layers, work.layers_origin = _generated(_FAMILY, _LAYERS, _NODES, 0)
    with st.expander("Use other layers: generate or upload", icon=":material/layers:"):
        ways = {"Generate": _generator, "Upload": _uploader}
        way = controls.segments("Source", "cover.source", list(ways), label_visibility="collapsed")
        ways[way]()
    changes.offer_undo("cover")
    return work.layers, work.layers_origin


def describe(layers: Layers, origin: Origin) -> None:
    """One line on the layers in use, for the row of settings."""
    sizes = {"layer": len(layers.names), "node": len(layers.ids), "edge": len(layers.sources)}
    with st.container(gap=None):
        st.markdown(f"**{text.markdown(shorten(origin.name, 60))}**")
        st.caption(", ".join(count(size, noun) for noun, size in sizes.items()))


def _generated(family: str, layers: int, nodes: int, seed: int) -> tuple[Layers, Origin]:
    name = f"{COVER_FAMILIES[family]}, seed {seed}"
    return cover_family(family, layers, nodes, seed), Origin("generated", name)


def _generator() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        family = controls.choice("Family", "cover.family", COVER_FAMILIES, _FAMILY)
        layers = controls.number("Layers", "cover.layers", _LAYERS, Span(1, MAX_COLORS), width=130)
        nodes = controls.number("Nodes", "cover.nodes", _NODES, Span(2, MAX_NODES), width=130)
        seed = controls.seed("cover.family_seed", label="Seed", width=130)
        asked = st.button("Generate layers")
    if asked:
        with elements.refusal_shown(), st.spinner("Generating…"):
            changes.load("cover", "Generated new layers.", *_generated(family, layers, nodes, seed))


def _uploader() -> None:
    upload, (file, column) = state.upload("layers"), st.columns([3, 1])
    with file:
        meaning = "One row an edge, such as: source,target,layer. Edges have no direction here."
        fields.file("layers", "edges", "Edge list with a layer column", meaning)
    with column:
        layer = controls.line("Layer column", "cover.column", "layer", help="Its name or position.")
    asked, state.scratch()["layer"] = state.scratch().get("layer", layer), layer
    if "edges" not in upload.files:
        return
    if upload.unread or layer != asked:
        with st.spinner("Reading…"):
            reader = partial(read_layers, layer=layer.strip() or "layer")
            layers = upload.read(reader, state.workspace().layers)
        if layers is not None:
            name = upload.files["edges"].name
            changes.load("cover", f"Loaded {name}.", layers, Origin("file", name))
    _report(upload)


def _report(upload: Upload) -> None:
    if upload.refusal is not None:
        fields.refusal("layers")
    report: ReadReport | None = getattr(upload.refusal or state.workspace().layers, "report", None)
    if report is None:
        return
    if upload.refusal is None:
        st.caption("  \n".join(map(text.markdown, report.lines())))
    with st.expander("Preview and correct the reading", upload.refusal is not None):
        previews.show(upload, report)
        corrections.overrides(upload, report, groups=False)
