"""How a region's files were read, with a field to override each guess."""

from functools import partial

import streamlit as st

from msm_core.data.report import RegionReport
from msm_core.readers import SEPARATORS
from msm_ui.controls.uploads import corrections
from msm_ui.controls.uploads.corrections import choice, same
from msm_ui.figures import text
from msm_ui.session.files import Upload
from msm_ui.session.region_files import OVERRIDES

_COLUMNS = {
    "place_id": "Ids of the places",
    "x_column": "Longitude or x",
    "y_column": "Latitude or y",
    "site_id": "Ids of the sites",
    "outline_id": "Ids of the outlines",
    "place_column": "Places of the trips",
    "site_column": "Sites of the trips",
    "distance_column": "Times or distances",
}
_UNITS = ("minutes", "seconds", "hours", "metres", "km", "miles")


def show(upload: Upload, report: RegionReport) -> None:
    lines = (line for line in report.lines() if line not in report.warnings)
    with st.container(width=760):
        st.markdown("\n".join(f"- {text.markdown(line)}" for line in lines))
        if not upload.files:
            st.caption("A workspace does not hold your files. Upload them all to change one.")
            return
        with st.grid(4, min_column_width=170):
            _fields(upload, report)


def _fields(upload: Upload, report: RegionReport) -> None:
    field = partial(choice, upload)
    for role, file in report.files.items():
        for name in OVERRIDES[role]:
            if name in _COLUMNS:
                columns = ["header"] * (name in ("place_column", "site_column")) + file.columns
                field(_COLUMNS[name], name, same(filter(None, columns)), report.used.get(name))
            elif name == "unit":
                field("Name of their unit", name, same(_UNITS), report.used.get(name), free=True)
            elif len(file.sheets) > 1 or name in upload.overrides:
                field(f"Sheet or layer of the {role}", name, same(file.sheets), file.sheet)
    meaning = "For files that name none. Type a code such as EPSG:3067."
    field("Projection", "crs", same(["EPSG:4326", "EPSG:3857"]), free=True, help=meaning)
    field("Separator", "separator", same(SEPARATORS), free=True)
    field("Encoding", "encoding", same(corrections.ENCODINGS), free=True)
    field("Decimal mark", "decimal", corrections.DECIMAL_MARKS)
    corrections.missing_values(upload, "Values that mean none")
    corrections.kept_rows(upload, report, "Left-out rows to keep")
