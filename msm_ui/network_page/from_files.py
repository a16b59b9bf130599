"""The upload fields, how the files were read, and why one was refused."""

from functools import partial

import streamlit as st

from msm_core.readers import MissingEndpointError, ReadReport
from msm_core.text import shorten
from msm_ui import changes, controls, elements, state, text
from msm_ui.uploads import corrections, previews
from msm_ui.uploads.files import Upload

_FORMATS = (
    "A list of edges, a survey with nominations or an adjacency matrix, as CSV, other text or "
    "Excel. Or GraphML, GML, GEXF, Pajek, Matrix Market, METIS, JSON or SIF. The format is found "
    "from the content, also in gzip."
)
_EXAMPLES = {
    "Network file": "source,target\nAda,Ben\nBen,Cleo\nCleo,Ada",
    "Node table": "id,region\nAda,north\nBen,north\nCleo,south",
}


def current() -> Upload:
    """This session's files, unless another network has been loaded since."""
    network, upload = state.workspace().network, st.session_state.get("upload")
    if upload is None or upload.beside.sources is not network.sources:
        st.session_state.upload = Upload(network, upload.number + 1 if upload else 0)
    return st.session_state.upload


def show() -> None:
    upload = current()
    _field(upload, "edges", "Network file", _FORMATS)
    _field(upload, "nodes", "Node table (optional)", "One row a node: its id, then its groups.")
    if upload.unread:
        with st.spinner("Reading…"):
            network = upload.read()
        if network is not None:
            names = " and ".join(file.name for _, file in sorted(upload.files.items()))
            with changes.undoable("network", f"Loaded {names}.") as work:
                upload.load(network, work)
    if upload.refusal is not None:
        _refusal(upload)
    elif "edges" in upload.files:
        _direction(upload)
        changes.offer_undo("network")
        _doubts(upload)
    elif "nodes" in upload.files:
        st.info("Now add the network file that this table belongs to.", icon=":material/upload:")
    elif state.workspace().origin.kind != "file":
        _examples()


def _field(upload: Upload, role: str, label: str, meaning: str) -> None:
    key = f"upload-{role}-{upload.number}"
    shown = st.file_uploader(
        label, key=key, help=meaning, on_change=lambda: upload.set_file(role, st.session_state[key])
    )
    # The field forgets its file on a page switch.
    if shown is None and role in upload.files:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            name = text.markdown(shorten(upload.files[role].name, 40))
            st.markdown(f":material/description: {name}", width="stretch")
            st.button(
                "Remove",
                f"remove-{role}",
                type="tertiary",
                on_click=upload.set_file,
                args=(role, None),
            )


def _direction(upload: Upload) -> None:
    """The one guess that a plain edge list cannot settle, so it is never folded away."""
    controls.view(
        st.toggle,
        "Edges have a direction",
        "directed",
        upload.beside.directed,
        partial(upload.override, "directed"),
        value=upload.beside.directed,
        help="On: an edge leads only from its first node to its second. Off: it leads both ways.",
    )
    if hint := upload.beside.report and upload.beside.report.direction_hint:
        st.info(text.markdown(hint), icon=":material/alt_route:")
        st.button("Read it as directed", on_click=upload.override, args=("directed", True))


def _refusal(upload: Upload) -> None:
    elements.error(upload.refusal)
    if isinstance(upload.refusal, MissingEndpointError):
        st.button(
            "Keep those nodes and go on",
            type="primary",
            on_click=upload.override,
            args=("keep_incomplete", True),
        )
    elif "directed" in upload.overrides:
        st.button(
            "Let the file decide the direction", on_click=upload.override, args=("directed", None)
        )
    st.caption("Your network is unchanged. Upload another file, or correct the reading below.")


def _doubts(upload: Upload) -> None:
    doubts = list(upload.beside.report.warnings) if upload.beside.report else []
    if upload.table_is_older:
        doubts.append(
            "The node table came with your earlier network file. "
            "Remove it if it does not belong to this one."
        )
    if doubts:
        body = "\n\n".join(map(text.markdown, doubts))
        st.warning(body, title="Please check", icon=":material/help:")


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
    work, upload = state.workspace(), current()
    if work.origin.kind == "file" and (report := work.network.report) and not upload.refusal:
        above = [report.direction_hint, *report.warnings] if "edges" in upload.files else []
        lines = (line for line in report.lines() if line not in above)
        st.markdown("**How the file was read**")
        st.markdown("\n".join(f"- {text.markdown(line)}" for line in lines))


def show_preview() -> None:
    """The first rows and the overrides, of a refused file or else of the network in use."""
    upload, work = current(), state.workspace()
    report = work.network.report if work.origin.kind == "file" else None
    if upload.refusal is not None:
        report = getattr(upload.refusal, "report", None) or ReadReport()
    if report is None:
        return
    with st.container(border=True, key="reading"):
        st.subheader("The refused file" if upload.refusal else "Preview", anchor=False)
        previews.show(upload, report)
        with st.expander("Correct the reading", bool(upload.refusal), icon=":material/tune:"):
            if "edges" in upload.files:
                corrections.overrides(upload, report)
            else:
                st.write("Upload the file again to read it in another way.")
