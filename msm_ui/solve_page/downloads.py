"""A run as files, and as the command that makes it again."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from msm_core import exports
from msm_core.record import RunRecord
from msm_ui import text
from msm_ui.solve_page import panels
from msm_ui.solve_page.request import Request


def show(request: Request, run: RunRecord | None) -> None:
    if run is None:
        panels.needs_run("offers the result as a report, as tables and as a network file")
        return
    from msm_ui.report import html_report

    people, sheets, tools = st.columns(3, border=True)
    with people:
        panels.title("For a colleague")
        _offer("Report (HTML)", "report.html", partial(html_report, run))
        st.caption("One page with the answer and its charts. It works offline.")
    with sheets:
        panels.title("For a spreadsheet")
        _offer("Picks (CSV)", "picks.csv", partial(exports.picks_csv, run))
        _offer(
            f"Values by {run.spec.declared.words.group} (CSV)",
            "values.csv",
            partial(exports.values_csv, run),
        )
    with tools:
        panels.title("For other tools")
        _offer(
            "Network (GraphML)", "network.graphml", partial(exports.network_file, run, "graphml")
        )
        _offer("Network (GEXF)", "network.gexf", partial(exports.network_file, run, "gexf"))
        _offer("Result (JSON)", "result.json", partial(exports.result_json, run))
    panels.title("The command that reproduces this run")
    st.code(exports.command(run), language=None, wrap_lines=True)
    st.caption(text.markdown(exports.command_note(run)))


def _offer(label: str, name: str, content: Callable[[], bytes | str]) -> None:
    """The file is made only when it is asked for."""
    st.download_button(
        label, content, name, icon=":material/download:", on_click="ignore", width="stretch"
    )
