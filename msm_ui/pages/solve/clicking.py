"""The drawing of a run, in which a click forces or bars a node, or makes it the target."""

from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from msm_core import InputError
from msm_core.analysis.record import RunRecord
from msm_core.problems.spec import ProblemSpec
from msm_core.runtime.text import quoted
from msm_ui import controls
from msm_ui.controls import elements, node_controls
from msm_ui.figures import palette, text
from msm_ui.figures.drawing import view
from msm_ui.figures.drawing.figure import Mark
from msm_ui.figures.drawing.region_map import has_drawing
from msm_ui.figures.results import picture
from msm_ui.figures.results.picture import Picture
from msm_ui.pages.solve.request import Request
from msm_ui.session import state

_ACTIONS = {"forced": "Force it", "barred": "Bar it", "plan": "Add to my plan"}
_LISTS = {"forced": "forced", "barred": "barred", "plan": "in your own plan"}
_LISTS |= {"more_targets": "one more {target}"}


HEIGHT = 430
"""Of the drawing, in pixels: what a window 900 high has left under the headline."""


def drawing(request: Request, run: RunRecord | None, shown: Picture, *more: Mark) -> None:
    # Without a graphics card, a large drawing would take the cores from the solver.
    if state.busy(request.kind):
        st.caption("The drawing follows with the picks.")
        return
    place, job, on_click = st.container(), state.job(request.kind), None
    look: dict[str, Any] = {"colors": shown.spec.color}
    look["marks"] = []
    with place, suppress(InputError) if job and job.error else elements.refusal_shown():
        look["marks"] = picture.target_marks(shown.data, shown.spec)
        look = shown.look()
    look["marks"] += more
    if has_drawing(shown.data) and (run is None or request.same_graph(run)):
        on_click = partial(_clicked, request, _click_action(request.spec))
        look["marks"] = _pending_marks(request, run) + look["marks"]
    with place:
        note = view.show(shown.data, on_click=on_click, height=HEIGHT, noted=False, **look)
    st.caption(f"{picture.key(shown.data, shown.spec) if run else ''} {note}")


def _click_action(spec: ProblemSpec) -> str:
    """The name of the setting that a click changes."""
    actions = {name: f"Make it the {label}" for name, label in _single_nodes(spec).items()}
    actions |= {"more_targets": f"Add another {picture.target_noun(spec)}"} if spec.targets else {}
    actions |= _ACTIONS
    with st.container(horizontal=True, vertical_alignment="center"):
        name, label = f"{spec.kind}.click", f"Click a {spec.declared.words.element} to"
        st.caption(label, width="content")
        return controls.choice(label, name, actions, label_visibility="collapsed", width=200)


def _single_nodes(spec: ProblemSpec) -> dict[str, str]:
    nodes = (each for each in spec.declared.settings if each.names == "node" and not each.several)
    return {each.name: each.label.lower() for each in nodes}


def _pending_marks(request: Request, run: RunRecord | None) -> list[Mark]:
    """The choices that the next run will use."""
    data = request.data
    plan = node_controls.chosen(data, f"{request.kind}.plan")
    kinds = [
        ("Forced", request.keywords["forced"], "square-open", palette.ACCENT, 27),
        ("Barred", request.keywords["barred"], "x-thin", palette.ACCENT, 13),
        ("My plan", plan, "diamond-open", palette.NEUTRAL, 19),
    ]
    if run is not None and run.targets != request.spec.targets:
        label = f"Next {picture.target_noun(request.spec)}"
        kinds.append((label, request.spec.targets, "star-open", palette.ACCENT, 24))
    return [
        Mark(label, picture.places(data, ids), symbol, color, size, named=False, central=False)
        for label, ids, symbol, color, size in kinds
    ]


def _clicked(request: Request, action: str, node: str) -> None:
    """Makes the node the target, or puts it on a list, or takes it off if it is there."""
    kind, [label] = request.kind, node_controls.names(request.data).of([node])
    name = text.markdown(quoted(label))
    lists = {each: node_controls.chosen(request.data, f"{kind}.{each}") for each in _LISTS}
    if action not in _LISTS:
        controls.store(f"{kind}.{action}", node)
        st.toast(f"{name} is the {_single_nodes(request.spec)[action]}.")
    else:
        listed = node in lists[action]
        kept = [each for each in lists[action] if each != node]
        controls.store(f"{kind}.{action}", kept if listed else [*kept, node])
        role = _LISTS[action].format(target=picture.target_noun(request.spec))
        st.toast(f"{name} is {'no longer ' if listed else ''}{role}.")
    if action != "plan":
        rival = "barred" if action == "forced" else "forced"
        controls.store(f"{kind}.{rival}", [each for each in lists[rival] if each != node])
