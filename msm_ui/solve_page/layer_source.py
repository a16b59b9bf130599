"""Where a page's layers come from: one of the paper's families, or a file."""

import streamlit as st

from msm_core import InputError, Layers
from msm_core.limits import MAX_COLORS, MAX_NODES
from msm_core.network.generators import COVER_FAMILIES, cover_family
from msm_core.problems.declarations import Span
from msm_core.readers import MissingEndpointError, ReadReport, read_layers
from msm_core.record import Origin
from msm_core.text import count, shorten
from msm_ui import controls, elements, state, text
from msm_ui.uploads import corrections, previews
from msm_ui.uploads.files import Upload

_FAMILY, _LAYERS, _NODES = "erdos-renyi-varying", 20, 64


def show() -> tuple[Layers, Origin]:
    """The workspace's layers, which at first are an instance of the paper's size."""
    work = state.workspace()
    layers = work.layers or _generate(_FAMILY, _LAYERS, _NODES, 0)
    with st.expander("Use other layers: generate or upload", icon=":material/layers:"):
        ways = {"Generate": _generator, "Upload": _uploader}
        way = controls.segments("Source", "cover.source", list(ways), label_visibility="collapsed")
        ways[way]()
    return work.layers or layers, work.layers_origin


def describe(layers: Layers, origin: Origin) -> None:
    """One line on the layers in use, for the row of settings."""
    sizes = {"layer": len(layers.names), "node": len(layers.ids), "edge": len(layers.sources)}
    with st.container(gap=None):
        st.markdown(f"**{text.markdown(shorten(origin.name, 60))}**")
        st.caption(", ".join(count(size, noun) for noun, size in sizes.items()))


def _generate(family: str, layers: int, nodes: int, seed: int) -> Layers:
    work, made = state.workspace(), cover_family(family, layers, nodes, seed)
    name = f"{COVER_FAMILIES[family]}, seed {seed}"
    work.layers, work.layers_origin = made, Origin("generated", name)
    return made


def _generator() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        family = controls.choice("Family", "cover.family", COVER_FAMILIES, _FAMILY)
        layers = controls.number("Layers", "cover.layers", _LAYERS, Span(1, MAX_COLORS), width=130)
        nodes = controls.number("Nodes", "cover.nodes", _NODES, Span(2, MAX_NODES), width=130)
        seed = controls.seed("cover.family_seed", label="Seed", width=130)
        asked = st.button("Generate layers")
    if asked:
        with elements.refusal_shown(), st.spinner("Generating…"):
            _generate(family, layers, nodes, seed)


def _uploader() -> None:
    work, scratch = state.workspace(), state.scratch()
    upload: Upload = scratch.setdefault("layers", Upload(work.network))
    key = f"layers-file-{id(upload)}"
    file, column = st.columns([3, 1])
    file.file_uploader(
        "Edge list with a layer column",
        key=key,
        help="One row an edge, such as: source,target,layer. Edges have no direction here.",
        on_change=lambda: upload.set_file("edges", st.session_state[key]),
    )
    with column:
        layer = controls.line("Layer column", "cover.column", "layer", help="Its name or position.")
    if "edges" not in upload.files:
        return
    if upload.unread or layer != scratch.get("layers-column"):
        with st.spinner("Reading…"):
            _read(upload, layer)
        scratch["layers-column"] = layer
    _report(upload)


def _read(upload: Upload, column: str) -> None:
    work, file = state.workspace(), upload.files["edges"]
    file.seek(0)
    try:
        layers = read_layers(file, column.strip() or "layer", **upload.overrides)
        work.layers, work.layers_origin, upload.refusal = layers, Origin("file", file.name), None
    except InputError as error:
        upload.refusal = error.with_traceback(None)
    upload.unread = False


def _report(upload: Upload) -> None:
    if upload.refusal is not None:
        elements.error(upload.refusal)
    if isinstance(upload.refusal, MissingEndpointError):
        keep = ("keep_incomplete", True)
        st.button("Keep those nodes and go on", on_click=upload.override, args=keep)
    report: ReadReport | None = getattr(upload.refusal or state.workspace().layers, "report", None)
    if report is None:
        return
    if upload.refusal is None:
        st.caption("  \n".join(map(text.markdown, report.lines())))
    with st.expander("Preview and correct the reading", upload.refusal is not None):
        previews.show(upload, report)
        corrections.overrides(upload, report, groups=False)
