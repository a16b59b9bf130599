"""Changes to the visitor's network or its colors, of which the latest can be undone."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from msm_core import Network
from msm_core.network.naming import free_name
from msm_core.problems.groups import groups_of
from msm_core.record import Origin
from msm_core.workspace import Workspace
from msm_ui import state, text


@dataclass(frozen=True)
class _Change:
    page: str
    words: str
    after: Network
    before: tuple[Network, Origin, tuple[str, ...]]


@contextmanager
def undoable(page: str, words: str) -> Iterator[Workspace]:
    """Gives the workspace to change, then redraws the page. `words` say what was done."""
    work = state.workspace()
    before = work.network, work.origin, work.colors
    try:
        yield work
    except Exception:
        work.set_network(*before)
        raise
    st.session_state.change = _Change(page, words, work.network, before)
    st.rerun()


def offer_undo(page: str) -> None:
    """Says what this page changed last, with a button to take it back."""
    change, work = st.session_state.get("change"), state.workspace()
    if change is None or change.page != page or change.after is not work.network:
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(
            f":green[:material/check_circle:] {text.markdown(change.words)}", width="stretch"
        )
        st.button(
            "Undo",
            icon=":material/undo:",
            type="tertiary",
            on_click=work.set_network,
            args=change.before,
        )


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
