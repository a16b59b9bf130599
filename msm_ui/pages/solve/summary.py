"""What stands above the tabs: the best picks so far, or the answer in one sentence."""

import plotly.graph_objects as go
import streamlit as st

from msm_core import Network
from msm_core.analysis.record import RunRecord
from msm_core.data.region import Region
from msm_core.exports import sentences
from msm_core.problems.declarations import WEIGHT
from msm_core.problems.spec import ProblemSpec
from msm_core.runtime.text import count, first_few
from msm_ui.controls import elements, node_controls, problem_controls
from msm_ui.controls.uploads import fields
from msm_ui.figures import palette, text
from msm_ui.figures.plotting import framed
from msm_ui.figures.results import picture
from msm_ui.pages.solve import inputs, model_warnings, proof
from msm_ui.pages.solve.request import Request
from msm_ui.session import state

MOST_NAMED = 30
"""Of the best picks so far."""


def show(request: Request, run: RunRecord | None) -> None:
    if not state.busy(request.kind):
        model_warnings.before_run(request)
        if run is None:
            _prompt_to_run(request)
        else:
            _changes(request, run)
            model_warnings.after_run(request, run)
    if run is None:
        return
    with st.container(gap=None):
        st.subheader(text.markdown(sentences.headline(run)), anchor=False)
        lines = [
            *sentences.stop_note(run.result),
            sentences.bound(run.spec.declared.words, run.result),
        ]
        lines += [f"This assumes {assumed}."] if (assumed := _assumed(run.spec)) else []
        st.markdown(f":small[:gray[{text.markdown(' '.join(lines))}]]")
        if isinstance(run.data, Region) and run.result.notes:  # They say whom the result misses.
            notes = text.markdown(fields.without_flags(" ".join(run.result.notes)))
            st.markdown(f":small[:orange[:material/warning:] {notes}]")
        proof.offer(request, run)


def _assumed(spec: ProblemSpec) -> str:
    """The settings whose controls are folded away, in a few words."""
    shown = [*problem_controls.folded(spec.kind), WEIGHT]
    said = (each.phrase(spec.values[each.name]) for each in shown if each.name in spec.values)
    targets = count(len(spec.targets), picture.target_noun(spec)) * (len(spec.targets) > 1)
    return sentences.listed(list(filter(None, [targets, *said])))


def so_far(request: Request) -> None:
    """The best picks of the run that is going on, and how its gap has shrunk."""
    if (job := state.job(request.kind)) is None or not (steps := list(job.interim)):
        return
    words, best = request.spec.on(request.data).declared.words, steps[-1][1]
    sampled = request.spec.declared.sampled
    gap = "not known yet" if best.gap is None else sentences.at_most(best.gap).lower()
    if sampled and best.gap is not None:
        gap = f"about {best.gap:.1%}"
    labels = node_controls.names(request.data).of(best.selected[:MOST_NAMED])
    picks, chart = st.container(key="so-far").columns([3, 2], gap="medium")
    with picks:
        elements.title(
            f"Best so far: the worst-off {words.group} is at {'about ' * sampled}"
            f"{words.value(best.objective)}. The gap to the best possible is {gap}.",
            "Estimates. Picks that you keep are scored on fresh cascades." if sampled else None,
        )
        st.caption(text.markdown(first_few(labels, len(best.selected))))
    if known := [(at, max(each.gap, 0.001)) for at, each in steps if each.gap is not None]:
        with chart:
            figure = _gap_figure([*known, (job.seconds, known[-1][1])])
            elements.chart(figure, "gaps", "The gap over the time of the run")


def _gap_figure(steps: list[tuple[float, float]]) -> go.Figure:
    seconds, gaps = zip(*steps, strict=True)
    line = {"shape": "hv", "color": palette.ACCENT}
    figure = go.Figure(go.Scatter(x=seconds, y=gaps, mode="lines", line=line, hoverinfo="skip"))
    axis = {"title": "Gap", "type": "log", "tickformat": ".3~%", "nticks": 4}
    return framed(figure, 130, 4, xaxis={"ticksuffix": " s"}, yaxis=axis)


def _prompt_to_run(request: Request) -> None:
    spec = request.spec
    picks = count(request.keywords["budget"], spec.declared.words.pick)
    assumed = text.markdown(f", assuming {words}") if (words := _assumed(spec)) else ""
    serve = "serves" if request.keywords["budget"] == 1 else "serve"
    if spec.grouped_by or request.data.people is None:
        whom = f"the worst-off {spec.declared.words.group}"
        st.info(f"Press **Run** to find the {picks} that {serve} {whom} best{assumed}.")
    else:
        st.info(f"With no groups, **Run** finds the {picks} best for everyone together{assumed}.")
        if isinstance(request.data, Network):
            label = "Make groups to be fair to"
            st.page_link("pages/colors.py", label=label, icon=":material/palette:")


def _changes(request: Request, run: RunRecord) -> None:
    if not (changed := request.changes_since(run)):
        return
    with st.container(horizontal=True, vertical_alignment="center", key="stale"):
        st.warning(
            f"Changed since this run: {', '.join(changed)}. Press **Run** for a new result.",
            icon=":material/update:",
        )
        if request.same_graph(run):
            st.button(
                "Undo the changes", icon=":material/undo:", on_click=inputs.restore, args=(run,)
            )
