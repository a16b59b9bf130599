"""Where the region of the page Sites comes from: the sample, or a planner's files."""

import streamlit as st

from msm_core import read_region
from msm_core.analysis.record import Origin
from msm_core.data.fingerprints import graph_key
from msm_core.data.region import Region
from msm_core.data.report import RegionReport
from msm_core.exports.sentences import listed, origin_name
from msm_core.runtime.text import shorten
from msm_ui.controls import changes
from msm_ui.controls.uploads import fields, region_corrections
from msm_ui.figures import text
from msm_ui.session import state
from msm_ui.session.files import Upload

_MAPS = "GeoJSON, a GeoPackage or a zipped shapefile"
_FIELDS = {
    "places": (
        "Places",
        f"A row for each area, with its id and its people. CSV, Excel, {_MAPS}. "
        "With coordinates, this file is enough: distances are then straight lines.",
    ),
    "sites": ("Sites (optional)", "The candidates. Without this file, every place is one."),
    "travel": (
        "Travel table (optional)",
        "Times or distances: a row for each trip, or places as rows and sites as columns, as "
        "r5py, r5r, OSRM, QGIS and ArcGIS write them.",
    ),
    "streets": (
        "Streets (optional)",
        f"To measure walks, if you have no travel table. An OpenStreetMap .pbf, {_MAPS}.",
    ),
    "outlines": ("Outlines (optional)", f"Polygons with the places' ids, for the map. {_MAPS}."),
}


def show() -> tuple[Region, Origin]:
    """The files fold into one line once there is a result on them."""
    (region, origin), upload = state.region(), state.upload(Region.noun)
    solved = any(graph_key(run.data) == graph_key(region) for run in state.workspace().runs)
    name = shorten(origin_name(origin), 60) + " (sample)" * (origin.kind == "sample")
    label = f"**Files** :gray[{text.markdown(f'{name} · {region.size()} · in {region.unit}')}]"
    opened = not solved or upload.unread or upload.refusal is not None
    place = st.container(key="folded")
    with place.expander(label, opened, key=f"files:{solved}", icon=":material/folder_open:"):
        with st.container(horizontal=True, key="region-files"):
            for role, words in _FIELDS.items():
                fields.file(Region.noun, role, *words, removable=role != "places", hint=False)
        if upload.unread:
            _load(upload, region)
        _outcome(upload, region, origin)
    return region, origin


def _load(upload: Upload, old: Region) -> None:
    with st.spinner("Reading…"):
        region = upload.read(read_region, old)
    if region is not None:
        words = f"Loaded {listed([file.name for file in upload.files.values()])}."
        changes.load("siting", words, region, Origin("file", upload.files["places"].name))


def _outcome(upload: Upload, region: Region, origin: Origin) -> None:
    report = region.report
    if upload.refusal is not None:
        fields.refusal(Region.noun)
        st.caption("What was loaded stays. Add or replace a file, or correct the reading.")
        report = getattr(upload.refusal, "report", None) or RegionReport()
    elif upload.files and "places" not in upload.files:
        st.info("Now add the places that these files belong to.", icon=":material/upload:")
        return
    else:
        changes.offer_undo("siting")
        if report.warnings:
            body = "\n\n".join(text.markdown(fields.without_flags(w)) for w in report.warnings)
            st.warning(body, title="Please check", icon=":material/help:")
    if upload.files or origin.kind == "file":
        with st.popover(
            "How the files were read · Correct the reading", type="tertiary", key="region-reading"
        ):
            region_corrections.show(upload, report)
