"""The upload fields, how the files were read, and why one was refused."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from msm_core import Network
from msm_core.analysis.record import Origin
from msm_core.data.colorings import suggested_colors
from msm_core.data.decimals import UNSETTLED
from msm_core.exports.sentences import listed
from msm_core.readers import ReadReport, read_network
from msm_core.runtime.text import shorten
from msm_ui import controls
from msm_ui.controls import changes
from msm_ui.controls.uploads import corrections, fields, previews
from msm_ui.figures import text
from msm_ui.session import state
from msm_ui.session.files import Upload

_FORMATS = (
    "A list of edges, a survey with nominations or an adjacency matrix, as CSV, other text or "
    "Excel. Or GraphML, GML, GEXF, Pajek, Matrix Market, METIS, JSON or SIF. The format is found "
    "from the content, also in gzip."
)
_MOST_ROW_BUTTONS = 3
"""More would crowd the upload. "Correct the reading" lists all left-out rows."""
_EXAMPLES = {
    "Network file": "source,target\nAda,Ben\nBen,Cleo\nCleo,Ada",
    "Node table": "id,region\nAda,north\nBen,north\nCleo,south",
}


def show() -> None:
    upload = state.upload("network")
    fields.file("network", "edges", "Network file", _FORMATS)
    meaning = "One row a node: its id, then its groups."
    fields.file("network", "nodes", "Node table (optional)", meaning, removable=True)
    if upload.unread:
        _load(upload)
    if upload.refusal is not None:
        fields.refusal("network")
        st.caption("Your network is unchanged. Upload another file, or correct the reading below.")
    elif "edges" in upload.files:
        _direction(upload)
        changes.offer_undo("network")
        if (report := state.workspace().network.report) and report.warnings:
            body = "\n\n".join(text.markdown(fields.without_flags(w)) for w in report.warnings)
            st.warning(body, title="Please check", icon=":material/help:")
            _answers(upload, state.workspace().network)
    elif "nodes" in upload.files:
        st.info("Now add the network file that this table belongs to.", icon=":material/upload:")
    elif state.workspace().origin.kind != "file":
        _examples()


def _answers(upload: Upload, network: Network) -> None:
    """Buttons that answer the reader's questions about numbers and left-out rows."""
    if network.report is None or not (upload.has("edges") or upload.has("nodes")):
        return
    marks = network.metadata.node_thousands, network.metadata.edge_thousands
    with st.container(horizontal=True):
        if any(UNSETTLED in each.values() for each in marks):
            for mark, label in corrections.DECIMAL_MARKS.items():
                st.button(
                    f"Decimal {label.lower()}", on_click=upload.override, args=("decimal", mark)
                )
        for node in list(dict.fromkeys(network.report.left_out))[:_MOST_ROW_BUTTONS]:
            kept = "keep_rows", [*upload.overrides.get("keep_rows", []), node]
            label = f"Keep “{text.markdown(shorten(node, 24))}” as a node"
            st.button(label, f"keep-row:{node}", on_click=upload.override, args=kept)


def _load(upload: Upload) -> None:
    with st.spinner("Reading…"):
        network = upload.read(read_network, state.workspace().network)
    if network is None:
        return
    names = {role: file.name for role, file in sorted(upload.files.items())}
    new = [names[role] for role in names if upload.files[role] is not upload.loaded.get(role)]
    kept = [name for name in names.values() if name not in new]
    if new:
        words = f"Loaded {listed(new)}" + (f" with {listed(kept)}" if kept else "")
    else:
        removed = upload.loaded.keys() - upload.files.keys()
        words = "Removed the node table" if removed else f"Read {listed(kept)} again"
    rebuilt = not all(map(upload.has, names))
    origin = Origin("file", names["edges"], names.get("nodes"), rebuilt=rebuilt)
    changes.load("network", f"{words}.", network, origin, suggested_colors(network))


def _direction(upload: Upload) -> None:
    """The one guess that a plain edge list cannot settle, so it is never folded away."""
    network, readable = state.workspace().network, upload.has("edges")
    controls.view(
        st.toggle,
        "Edges have a direction",
        "directed",
        network.directed,
        partial(upload.override, "directed"),
        value=network.directed,
        disabled=not readable,
        help="On: an edge leads only from its first node to its second. Off: it leads both ways."
        + " Upload the network file again to change this." * (not readable),
    )
    if hint := readable and network.report and network.report.direction_hint:
        st.info(text.markdown(hint), icon=":material/alt_route:")
        st.button("Read it as directed", on_click=upload.override, args=("directed", True))


def _examples() -> None:
    st.caption(
        "Two plain tables are enough, as CSV or Excel: one row an edge, and one row a node. "
        "So is one survey, with columns such as id, gender, friend1 and friend2."
    )
    for column, (title, content) in zip(st.columns(2), _EXAMPLES.items(), strict=True):
        with column.container(gap="xxsmall"):
            st.caption(f"**{title}**")
            st.code(content, language=None)


def show_lines() -> None:
    """The report on the network in use, as sentences."""
    work, upload = state.workspace(), state.upload("network")
    if work.origin.kind == "file" and (report := work.network.report) and not upload.refusal:
        above = [*report.warnings, *[report.direction_hint] * upload.has("edges")]
        lines = (line for line in report.lines() if line not in above)
        st.markdown("**How the file was read**")
        st.markdown("\n".join(f"- {text.markdown(line)}" for line in lines))


def show_preview(top: DeltaGenerator) -> None:
    """The first rows and the overrides, of a refused file or else of the network in use.

    They go to the `top` of the page if the reader is not sure which columns are the ends.
    """
    upload, work = state.upload("network"), state.workspace()
    report = work.network.report if work.origin.kind == "file" else None
    if upload.refusal is not None:
        report = getattr(upload.refusal, "report", None) or ReadReport()
    if report is None:
        return
    asking = upload.confirming and report.source_column is not None
    with (top.container if asking else st.container)(border=True, key="reading"):
        title = "The refused file" if upload.refusal else "Preview"
        st.subheader("Which columns are the ends of the edges?" if asking else title, anchor=False)
        if asking:
            _ask_roles(upload, report)
        previews.show(upload, report)
        with st.expander("Correct the reading", bool(upload.refusal), icon=":material/tune:"):
            corrections.overrides(upload, report)


def _ask_roles(upload: Upload, report: ReadReport) -> None:
    ends = f"from {report.source_column!r} to {report.target_column!r}"
    advice = "If that is wrong, give the right columns the roles Source and Target."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            text.markdown(f"The edges were read as running {ends}. {advice}"), width="stretch"
        )
        if upload.refusal is None:
            st.button(
                "These are right", type="primary", on_click=upload.confirm, args=(report.edge_file,)
            )
