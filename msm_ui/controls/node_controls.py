"""Choosing nodes by name or id, in networks of any size."""

import re
import unicodedata
from collections.abc import Container
from typing import Any

import numpy as np
import streamlit as st

from msm_core.data.dataset import Dataset
from msm_core.data.node_names import NodeNames, node_names
from msm_core.problems.registry import KINDS
from msm_core.runtime.errors import listing
from msm_core.runtime.text import quoted
from msm_ui import controls
from msm_ui.figures import text
from msm_ui.session import state
from msm_ui.session.caching import node_index

MOST_LISTED = 2000
"""With more nodes, the server does the searching and the browser gets only the matches."""
MOST_MATCHES = 100


def names(data: Dataset) -> NodeNames:
    """The nodes' names, from the column that the visitor chose or else a guessed one."""
    return node_names(data, state.workspace().data(data.noun)[1].name_column)


def noun(data: Dataset) -> str:
    """What its candidates are called."""
    return next(kind.words.element for kind in KINDS.values() if kind.data == data.noun)


def name_column() -> None:
    """The choice of that column."""
    work = state.workspace()
    options, held = ["", *work.network.node_columns], names(work.network).column
    controls.view(
        st.selectbox,
        "Call nodes by",
        "name-column",
        held,
        work.set_names,
        options=options,
        index=options.index(held),
        format_func=lambda column: f"Column {quoted(column)}" if column else "Their ids",
    )


class _Known:
    """What stands for nodes: an id, a name, or a shared name with the id after it."""

    def __init__(self, data: Dataset) -> None:
        self._index, self._names = node_index(data), names(data)

    def __contains__(self, typed: object) -> bool:
        return bool(self.nodes(str(typed)))

    def nodes(self, typed: str) -> list[str]:
        return [typed] if typed in self._index else self._names.called(typed)


def split_ids(pasted: str, known: Container[str]) -> list[str]:
    """The ids in pasted text. A known id is never split, whatever it contains."""
    pieces = [pasted]
    for separator in (r"[\r\n]", r"\t", ";", ",", r"\s"):
        pieces = [part for piece in pieces for part in _split(piece, separator, known)]
    return list(dict.fromkeys(filter(None, pieces)))


def _split(piece: str, separator: str, known: Container[str]) -> list[str]:
    if piece in known:
        return [piece]
    parts = [_tidy(part) for part in re.split(separator, piece)]
    parts = [part if part in known else part.strip('"') for part in parts]
    # An unknown name stays whole, so that "Ann Lee" is not taken for the node "Ann".
    return parts if separator != r"\s" or all(p in known for p in parts if p) else [piece]


def _tidy(typed: str) -> str:
    return unicodedata.normalize("NFC", typed.strip())


def chosen(data: Dataset, name: str) -> list[str]:
    """The ids in this setting that the network has."""
    value, index = controls.stored(name), node_index(data)
    ids = value if isinstance(value, list) else []
    return [each for each in ids if isinstance(each, str) and each in index]


def one(
    label: str, name: str, data: Dataset, default: str | None, help: str, optional: bool
) -> Any:
    """A searchable choice of one node, or of none if it is `optional`."""
    stored, query = controls.stored(name), ""
    fits = isinstance(stored, str) and (stored in node_index(data) or (optional and not stored))
    current = stored if fits else default or ""

    def take_exact() -> None:
        if len(found := _Known(data).nodes(_tidy(st.session_state[f"search:{name}"]))) == 1:
            controls.store(name, found[0])

    if large := len(data.ids) > MOST_LISTED:
        query = st.text_input(
            f"Search for the {label.lower()}",
            key=f"search:{name}",
            icon=":material/search:",
            placeholder="Name or id",
            on_change=take_exact,
            width=140,
        )
    options = ({"": "None"} if optional else {}) | _offered(data, [current] * bool(current), query)
    look: dict[str, Any] = {"help": help, "filter_mode": "contains", "width": 130 if large else 190}
    return controls.choice(label, name, options, current, **look) or None


def several(label: str, name: str, data: Dataset, help: str) -> list[str]:
    """Any nodes, picked from a list or pasted."""
    box, known, scratch = f"paste:{name}", _Known(data), state.scratch()

    def take_pasted(pasted: str) -> None:
        found = {each: known.nodes(each) for each in split_ids(pasted, known)}
        single = [nodes[0] for nodes in found.values() if len(nodes) == 1]
        controls.store(name, list(dict.fromkeys(chosen(data, name) + single)))
        scratch[box] = "\n".join(each for each, nodes in found.items() if len(nodes) != 1)

    left_over, large = scratch.get(box, ""), len(data.ids) > MOST_LISTED
    picked = controls.choices(
        label,
        name,
        _offered(data, chosen(data, name), left_over.partition("\n")[0]),
        help=help,
        placeholder="None",
        filter_mode="contains",
        select_all=False,
    )
    controls.view(
        st.text_area,
        f"{label}: paste ids",
        box,
        left_over,
        take_pasted,
        value=left_over,
        height="content",
        placeholder="Or paste names or ids" + (", or type part of one to search" if large else ""),
        label_visibility="collapsed",
    )
    shared = [each for each in left_over.splitlines() if each in known]
    unknown = [each for each in left_over.splitlines() if each not in shared]
    if shared:
        _warn(f"Several {noun(data)}s are called {listing(shared)}. Choose from the list above.")
    if unknown:
        named = "name or " * bool(names(data).column)
        hint = " The list above now offers those that contain it." if large else ""
        _warn(f"No {noun(data)} has the {named}id {listing(unknown)}.{hint}")
    return picked


def by_value(label: str, name: str, data: Dataset, first: str) -> None:
    """Makes all nodes with some value the list under `name`, and one of them the node `first`."""
    columns = [c for c, each in data.node_columns.items() if len(each.categories) <= MOST_LISTED]
    if not columns:
        return
    column = st.selectbox(label, columns, None, key=f"column:{name}", placeholder="Choose a column")

    def take() -> None:
        if (value := st.session_state[f"value:{name}"]) is not None:
            nodes = [data.ids[at] for at in np.flatnonzero(data.column(column or "") == value)]
            controls.store(first, nodes[0])
            controls.store(name, nodes[1:])
            st.session_state[f"value:{name}"] = None

    if column is not None:
        values = list(data.column(column).remove_unused_categories().categories)
        st.selectbox("That value", values, None, key=f"value:{name}", on_change=take)


def _warn(sentence: str) -> None:
    st.caption(f":orange[:material/warning:] {text.markdown(sentence)}")


def _offered(data: Dataset, current: list[str], query: str) -> dict[str, str]:
    """Labels by id: of all nodes, or in a large network of the current ones and the matches."""
    ids, called = list(data.ids[: MOST_LISTED + 1]), names(data)
    if len(ids) > MOST_LISTED:
        found = called.search(_tidy(query), MOST_MATCHES) if query.strip() else ids[:MOST_MATCHES]
        ids = list(dict.fromkeys([*current, *found]))
    labels = called.at(map(node_index(data).__getitem__, ids))
    # The id stands in every label, so that the browser's search finds both.
    return {
        node: label
        if label.endswith((f"({node})", f"id {node}")) or label == node
        else f"{label} ({node})"
        for node, label in zip(ids, labels, strict=True)
    }
