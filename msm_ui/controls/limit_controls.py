"""The controls for who may be picked, and for quotas.

A page keeps both as `solve` takes them, but for columns that are chosen and not yet filled in.
Until it has a setting of its own, a page follows that of the page `source`.
"""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from msm_core.data.dataset import Dataset
from msm_core.exports.limits import phrases
from msm_core.problems.declarations import Span
from msm_core.runtime.limits import MAX_NODES
from msm_core.runtime.text import count, quoted, shorten
from msm_ui import controls
from msm_ui.controls import node_controls
from msm_ui.figures import text
from msm_ui.session import state

MOST_VALUES = 5000
"""A column with more values is not offered."""
_PICKS, _OPEN = Span(0, MAX_NODES), [None, None]


def held(page: str, data: Dataset | None, source: str = "") -> dict[str, Any]:
    """`eligible` and `quotas` for `solve`."""
    lists, ranges = _stored(page, data, source)
    named = {
        name: {v: pair for v, pair in each.items() if pair != _OPEN}
        if isinstance(each, dict)
        else each
        for name, each in ranges.items()
    }
    return {
        "eligible": {name: values for name, values in lists.items() if values},
        "quotas": {name: each for name, each in named.items() if each and each != _OPEN},
    }


def summary(eligible: dict[str, Any], quotas: dict[str, Any]) -> str:
    """The first four limits in words, which fill a line. Empty if there are none."""
    said = phrases(eligible, quotas)
    return "; ".join(said[:4]) + f"; and {len(said) - 4} more" * (len(said) > 4)


def show(page: str, data: Dataset, source: str = "") -> None:
    lists, ranges = _stored(page, data, source)
    _eligible(f"{page}.eligible", data, lists)
    _quotas(f"{page}.quotas", data, ranges)


def follow_again(page: str) -> None:
    """Forgets the page's own limits."""
    for name in ("eligible", "quotas"):
        state.workspace().settings.pop(f"{page}.{name}", None)


def _eligible(name: str, data: Dataset, lists: dict[str, list[str]]) -> None:
    noun = node_controls.noun(data)
    _columns(f"Only {noun}s with certain values in", name, data, lists, [])
    remaining = np.ones(len(data.ids), bool)
    for column, values in lists.items():
        take = partial(_change, name, lists, column)
        label = f"Allowed values of {quoted(column)}"
        _several(label, f"{name}:{column}", _values(data, column), values, take, "All")
        remaining &= data.column(column).isin(values) if values else True
    if any(lists.values()):
        st.caption(f"{remaining.sum():,} of {count(len(remaining), noun)} remain.")


def _quotas(name: str, data: Dataset, ranges: dict[str, Any]) -> None:
    _columns("Quotas by", name, data, ranges, _OPEN)
    for column, given in ranges.items():
        named, values = given if isinstance(given, dict) else {}, _values(data, column)
        with st.container(border=True, gap="xsmall"):
            take = partial(_name_values, name, ranges, column)
            label = f"Values of {quoted(column)} with a quota"
            empty = f"Each of the {len(values):,}"
            _several(label, f"{name}:{column}", values, list(named), take, empty)
            for value, pair in (named or {None: given}).items():
                _row(name, ranges, column, value, pair)


def _row(
    name: str, ranges: dict[str, Any], column: str, value: str | None, pair: list[int | None]
) -> None:
    whom = f"each {quoted(column)}" if value is None else quoted(shorten(value, 30))

    def take(end: int, number: int | None) -> None:
        given = controls.stored(name, ranges)[column]
        new = list(given if value is None else given[value])
        new[end] = number
        _change(name, ranges, column, new if value is None else given | {value: new})

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(text.markdown(f"Picks for {whom}"), width="stretch")
        for end, word in enumerate(("At least", "At most")):
            label, key = text.markdown(f"{word} for {whom}"), f"{name}:{column}:{value!r}:{end}"
            look: dict[str, Any] = {"label_visibility": "collapsed", "width": 84}
            controls.optional_number(
                label, key, pair[end], _PICKS, partial(take, end), placeholder=word, **look
            )


def _columns(label: str, name: str, data: Dataset, given: dict[str, Any], empty: Any) -> None:
    def take(columns: list[str]) -> None:
        controls.store(name, {column: given.get(column, list(empty)) for column in columns})

    columns = [c for c, each in data.node_columns.items() if len(each.categories) <= MOST_VALUES]
    # A new key for each choice closes the list, which would hide the controls that appear.
    key, options = f"{name} by {list(given)}", list(dict.fromkeys([*columns, *given]))
    _several(label, key, options, list(given), take, "Choose a column")


def _several(
    label: str, key: str, options: list[str], held: list[str], take: Any, empty: str
) -> None:
    more: dict[str, Any] = {"options": options, "default": held, "placeholder": empty}
    controls.view(st.multiselect, text.markdown(label), key, held, take, select_all=False, **more)


def _change(name: str, shown: dict[str, Any], column: str, new: Any) -> None:
    controls.store(name, controls.stored(name, shown) | {column: new})


def _name_values(name: str, ranges: dict[str, Any], column: str, values: list[str]) -> None:
    given = ranges[column]
    named = given if isinstance(given, dict) else dict.fromkeys(values, given)
    _change(name, ranges, column, {value: named.get(value, _OPEN) for value in values} or _OPEN)


def _values(data: Dataset, column: str) -> list[str]:
    values = data.column(column)
    return [str(values.categories[code]) for code in np.unique(values.codes) if code >= 0]


def _stored(page: str, data: Dataset | None, source: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """Both settings, without what the network lacks or what an opened file got wrong."""
    lists, ranges = {}, dict[str, Any]()
    if data is None or not data.node_columns:
        return {}, {}
    for column, given in _by_column(page, source, "eligible", data).items():
        if isinstance(given, list):
            present = _values(data, column)
            lists[column] = [value for value in given if value in present]
    for column, given in _by_column(page, source, "quotas", data).items():
        if isinstance(given, dict):
            present = _values(data, column)
            given = {v: pair for v, pair in given.items() if v in present and _is_range(pair)}
        ranges[column] = given if given and (isinstance(given, dict) or _is_range(given)) else _OPEN
    for name, fitting in ((f"{page}.eligible", lists), (f"{page}.quotas", ranges)):
        if name in state.workspace().settings:
            controls.store(name, fitting)
    return lists, ranges


def _by_column(page: str, source: str, name: str, data: Dataset) -> dict[str, Any]:
    given = controls.stored(f"{page}.{name}", controls.stored(f"{source}.{name}"))
    given = given if isinstance(given, dict) else {}
    return {column: each for column, each in given.items() if column in data.node_columns}


def _is_range(pair: object) -> bool:
    return (
        isinstance(pair, list)
        and len(pair) == 2
        and all(e is None or _PICKS.holds(e) for e in pair)
    )
