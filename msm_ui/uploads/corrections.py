"""A preview of the files as they were read, and a field to override each guess."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from msm_core.network.naming import free_name
from msm_core.readers import FORMATS, SEPARATORS, FileReport, ReadReport
from msm_ui.uploads.files import Upload

_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "mac-roman", "shift_jis", "gb18030")
_YES_NO = {True: "Yes", False: "No"}


def previews(report: ReadReport) -> None:
    views: dict[str, pd.DataFrame | str] = {}
    for role, file in (("Edges", report.edge_file), ("Nodes", report.node_file)):
        if file is not None and file.preview:
            views[f"{role} as read"] = _preview_table(file)
        if file is not None and file.head:
            numbered = (f"{number:>2}  {line}" for number, line in enumerate(file.head, 1))
            views[f"{role} in the file"] = "\n".join(numbered)
    tabs = st.tabs(list(views)) if views else []
    for tab, (title, view) in zip(tabs, views.items(), strict=True):
        if isinstance(view, str):
            tab.code(view, language=None)
        else:
            tab.dataframe(view, hide_index=True, row_height=28, alt=f"{title}: the first rows")


def _preview_table(file: FileReport) -> pd.DataFrame:
    table, names = pd.DataFrame(file.preview).fillna(""), list[str]()
    for place in table.columns:
        names.append(
            free_name(file.columns[place] if place < len(file.columns) else "extra", names)
        )
    return table.set_axis(names, axis=1)


def overrides(upload: Upload, report: ReadReport) -> None:
    st.caption("Gray text is what was found. Choose a value to replace it; clear it to go back.")
    st.markdown("**Network file**")
    file, columns = report.edge_file, _columns(report.edge_file)
    with st.grid(4, min_column_width=170):
        _choice(upload, "Edges start in", "source_column", columns, report.source_column)
        _choice(upload, "Edges end in", "target_column", columns, report.target_column)
        _choice(upload, "Format", "format", FORMATS, file.format)
        _file_overrides(upload, file, "")
        comments = {True: "Skip them", False: "Read them"}
        _choice(upload, "Lines that start with \\#", "comments", comments, None)
        incomplete = {False: "Refuse the file", True: "Keep their node"}
        _choice(upload, "Rows with one end", "keep_incomplete", incomplete, False)
        _field(
            upload,
            st.multiselect,
            "Values that mean no group",
            "missing_values",
            options=list(
                dict.fromkeys(
                    ["NA", "N/A", "unknown", "?", "-", *upload.overrides.get("missing_values", [])]
                )
            ),
            accept_new_options=True,
            select_all=False,
            placeholder="Only blanks",
        )
    if report.node_file is not None or len(file.sheets) > 1:
        st.markdown("**Node table**")
        file = report.node_file or FileReport(sheets=file.sheets)
        with st.grid(4, min_column_width=170):
            _choice(upload, "Node ids are in", "id_column", _columns(file), report.id_column)
            _file_overrides(upload, file, "node_")


def _file_overrides(upload: Upload, file: FileReport, prefix: str) -> None:
    if file.sheets:
        _choice(upload, "Sheet", f"{prefix}sheet", _same(file.sheets), file.sheet)
    else:
        _choice(
            upload, "Separator", f"{prefix}separator", _same(SEPARATORS), file.separator, free=True
        )
        _choice(
            upload, "Encoding", f"{prefix}encoding", _same(_ENCODINGS), file.encoding, free=True
        )
    _choice(upload, "First row is a header", f"{prefix}header", _YES_NO, file.header)
    skip = {"min_value": 0, "value": None, "placeholder": "Automatic"}
    _field(upload, st.number_input, "Lines to skip at the top", f"{prefix}skip_rows", **skip)


def _columns(file: FileReport) -> dict[str, str]:
    return _same(file.columns[:200])


def _same(names: Any) -> dict[str, str]:
    return {name: name for name in names}


def _choice(
    upload: Upload,
    label: str,
    name: str,
    options: Mapping[Any, str],
    found: Any,
    free: bool = False,
) -> None:
    """A select box that is empty, and shows the reader's guess, until the user chooses."""
    chosen = [upload.overrides[name]] if name in upload.overrides else []
    _field(
        upload,
        st.selectbox,
        label,
        name,
        options=list(dict.fromkeys([*options, *chosen])),
        format_func=lambda value: options.get(value, value),
        index=None,
        placeholder="Automatic" if found is None else options.get(found, found),
        accept_new_options=free,
    )


def _field(upload: Upload, widget: Callable[..., Any], label: str, name: str, **more: Any) -> None:
    key = f"override-{name}"
    value = upload.overrides.get(name, [] if name == "missing_values" else None)
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    widget(label, key=key, on_change=lambda: upload.override(name, st.session_state[key]), **more)
