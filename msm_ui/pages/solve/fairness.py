"""What fairness costs, and what holds a result down or could upset it."""

import streamlit as st

from msm_core import Result
from msm_core.analysis.record import RunRecord
from msm_core.exports import sentences
from msm_ui import controls
from msm_ui.controls import elements
from msm_ui.figures import text
from msm_ui.figures.results import analysis_charts, diagnosis
from msm_ui.pages.solve import panels, work
from msm_ui.pages.solve.request import Request


def cost(request: Request, run: RunRecord) -> None:
    if run.blind is None:
        st.caption("This run has no fairness-blind picks to compare with yet.")
        panels.offer_rest(run, "Find them")
        return
    words, curve = run.spec.declared.words, run.findings.curve if run.findings else []
    other, name, called = run.blind, "Fairness-blind", "picks that ignore fairness"
    if len(curve) > 1 and (point := _chosen_point(run, curve)) is not None:
        other, name, called = curve[point], f"Point {point + 1}", f"point {point + 1}"
    elif len(curve) == 1:
        st.caption("No trade-off was found: one selection is best on both counts.")
    elif run.findings and not curve and len(run.result.values) > 1:
        panels.offer_rest(run, "Trace the trade-off", work.trace_curve)
    elements.title(
        sentences.difference(words, run.result, other, called),
        "The fairness-blind picks improve the total greedily, with the same budget and limits.",
    )
    if other is not run.blind:
        st.markdown(text.markdown(f"Its picks: {', '.join(run.names.of(other.selected))}."))
    panels.side_by_side(run, other, ("This run", name))


def _chosen_point(run: RunRecord, curve: list[Result]) -> int | None:
    """Draws the trade-off, and gives the place of the point that was clicked."""
    name = f"{run.spec.kind}.point.{run.id}"

    def clicked() -> None:
        for point in st.session_state["curve"].selection.points[:1]:
            controls.store(name, point.get("customdata"))

    elements.title("From the best total to the fairest picks")
    figure_place = st.container()
    options = {-1: "Fairness-blind"} | {at: f"Point {at + 1}" for at in range(len(curve))}
    chosen = controls.segments("Click a point, or choose it here, to see its picks", name, options)
    figure_place.plotly_chart(
        analysis_charts.curve_figure(run, curve, chosen),
        key="curve",
        on_select=clicked,
        selection_mode="points",
        config={"displayModeBar": False},
        alt="The total against the worst-off group's value, for several selections",
    )
    return None if chosen < 0 else chosen


def _sensitivity(run: RunRecord) -> None:
    probability = run.spec.values.get("probability")
    if run.findings is None or isinstance(probability, str) or not probability:
        return
    elements.title("What if the probability is wrong?")
    if not run.findings.doubts:
        st.caption("It solves again at half to twice the probability, which takes four runs' time.")
        panels.offer_rest(run, "Try other probabilities", work.try_probabilities)
        return
    st.markdown(text.markdown(sentences.other_probabilities(run)[0]))
    elements.chart(
        analysis_charts.sensitivity_figure(run), "doubts", "The picks at other probabilities"
    )


def why(request: Request, run: RunRecord) -> None:
    words = run.spec.declared.words
    table = diagnosis.group_table(run)
    elements.title(diagnosis.verdict(run))
    st.markdown("\n".join(f"- {text.markdown(line)}" for line in diagnosis.reasons(run, table)))
    table["Value"] = table["Value"].map(words.value)
    table = table.rename(columns={"Value": words.measure}).rename_axis(words.group.title())
    st.dataframe(
        table.reset_index().style.format(precision=1, thousands=","),
        hide_index=True,
        alt=f"The {words.group}s, worst first",
    )
    _sensitivity(run)
