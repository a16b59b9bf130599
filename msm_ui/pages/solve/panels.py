"""Pieces that several tabs use."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from msm_core import Result
from msm_core.analysis.record import RunRecord
from msm_core.runtime.text import count, shorten
from msm_ui.controls import progress
from msm_ui.controls.elements import chart, title
from msm_ui.figures import text
from msm_ui.figures.drawing import view
from msm_ui.figures.results import charts, picture
from msm_ui.pages.solve import work
from msm_ui.session import state


def offer_rest(run: RunRecord, label: str, job: Callable[..., None] = work.complete) -> None:
    """A button for what comes after the answer, if that was skipped or has to be asked for."""
    if progress.stage(run.spec.kind) is None and st.button(label, icon=":material/search:"):
        state.start_job(run.spec.kind, label, partial(job, state.workspace(), run))
        st.rerun()


def side_by_side(run: RunRecord, other: Result, names: tuple[str, str], draw: bool = True) -> None:
    """A run and other picks: the main figures, each group's values, and both on the drawing."""
    words = run.spec.declared.words
    for column, name, result in zip(st.columns(2), names, (run.result, other), strict=True):
        with column.container(border=True, gap="xsmall"):
            title(f"{name} · {count(len(result.selected), words.pick)}")
            worst, total = st.columns(2)
            group = text.markdown(shorten(result.bottleneck, 20))
            worst.metric(f"Worst off: {group}", words.value(result.objective))
            total.metric(words.total, words.value(result.total))
    drawing, bars = st.columns([3, 2], gap="medium") if draw else (st.empty(), st.container())
    with bars:
        figure = charts.pair_figure(words, (run.result, other), names)
        chart(figure, "pair-values", f"Each {words.group}'s value under both selections")
    if draw:
        with drawing:
            marks = picture.pair_marks(run, other.selected, names)
            view.show(run.data, run.spec.color, marks, key="pair-drawing", height=460)
            shared = len(set(run.result.selected) & set(other.selected))
            st.caption(f"The two have {count(shared, 'pick')} in common.")
