"""What fairness costs, and what holds a result down."""

import streamlit as st

from msm_core.exports import sentences
from msm_core.record import RunRecord
from msm_ui import elements, text
from msm_ui.results import diagnosis
from msm_ui.solve_page import panels
from msm_ui.solve_page.request import Request


def cost(request: Request, run: RunRecord) -> None:
    if run.blind is None:
        st.caption("This run has no fairness-blind picks to compare with yet.")
        panels.offer_rest(run, "Find them")
        return
    sentence = sentences.difference(
        request.kind, run.result, run.blind, "picks that ignore fairness"
    )
    elements.title(
        sentence,
        "The fairness-blind picks raise the total greedily, with the same budget and the same "
        "forced and barred nodes.",
    )
    panels.side_by_side(run, run.blind, ("This run", "Fairness-blind"))


def why(request: Request, run: RunRecord) -> None:
    terms = run.spec.declared.words
    table = diagnosis.group_table(run)
    elements.title(diagnosis.verdict(run))
    st.markdown("\n".join(f"- {text.markdown(line)}" for line in diagnosis.reasons(run, table)))
    table = table.rename(columns={"Value": terms.measure}).rename_axis(terms.group.title())
    st.dataframe(
        table.reset_index().style.format({terms.measure: terms.value}, precision=1, thousands=","),
        hide_index=True,
        alt=f"The {terms.group}s, worst first",
    )
