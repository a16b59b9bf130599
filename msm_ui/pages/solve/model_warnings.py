"""Warnings that the model or a tiny group decides the answer, each with a remedy of one click."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import pandas as pd
import streamlit as st

from msm_core import InputError
from msm_core.analysis import advice
from msm_core.analysis.record import RunRecord
from msm_core.data import colorings
from msm_core.data.naming import free_name
from msm_core.problems.groups import TINY
from msm_core.runtime.text import count, quoted, shorten
from msm_ui.controls import changes, elements, problem_controls
from msm_ui.figures import text
from msm_ui.pages.solve.request import Request
from msm_ui.session import problems, state
from msm_ui.session.caching import Cache

_spreads: Cache[list[advice.WideSpread | None]] = Cache(256, 1, lambda _: 0)


def before_run(request: Request) -> None:
    """On a probability at which any seeds reach about as far."""
    data, spec, budget, found = request.data, request.spec, request.keywords["budget"], None
    key = problems.key(data, spec), budget
    with suppress(InputError):  # The run names the cause.
        [found] = _spreads.get(key, lambda: [advice.wide_spread(data, spec, budget)])
    if found is None:
        return
    with _warning(found.sentence, "wide-spread"):
        if found.suited is not None:
            st.button(
                f"Use probability {found.suited:g}",
                help="At this probability the message no longer floods this network. If you "
                "know the real probability, use that.",
                on_click=problem_controls.restore,
                args=(spec.changed(probability=found.suited), request.kind, data),
            )


def after_run(request: Request, run: RunRecord) -> None:
    """On groups that alone set the result. A remedy changes the groups and runs again."""
    if request.data.noun == "network":  # Other data offers its Undo where it is loaded.
        changes.offer_undo(request.kind)
    if (found := advice.limiting_groups(run)) is None:
        return
    colors, work = run.spec.color, state.workspace()
    with _warning(found.sentence, "limiting-groups"):
        if not colors or work.colors != colors or not run.spec.fits(work.network):
            return
        if work.network.fingerprint(colors) != run.data.fingerprint(colors):
            return
        name, groups = _in_one_column(run, found.groups)
        column, several = work.network.column(name), len(groups) > 1
        together = _enough_together(column, groups)
        partners = together[len(groups) :]
        label = f"Merge with {quoted(shorten(partners[0], 20))}" if partners else "Merge them"
        if len(together) > 1 and st.button(
            text.markdown(label) + " and more" * (len(partners) > 1)
        ):
            merged = " + ".join(together) if len(together) <= 3 else "small groups"
            column = colorings.merge(column, together, free_name(merged, column.categories))
            _run_with(request, name, column, f"Merged {count(len(together), 'group')}")
        if st.button("Leave them out" if several else "Leave it out"):
            column = colorings.mark_missing(column, groups)
            _run_with(request, name, column, f"Left out {count(len(groups), 'group')}")


@contextmanager
def _warning(sentence: str, key: str) -> Iterator[None]:
    with st.container(horizontal=True, vertical_alignment="center", key=key):
        st.warning(text.markdown(sentence), icon=":material/warning:")
        with elements.refusal_shown():
            yield


def _in_one_column(run: RunRecord, groups: list[str]) -> tuple[str, list[str]]:
    """The column of the first of these groups, and the values of those that are in it."""
    network = state.workspace().network
    cells = ((name, value) for name in run.spec.color for value in network.column(name).categories)
    values = dict(zip(network.group_names(run.spec.color), cells, strict=True))
    first = values[groups[0]][0]
    return first, [value for name, value in map(values.__getitem__, groups) if name == first]


def _enough_together(column: pd.Categorical, groups: list[str]) -> list[str]:
    """The groups, and the smallest others that it takes to make two or more that are not tiny."""
    sizes, together = colorings.group_sizes(column), list(groups)
    others = sorted((name for name in sizes if name not in groups), key=sizes.__getitem__)
    while others and (len(together) < 2 or sum(map(sizes.__getitem__, together)) < TINY):
        together.append(others.pop(0))
    return together


def _run_with(request: Request, source: str, column: pd.Categorical, done: str) -> None:
    with changes.undoable(request.kind, f"{done} of {quoted(source)}, in a new column.") as work:
        changes.use_column(work, changes.edited_name(work, source), column, source)
        st.session_state["run-now"] = request.kind
