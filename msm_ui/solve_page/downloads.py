"""A run as files, and as the command that makes it again."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from msm_core import exports
from msm_core.record import RunRecord
from msm_ui import elements, text
from msm_ui.solve_page import panels
from msm_ui.solve_page.request import Request


def show(request: Request, run: RunRecord | None) -> None:
    if run is None:
        panels.needs_run("offers the result as a report, as tables and as a network file")
        return
    from msm_ui.report import html_report

    def offer(label: str, name: str, make: Callable[..., object], *more: str) -> None:
        elements.download(label, name, partial(make, run, *more), width="stretch")

    people, sheets, tools = st.columns(3, border=True)
    with people:
        elements.title("For a colleague")
        offer("Report (HTML)", "report.html", html_report)
        st.caption("One page with the answer and its charts. It works offline.")
    with sheets:
        elements.title("For a spreadsheet")
        offer("Picks (CSV)", "picks.csv", exports.picks_csv)
        offer(f"Values by {run.spec.declared.words.group} (CSV)", "values.csv", exports.values_csv)
    with tools:
        elements.title("For other tools")
        offer("Network (GraphML)", "network.graphml", exports.network_file, "graphml")
        offer("Network (GEXF)", "network.gexf", exports.network_file, "gexf")
        offer("Result (JSON)", "result.json", exports.result_json)
    elements.title("The command that reproduces this run")
    st.code(exports.command(run), language=None, wrap_lines=True)
    st.caption(text.markdown(exports.command_note(run)))
