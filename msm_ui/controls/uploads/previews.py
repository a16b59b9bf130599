"""The first rows of the files as they were read, with each column's role to see and to change."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from msm_core.data.naming import free_name
from msm_core.readers import ROLES, FileReport, ReadReport
from msm_core.runtime.text import shorten
from msm_ui import controls
from msm_ui.figures import text
from msm_ui.session.files import Upload

_NODE_ROLES = {"id": "Node id", "node": ROLES["node"]}
_COLUMNS_AT_ONCE = 20
_MEANINGS = {
    "Edges": "An edge leads from its **source** to its **target**, or to each of the **nominees** "
    "in its row. A **node value**, such as a group, describes the source. With a **tie** column, a "
    "row that has 0 there is no edge.",
    "Nodes": "The **node id** ties a row to the network. Any **node value** can give the groups.",
}


def show(upload: Upload, report: ReadReport) -> None:
    """A tab for each file as it was read, and one for its lines as they stand."""
    views: dict[str, Callable[[], object]] = {}
    for title, file in (("Edges", report.edge_file), ("Nodes", report.node_file)):
        if file is not None and file.preview:
            views[f"{title} as read"] = partial(_rows, upload, file, title)
        if file is not None and file.head:
            numbered = (f"{number:>2}  {line}" for number, line in enumerate(file.head, 1))
            views[f"{title} in the file"] = partial(st.code, "\n".join(numbered), language=None)
    for tab, view in zip(st.tabs(list(views)) if views else [], views.values(), strict=True):
        with tab:
            view()


def _rows(upload: Upload, file: FileReport, title: str) -> None:
    if not file.roles:
        st.dataframe(_table(file), hide_index=True, row_height=28, alt=f"{title}: the first rows")
        return
    roles = dict(zip(file.columns, file.roles, strict=False))
    shown = list(enumerate(roles))
    if len(shown) > _COLUMNS_AT_ONCE:
        starts = range(0, len(shown), _COLUMNS_AT_ONCE)
        spans = {i: f"{i + 1} to {min(i + _COLUMNS_AT_ONCE, len(shown))}" for i in starts}
        start = st.selectbox(
            "Columns", spans, format_func=spans.__getitem__, key=f"columns:{title}", width=160
        )
        shown = shown[start : start + _COLUMNS_AT_ONCE]
    with st.container(horizontal=True, wrap=False, gap="xsmall", key=f"roles-{title}"):
        for i, name in shown:
            with st.container(width=160, gap="xsmall"):
                _role(upload, title, name, roles)
                cells = (" ".join(row[i].split()) for row in file.preview if i < len(row))
                # A space without width holds the line of an empty cell, which would be trimmed.
                st.text("\n".join(shorten(cell, 19) or "\u200b" for cell in cells))
    with st.container(horizontal=True, vertical_alignment="center"):
        more = f"Scroll sideways for all {len(shown)} columns. " * (len(shown) > 5)
        st.caption(more + _MEANINGS[title], width="stretch")
        override = "roles" if title == "Edges" else "id_column"
        if override in upload.overrides and upload.has(title.lower()):
            st.button(
                "Reset the roles", f"reset:{title}", on_click=upload.override, args=(override, None)
            )


def _role(upload: Upload, title: str, name: str, roles: dict[str, str]) -> None:
    def take(role: str) -> None:
        if title == "Edges":
            upload.set_role(name, role, roles)
        else:
            upload.override("id_column", name if role == "id" else None)

    held = roles[name]
    labels = dict(ROLES if title == "Edges" else _NODE_ROLES)
    labels.setdefault(held, ROLES.get(held, held))
    controls.view(
        st.selectbox,
        text.markdown(shorten(name, 19)),
        f"role:{title}:{name}",
        held,
        take,
        options=list(labels),
        index=list(labels).index(held),
        format_func=labels.__getitem__,
        help=text.markdown(name) if len(name) > 19 else None,
        disabled=not upload.has(title.lower()),
    )


def _table(file: FileReport) -> pd.DataFrame:
    table, names = pd.DataFrame(file.preview).fillna(""), list[str]()
    for place in table.columns:
        name = file.columns[place] if place < len(file.columns) else "extra"
        names.append(free_name(name, names))
    return table.set_axis(names, axis=1)
