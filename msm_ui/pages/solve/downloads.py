"""A run as files, and as the command that makes it again."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from msm_core.analysis.record import RunRecord
from msm_core.data.region import Region
from msm_core.exports import account, commands, networks, places, tables
from msm_core.exports.workbook import workbook
from msm_ui import controls
from msm_ui.controls import elements
from msm_ui.figures import text
from msm_ui.figures.report import html_report
from msm_ui.pages.solve.request import Request
from msm_ui.session import state


def show(request: Request, run: RunRecord) -> None:
    def offer(label: str, name: str, make: Callable[..., object], *more: str) -> None:
        elements.download(label, name, partial(make, run, *more), width="stretch")

    kind, settings = run.spec.kind, state.workspace().settings
    region = run.data if isinstance(run.data, Region) else None
    noun = "sites" if region else "picks"
    people, sheets, tools = st.columns(3, border=True)
    with people:
        elements.title("For a colleague")
        controls.line("Title of the report", f"{kind}.title", placeholder=account.title(run))
        # The title is read at the click, which can come before the page is drawn with it.
        title = partial(settings.get, f"{kind}.title", "")
        offer("Report (HTML)", "report.html", lambda run: html_report(run, str(title())))
        st.caption("The picks and all that they rest on. It works offline, and prints on A4.")
    with sheets:
        elements.title("For a spreadsheet")
        offer("Workbook (Excel)", "picks.xlsx", workbook)
        offer(f"{noun.title()} (CSV)", f"{noun}.csv", tables.picks_csv)
        if region:
            offer("Places, with their nearest site (CSV)", "places.csv", places.places_csv)
        offer(f"Values by {run.spec.declared.words.group} (CSV)", "values.csv", tables.values_csv)
    with tools:
        elements.title("For other tools")
        if not region:
            offer("Network (GraphML)", "network.graphml", networks.network_file, "graphml")
            offer("Network (GEXF)", "network.gexf", networks.network_file, "gexf")
        if run.data.coordinates() is not None:
            offer(f"{noun.title()} (GeoJSON)", f"{noun}.geojson", tables.picks_geojson)
        if region and region.place_points is not None:
            offer("Places (GeoJSON)", "places.geojson", places.places_geojson)
        offer("Result (JSON)", "result.json", tables.result_json)
    elements.title("The command that reproduces this run")
    st.code(commands.command(run), language=None, wrap_lines=True)
    st.caption(text.markdown(commands.command_note(run)))
