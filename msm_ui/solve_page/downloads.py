"""A run as files, and as the command that makes it again."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from msm_core.exports import commands, networks, tables
from msm_core.record import RunRecord
from msm_ui import elements, text
from msm_ui.report import html_report
from msm_ui.solve_page.request import Request


def show(request: Request, run: RunRecord) -> None:
    def offer(label: str, name: str, make: Callable[..., object], *more: str) -> None:
        elements.download(label, name, partial(make, run, *more), width="stretch")

    people, sheets, tools = st.columns(3, border=True)
    with people:
        elements.title("For a colleague")
        offer("Report (HTML)", "report.html", html_report)
        st.caption("One page with the answer and its charts. It works offline.")
    with sheets:
        elements.title("For a spreadsheet")
        offer("Picks (CSV)", "picks.csv", tables.picks_csv)
        offer(f"Values by {run.spec.declared.words.group} (CSV)", "values.csv", tables.values_csv)
    with tools:
        elements.title("For other tools")
        offer("Network (GraphML)", "network.graphml", networks.network_file, "graphml")
        offer("Network (GEXF)", "network.gexf", networks.network_file, "gexf")
        offer("Result (JSON)", "result.json", tables.result_json)
    elements.title("The command that reproduces this run")
    st.code(commands.command(run), language=None, wrap_lines=True)
    st.caption(text.markdown(commands.command_note(run)))
