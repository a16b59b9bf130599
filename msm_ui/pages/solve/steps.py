"""A result step by step, and what LP Greedy's linear program said at each step."""

import streamlit as st

from msm_core.analysis.lp_steps import ALGORITHMS, Step
from msm_core.analysis.record import RunRecord
from msm_core.runtime.text import first_few, quoted
from msm_ui.figures import text
from msm_ui.figures.drawing.figure import Mark
from msm_ui.figures.results import picture
from msm_ui.pages.solve import panels, work

MOST_LISTED = 6
"""Of a step's candidates, in the sentence. The drawing has them all."""


def slider(run: RunRecord) -> int:
    """How many of the picks are shown."""
    if not (last := len(run.result.selected)):
        return 0
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption("Picks shown", width="content")
        key = f"step:{run.spec.kind}:{run.id}:{last}"
        return st.slider("Picks shown", 0, last, last, key=key, label_visibility="collapsed")


def lp_step(run: RunRecord, step: int) -> Step | None:
    """The LP that the pick after this step was drawn from. Says it in words, or offers it."""
    if run.result.algorithm not in ALGORITHMS or step == len(run.result.selected):
        return None
    if (steps := work.traced_lp(run)) is None:
        panels.offer_rest(run, "Show the LP at each step", work.trace_lp)
        return None
    if (found := steps.get(step)) is None:
        st.caption(f"No LP is known for pick {step + 1}. Forced and pre-processed picks have none.")
        return None
    names, chances = run.names.of(list(found.chances)[:MOST_LISTED]), found.chances.values()
    listed = [f"{quoted(name)} ({100 * p:.3g}%)" for name, p in zip(names, chances, strict=False)]
    [drawn] = run.names.of([run.result.selected[step]])
    sentence = f"The LP for pick {step + 1} offers {first_few(listed, len(chances))}."
    st.container(key="lp").caption(
        text.markdown(f"{sentence} This run drew {quoted(drawn)}."),
        help=run.spec.declared.words.reworded(
            "LP Greedy draws each pick from the distribution that serves the worst-off group best. "
            "The weights beside the bars say how much each group counts in it. They are the LP's "
            "duals, or with MWU the weights after the last round."
        ),
    )
    return found


def marks(run: RunRecord, step: Step | None) -> list[Mark]:
    """A ring around each candidate, whose area grows with its chance."""
    if step is None:
        return []
    sizes = [12 + 28 * chance**0.5 for chance in step.chances.values()]
    nodes = picture.places(run.data, step.chances)
    return [Mark("The LP's candidates", nodes, central=False, sizes=sizes)]
