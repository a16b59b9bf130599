"""Changes to the visitor's data or its groups, of which the latest can be undone."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import replace

import pandas as pd
import streamlit as st

from msm_core import Layers, Network
from msm_core.analysis.record import Origin
from msm_core.data.dataset import Dataset
from msm_core.data.naming import free_name
from msm_core.data.region import Region
from msm_core.problems.groups import groups_of
from msm_core.workspace import Workspace
from msm_ui.controls import problem_controls
from msm_ui.figures import text
from msm_ui.session import carry_over, state
from msm_ui.session.store import Change, copied


@contextmanager
def undoable(page: str, words: str) -> Iterator[Workspace]:
    """Gives the workspace to change, then redraws the page. `words` say what was done."""
    visitor, work = state.visitor(), state.workspace()
    before = copied(work)
    try:
        yield work
    except Exception:
        work.set_network(before.network, before.origin, before.colors)
        raise
    lost = carry_over.drop_unfit(before, work, corrected=True)
    visitor.change = Change(
        page, words, lost, before, copied(work), visitor.loaded_uploads(), False
    )
    st.rerun()


def load(page: str, words: str, data: Dataset, origin: Origin, colors: Iterable[str] = ()) -> None:
    """Puts this data in place of the old, keeps the choices that fit it, and redraws the page.

    A file that shares a node or a place with the one before it is taken for its correction.
    """
    visitor, work = state.visitor(), state.workspace()
    upload, before = state.upload(data.noun), copied(work)
    uploads, last = visitor.loaded_uploads(), visitor.change
    if last and last.page == page and origin.kind == "file" and _unfinished(last, work):
        before, uploads = _as_before(last, work), last.uploads
    old, old_origin = before.data(data.noun)
    corrected = origin.kind == old_origin.kind == "file"
    corrected = corrected and old is not None and not _ids(old).isdisjoint(_ids(data))

    work.settings, lost = deepcopy(before.settings), []
    if isinstance(data, Layers):
        work.layers, work.layers_origin = data, origin
    elif isinstance(data, Region):
        work.region, work.region_origin = data, origin
    elif isinstance(data, Network):
        work.set_network(data, origin, colors)
        lost += carry_over.columns(before, work) if corrected else []
    lost += carry_over.drop_unfit(before, work, corrected)
    if isinstance(data, Network) and origin.kind == "file":
        carry_over.guess_populations(before, work, corrected)
    carry_over.leave_results(before, work, corrected)
    if origin.kind == "file":
        lost += upload.accept(data.report)
    else:
        del visitor.uploads[data.noun]
    _forget_ended_jobs()
    visitor.change = Change(page, words, lost, before, copied(work), uploads, corrected)
    st.rerun()


def _ids(data: Dataset) -> set[str]:
    return set(data.place_ids if isinstance(data, Region) else data.ids)


def offer_undo(page: str) -> None:
    """Says what this page changed last and what was lost by it, with a button to take it back."""
    if (change := state.visitor().change) is None or change.page != page:
        return
    words = change.words + " Your settings are kept." * (change.corrected and not change.lost)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f":green[:material/check_circle:] {text.markdown(words)}", width="stretch")
        st.button("Undo", icon=":material/undo:", type="tertiary", on_click=_undo)
    if change.lost:
        lines = "\n".join(f"- {text.markdown(line)}" for line in change.lost)
        rest = "Your other settings are kept. " * change.corrected
        st.warning(
            f"{lines}\n\n{rest}**Undo** brings everything back.",
            title="What no longer fits",
            icon=":material/rule:",
        )


def _undo() -> None:
    visitor, work = state.visitor(), state.workspace()
    if (change := visitor.change) is None:
        return
    now, old = copied(work), _as_before(change, work, everything=True)
    colors = (name for name in old.colors if name in old.network.node_columns)
    work.set_network(old.network, old.origin, colors)
    work.layers, work.layers_origin, work.settings = old.layers, old.layers_origin, old.settings
    work.region, work.region_origin = old.region, old.region_origin
    # What was chosen since the change can name a node, a column or a unit that goes with it.
    dropped = change.before.settings.keys() - change.after.settings.keys()
    restored = {key: work.settings.pop(key) for key in dropped if key in work.settings}
    for line in carry_over.drop_unfit(now, work, True):
        st.toast(text.markdown(f"Dropped with the undone change. {line}"), duration="long")
    work.settings |= restored
    visitor.uploads = {name: each.as_loaded() for name, each in change.uploads.items()}
    visitor.change = None
    _forget_ended_jobs()


def _unfinished(change: Change, work: Workspace) -> bool:
    """Whether a correction lost something that its next file may bring back.

    Two files are replaced one at a time, and some remove a file before they upload the next.
    """
    return change.corrected and bool(change.lost) and work.next_id() == change.after.next_id()


def _as_before(change: Change, work: Workspace, everything: bool = False) -> Workspace:
    """The work without this change. What was set since stays, unless `everything` must go back."""
    before, after, old = change.before, change.after, copied(work)
    if before.layers is not after.layers:
        old.layers, old.layers_origin = before.layers, before.layers_origin
    elif before.region is not after.region:
        old.region, old.region_origin = before.region, before.region_origin
    else:
        named = {
            name: getattr(work.origin, name)
            for name in ("title", "name_column")
            if not everything and getattr(work.origin, name) != getattr(after.origin, name)
        }
        colors = before.colors if everything or work.colors == after.colors else work.colors
        old.set_network(before.network, replace(before.origin, **named), colors)
    for key in before.settings.keys() | after.settings.keys():
        was, became = before.settings.get(key), after.settings.get(key)
        if was != became and (everything or work.settings.get(key) == became):
            old.settings.pop(key, None)
            old.settings |= {key: deepcopy(was)} if key in before.settings else {}
    return old


def _forget_ended_jobs() -> None:
    """Their errors were about the other data."""
    jobs = state.visitor().jobs
    for page in [page for page, job in jobs.items() if not job.active]:
        del jobs[page]


def edited_name(work: Workspace, source: str) -> str:
    """The name for a changed form of this column."""
    return source if source in work.origin.made_columns else f"{source} (edited)"


def column_name(work: Workspace, wanted: str, source: str | None) -> str:
    """Where a new column goes. A column from the user's file is never replaced."""
    again = wanted in work.origin.made_columns and source in (None, wanted)
    return wanted if again else free_name(wanted, work.network.node_columns)


def use_column(work: Workspace, wanted: str, column: pd.Categorical, source: str | None) -> None:
    """Stores a column and protects its groups: in place of those of `source`, or else of all."""
    name, colors = column_name(work, wanted, source), work.colors
    work.set_column(name, column)
    work.colors = tuple(name if c == source else c for c in colors) if source in colors else (name,)
    groups_of(work.network, work.colors)
    problem_controls.share_populations([])
