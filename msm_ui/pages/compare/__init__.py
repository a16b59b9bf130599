"""The Compare page: settings, progress, the answer, and its details."""

from contextlib import suppress
from functools import partial
from itertools import chain

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from msm_core import InputError
from msm_core.compare.presets import PRESETS
from msm_core.compare.tables import troubles
from msm_core.workspace import Comparison
from msm_ui import controls
from msm_ui.controls import elements, progress
from msm_ui.figures import text
from msm_ui.pages.compare import details, figures, records, sentences, settings
from msm_ui.pages.compare.records import Record, Request
from msm_ui.pages.compare.settings import PAGE
from msm_ui.session import state


def show() -> None:
    seen = progress.stage(PAGE)
    table = _shown()
    with _settings_place(table):
        request, pressed = settings.show()
    with st.empty(), elements.refusal_shown():
        if isinstance(request, InputError):
            raise request
        if pressed and not state.busy(PAGE):
            request.plan.problem.build(request.plan.instance(request.data, 1))
            _start(records.keep(state.workspace(), request, _label(request)))
            st.rerun()
    progress.show(PAGE, seen, partial(_live, table) if table else None)
    with st.container(key="answer"):
        if table is None and state.workspace().comparisons:
            st.info(
                "Nothing has been compared on this data yet. Press **Run** to do so.",
                icon=":material/monitoring:",
            )
            _toolbar(None, None)
        elif table is None:
            st.info(
                "Press **Run** to compare these algorithms, or start from one of **the paper's "
                "experiments**. All algorithms get the same data and are scored the same way.",
                icon=":material/monitoring:",
            )
        elif seen is None:
            _finished(table, request)


def _settings_place(table: Comparison | None) -> DeltaGenerator:
    """Once there is a comparison, the settings fold into one line that says what made it."""
    if table is None:
        return st.container(border=True)
    line = ""
    with suppress(InputError):  # The answer's place names the cause.
        line = text.markdown(sentences.settings(records.read(table)))
    label = f"**Settings** :gray[{line}]"
    return st.container(key="folded").expander(
        label, key=f"fold:{table.id}", icon=":material/tune:"
    )


def _label(request: Request) -> str:
    name = settings.preset_of(request.plan)
    title = PRESETS[name].title if name else settings.title(request.plan.problem.kind)
    return title if name and request.plan.family else f"{title}, {request.source}"


def _start(table: Comparison) -> None:
    controls.store("compare.shown", table.id)
    label = "Comparing on the cluster" if records.scheduler() else "Comparing"
    state.start_job(PAGE, label, partial(records.fill, table))


def _shown() -> Comparison | None:
    """The one that was chosen, or else the newest on the data that is loaded."""
    work = state.workspace()
    wanted = (each for each in work.comparisons if each.id == controls.stored("compare.shown"))
    current = (each for each in work.comparisons[::-1] if records.is_current(each, work))
    return next(chain(wanted, current), None)


def _live(table: Comparison) -> None:
    record = records.read(table)
    _warn_of_other_data(table, record)
    if not record.means.empty:
        details.curves(record, "live-curves")
    if record.rows:
        details.table(record, newest_first=True)


def _finished(table: Comparison, request: Request | InputError) -> None:
    try:
        record = records.read(table)
    except InputError as error:
        _toolbar(table, None)
        elements.error(error)
        return
    _warn_of_other_data(table, record)
    with st.container(gap=None):
        st.subheader(text.markdown(sentences.headline(record)), anchor=False)
        if ties := sentences.ties(record):
            st.markdown(text.markdown(ties), help=sentences.tie_rule(record))
        if isinstance(request, InputError) or sentences.differ(request, record):
            st.caption(":orange-badge[:material/history: Settings have changed since]")
    if missing := record.plan.size - len(record.rows):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"{missing:,} of {record.plan.size:,} solves were not made.")
            st.button("Finish it", icon=":material/resume:", on_click=_start, args=(table,))
    for trouble in troubles(record.plan, record.rows):
        st.warning(text.markdown(trouble), icon=":material/warning:")
    if not record.means.empty:
        details.show(record)
    st.caption(text.markdown(sentences.settings(record)))
    _toolbar(table, record)


def _warn_of_other_data(table: Comparison, record: Record) -> None:
    if not records.is_current(table, state.workspace()):
        st.warning(text.markdown(sentences.other_data(record)), icon=":material/history:")


def _toolbar(table: Comparison | None, record: Record | None) -> None:
    work = state.workspace()
    labels = {"": "None"} if table is None else {}
    for each in work.comparisons[::-1]:
        earlier = " (earlier data)" * (not records.is_current(each, work))
        labels[each.id] = f"{each.id}. {each.label}{earlier}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kept = f"The latest {records.MOST_KEPT} are kept."
        controls.choice("Comparison shown", "compare.shown", labels, table and table.id, help=kept)
        if table is None:
            return
        if record is not None:
            elements.download("Table (CSV)", "comparison.csv", record.csv)
        with st.popover("Delete", type="tertiary", key=f"ask-delete:{table.id}"):
            st.button("Delete this comparison", on_click=_delete, args=(table,))


def _delete(table: Comparison) -> None:
    work = state.workspace()
    work.comparisons[:] = [each for each in work.comparisons if each is not table]
    state.visitor().jobs.pop(PAGE, None)
