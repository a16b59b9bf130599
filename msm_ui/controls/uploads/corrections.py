"""A field to override each guess about how the files are read."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from msm_core.problems.declarations import Span
from msm_core.readers import FORMATS, SEPARATORS, FileReport, ReadReport
from msm_core.runtime.limits import MAX_EDGES
from msm_ui import controls
from msm_ui.session.files import Upload

ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "mac-roman", "shift_jis", "gb18030")
DECIMAL_MARKS = {"point": "Point (1,250.5)", "comma": "Comma (1.250,5)"}
_KEPT = "Left-out rows that are nodes"
_YES_NO = {True: "Yes", False: "No"}


def overrides(upload: Upload, report: ReadReport, groups: bool = True) -> None:
    """A field for each guess. Without `groups`, those about node columns are left out."""
    st.markdown("**Network file**")
    file, field = report.edge_file, partial(choice, upload)
    if _at_hand(upload, "edges"):
        with st.grid(4, min_column_width=170):
            field("Format", "format", FORMATS, file.format)
            _file_overrides(upload, file, "")
            field("Lines that start with \\#", "comments", {True: "Skip them", False: "Read them"})
            field(
                "Rows with one end", "keep_incomplete", {True: "Keep their node"}, "Refuse the file"
            )
            field("An end such as NA", "na_is_id", {True: "Is an id", False: "Is missing"})
            if groups:
                missing_values(upload, "Values that mean no group")
    if groups and (report.node_file is not None or len(file.sheets) > 1):
        st.markdown("**Node table**")
        if _at_hand(upload, "nodes"):
            with st.grid(4, min_column_width=170):
                _file_overrides(upload, report.node_file or FileReport(sheets=file.sheets), "node_")
    if groups and (upload.has("edges") or upload.has("nodes")):
        st.markdown("**Numbers and rows**")
        with st.grid(4, min_column_width=170):
            marks = {each.decimal for each in (file, report.node_file) if each} - {None}
            field(
                "Decimal mark", "decimal", DECIMAL_MARKS, marks.pop() if len(marks) == 1 else None
            )
            kept_rows(upload, report, _KEPT)
    elif upload.has("edges"):
        kept_rows(upload, report, _KEPT)


def kept_rows(upload: Upload, report: ReadReport, label: str) -> None:
    held = list(upload.overrides.get("keep_rows", []))
    if options := list(dict.fromkeys([*held, *report.left_out])):
        controls.view(
            st.multiselect,
            label,
            "override:keep_rows",
            held,
            partial(upload.override, "keep_rows"),
            options=options,
            default=held,
            select_all=False,
            placeholder="None",
        )


def _at_hand(upload: Upload, role: str) -> bool:
    if not upload.has(role):
        st.write("Upload the file again to read it in another way.")
    return upload.has(role)


def missing_values(upload: Upload, label: str) -> None:
    held = upload.overrides.get("missing_values", [])
    controls.view(
        st.multiselect,
        label,
        "override:missing_values",
        held,
        partial(upload.override, "missing_values"),
        options=list(dict.fromkeys(["NA", "N/A", "unknown", "?", "-", *held])),
        default=held,
        accept_new_options=True,
        select_all=False,
        placeholder="Only blanks",
    )


def _file_overrides(upload: Upload, file: FileReport, prefix: str) -> None:
    field, skip = partial(choice, upload), f"{prefix}skip_rows"
    if file.sheets:
        field("Sheet", f"{prefix}sheet", same(file.sheets), file.sheet)
    else:
        field("Separator", f"{prefix}separator", same(SEPARATORS), file.separator, free=True)
        field("Encoding", f"{prefix}encoding", same(ENCODINGS), file.encoding, free=True)
    field("First row is a header", f"{prefix}header", _YES_NO, file.header)
    controls.optional_number(
        "Lines to skip at the top",
        f"override:{skip}",
        upload.overrides.get(skip),
        Span(0, MAX_EDGES),
        partial(upload.override, skip),
        placeholder="Automatic",
    )


def same(names: Any) -> dict[str, str]:
    return {name: name for name in names}


def choice(
    upload: Upload,
    label: str,
    name: str,
    options: Mapping[Any, str],
    found: Any = None,
    free: bool = False,
    help: str | None = None,
) -> None:
    """A select box whose first option leaves the choice to the reader, and names its guess."""
    held = upload.overrides.get(name, "")
    guess = "" if found is None or held != "" else f": {options.get(found, found)}"
    labels = {"": f"Automatic{guess}", **options}
    labels.setdefault(held, held)
    controls.view(
        st.selectbox,
        label,
        f"override:{name}{guess}",
        held,
        partial(upload.override, name),
        options=list(labels),
        index=list(labels).index(held),
        format_func=lambda value: labels.get(value, value),
        accept_new_options=free,
        help=help,
    )
