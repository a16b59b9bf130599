"""Choosing nodes by id, in networks of any size."""

import heapq
import re
import unicodedata
from collections.abc import Container, Sequence
from typing import Any

import streamlit as st

from msm_core import Layers, Network
from msm_core.errors import listing
from msm_ui import controls, state, text
from msm_ui.caching import node_index

MOST_LISTED = 2000
"""With more nodes, the server does the searching and the browser gets only the matches."""
MOST_MATCHES = 100


def matches(ids: Sequence[str], query: str) -> list[str]:
    """Ids that contain the query, in any case: the shortest, and so an exact one, first."""
    query = _tidy(query).casefold()
    if not query:
        return list(ids[:MOST_MATCHES])
    return heapq.nsmallest(MOST_MATCHES, (i for i in ids if query in i.casefold()), key=len)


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


def chosen(data: Network | Layers, name: str) -> list[str]:
    """The ids in this setting that the network has."""
    value, index = controls.stored(name), node_index(data)
    ids = value if isinstance(value, list) else []
    return [each for each in ids if isinstance(each, str) and each in index]


def one(label: str, name: str, data: Network | Layers, default: str | None, help: str) -> Any:
    """A searchable choice of one node. With a default of None it may be none."""
    stored = controls.stored(name)
    current = stored if isinstance(stored, str) and stored in node_index(data) else default or ""

    def take_exact() -> None:
        if (typed := _tidy(st.session_state[f"search:{name}"])) in node_index(data):
            controls.store(name, typed)

    options = data.ids
    if len(options) > MOST_LISTED:
        query = st.text_input(
            "Search ids", key=f"search:{name}", icon=":material/search:", on_change=take_exact
        )
        options = _with_matches([current], options, query)
    options = options if default else ("", *filter(None, options))
    more: dict[str, Any] = {"filter_mode": "contains", "format_func": lambda node: node or "None"}
    return controls.choice(label, name, options, current, help=help, **more) or None


def several(label: str, name: str, data: Network | Layers, help: str) -> list[str]:
    """Any nodes, picked from a list or pasted."""
    box, index, scratch = f"paste:{name}", node_index(data), state.scratch()

    def take_pasted(pasted: str) -> None:
        ids = split_ids(pasted, index)
        known = [each for each in ids if each in index]
        controls.store(name, list(dict.fromkeys(chosen(data, name) + known)))
        scratch[box] = "\n".join(each for each in ids if each not in index)

    left_over, large = scratch.get(box, ""), len(data.ids) > MOST_LISTED
    picked = controls.choices(
        label,
        name,
        _with_matches(chosen(data, name), data.ids, left_over) if large else data.ids,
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
        placeholder="Or paste ids here" + (", or type part of one to search" if large else ""),
        label_visibility="collapsed",
    )
    if left_over:
        hint = " The list above now offers ids that contain it." if large else ""
        unknown = text.markdown(listing(left_over.splitlines()))
        st.caption(f":orange[:material/warning:] No node has the id {unknown}.{hint}")
    return picked


def _with_matches(current: list[str], ids: Sequence[str], query: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys([*current, *matches(ids, query)]))
