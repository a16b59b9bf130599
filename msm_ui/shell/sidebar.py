"""What stands beside every page: the data in use, work in progress, and the workspace file."""

import streamlit as st

from msm_core import workspace as files
from msm_core.data.region import Region
from msm_core.exports.sentences import listed, origin_name
from msm_core.runtime.text import count, shorten
from msm_core.workspace import Workspace
from msm_ui.controls import elements, problem_controls
from msm_ui.figures import text
from msm_ui.session import owners, state
from msm_ui.session.store import first_workspace
from msm_ui.shell import warmup


def show(page: str) -> None:
    with st.sidebar:
        page = next((each for each in owners.DATA if owners.route(each) == page), "")
        _summary(state.workspace(), page)
        with st.container(horizontal=True, gap="xsmall"):
            if st.button("Save", icon=":material/save:", help="Download all your work as one file"):
                _save()
            if st.button("Open", icon=":material/folder_open:", help="Open a saved workspace"):
                _open()
        # Always there, since a browser's last poll can come after the work has ended.
        st.fragment(_activity, run_every=1 if warmup.pending() or _elsewhere(page) else None)(page)


def _summary(work: Workspace, page: str) -> None:
    """The pages that own settings show their groups themselves."""
    network, origin = work.network, work.origin
    size = f"{count(len(network.ids), 'node')}, {count(len(network.sources), 'edge')}"
    columns = problem_controls.shared_populations() or work.colors
    groups = f"Groups by {shorten(listed(columns), 80)}" if columns else "No groups yet"
    last = work.runs[-1].spec.kind if work.runs and not work.comparisons else ""
    kind = work.settings.get("compare.kind", last) if page == "compare" else page
    if owners.DATA.get(str(kind)) == Region.noun:
        region, origin = state.region()
        size = region.size()
    with st.container(gap=None, key="summary"):
        st.markdown(f"**{text.markdown(shorten(origin_name(origin), 60))}**")
        st.caption(size if page else f"{size}  \n{text.markdown(groups)}")


def _elsewhere(page: str) -> list[str]:
    """The other pages that have a job going."""
    return [name for name in state.visitor().jobs if name != page and state.busy(name)]


def _activity(page: str) -> None:
    if warmup.pending():
        st.caption(f":material/hourglass_top: {warmup.MESSAGE}.")
    for name in _elsewhere(page):
        st.progress(state.visitor().jobs[name].fraction, f"{owners.route(name).title()} is running")


@st.dialog("Save the workspace")
def _save() -> None:
    work = state.workspace()
    runs, tables = count(len(work.runs), "run"), count(len(work.comparisons), "comparison")
    st.write(
        f"One file with your data, groups, settings, {runs} and {tables}. "
        "Open it here later, or send it to a colleague."
    )
    with elements.refusal_shown():
        with st.spinner("Packing…"):
            packed = files.dumps(work)
        elements.download("Download workspace", files.FILE_NAME, packed, type="primary")


@st.dialog("Open a workspace")
def _open() -> None:
    st.write("This replaces the data and the runs in this tab. Save first to keep them.")
    if upload := st.file_uploader("Workspace file (.fairreach)", key="workspace-file"):
        with elements.refusal_shown(), st.spinner("Opening…"):
            state.replace_workspace(files.loads(upload.getvalue()))
            st.rerun()
    if st.button("Or start over with the sample", type="tertiary", icon=":material/restart_alt:"):
        state.replace_workspace(first_workspace())
        st.rerun()
