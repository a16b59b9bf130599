"""The answer: one sentence, a few figures, and the settings that made it."""

from functools import partial

import streamlit as st

from msm_core.exports import sentences
from msm_core.problems.registry import KINDS
from msm_core.record import RunRecord
from msm_core.text import count, shorten
from msm_ui import state, text
from msm_ui.solve_page import inputs
from msm_ui.solve_page.request import Request


def show(request: Request, run: RunRecord | None) -> None:
    if run is None:
        _invitation(request)
        return
    if not state.busy(request.kind):
        _changes(request, run)
    with st.container(gap=None):
        st.subheader(text.markdown(sentences.headline(run)), anchor=False)
        st.markdown(text.markdown(sentences.bound(run.spec.declared.words, run.result)))
    _figures(run)
    icons = [":material/stop_circle:"] * bool(run.result.stopped)
    icons += [":orange[:material/warning:]"] * len(run.result.notes)
    lines = [f"{i} {text.markdown(n)}" for i, n in zip(icons, sentences.notes(run), strict=True)]
    lines.append(text.markdown(f"Run {run.id}: {sentences.settings(run)}"))
    st.caption("  \n".join(lines))


def _invitation(request: Request) -> None:
    if state.busy(request.kind):
        return
    terms = KINDS[request.kind].words
    picks = count(request.keywords["budget"], terms.pick)
    if request.spec.declared.layered or request.spec.color:
        st.info(f"Press **Run** to find the {picks} that serve the worst-off {terms.group} best.")
    else:
        st.info(
            f"With no groups yet, **Run** finds the {picks} that are best for everyone together."
        )
        st.page_link(
            "pages/colors.py", label="Choose groups to be fair to", icon=":material/palette:"
        )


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


def _figures(run: RunRecord) -> None:
    result, terms = run.result, run.spec.declared.words
    before = terms.value(min(result.before.values())) if any(result.before.values()) else "0"
    compared = run.blind if len(result.values) > 1 else None
    tiles = (
        partial(c.metric, border=True, height="stretch") for c in st.columns(3 + bool(compared))
    )
    next(tiles)(
        f"Worst-off {terms.group} now",
        text.markdown(f"“{shorten(result.bottleneck, 40)}”"),
        help=f"The {terms.group} with the lowest value once the picks are made.",
    )
    next(tiles)(
        "Lowest value, before and after",
        f"{before} → {terms.value(result.objective)}",
        help=f"The lowest value of any {terms.group}, without and with the picks. {terms.meaning}",
    )
    if compared:
        next(tiles)(
            "If fairness is ignored",
            terms.value(compared.objective),
            help=f"What the worst-off {terms.group} gets from picks that only raise the total.",
        )
    next(tiles)(
        "Gap to the best possible",
        sentences.gap(result),
        delta_description=sentences.gap_basis(result) or None,
        help="How much better the best allowed picks could be, as a share of this result.",
    )
