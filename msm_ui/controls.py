"""Widgets whose values live in the workspace's settings, and so survive whatever it survives.

`name` is the key in the settings. A stored value that does not fit the widget, as from an opened
file or after the network has changed, gives way to the default. Other keyword arguments go to the
Streamlit widget.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import streamlit as st

from msm_ui import state

T = TypeVar("T")


def number(label: str, name: str, default: Any, low: float, high: float, **more: Any) -> Any:
    """A number of the type of `low`. With a default of None it may be left empty."""
    value = stored(name, default)
    kinds = (int,) if isinstance(low, int) else (int, float)
    if type(value) not in kinds or not low <= value <= high:
        value = default
    value = None if value is None else type(low)(value)
    if default is None:
        more["value"] = None
    return _bound(st.number_input, label, name, value, min_value=low, max_value=high, **more)


def choice(label: str, name: str, options: Iterable[T], default: T, **more: Any) -> T:
    """One of the options, from a select box."""
    return _one_of(st.selectbox, label, name, list(options), default, **more)


def segments(label: str, name: str, options: Iterable[T], default: T, **more: Any) -> T:
    """One of a few options, side by side. Their labels are Markdown."""
    return _one_of(st.segmented_control, label, name, list(options), default, required=True, **more)


def choices(
    label: str, name: str, options: Iterable[T], default: Sequence[T] = (), **more: Any
) -> list[T]:
    """Any of the options."""
    options, value = list(options), stored(name)
    kept = [each for each in (value if isinstance(value, list) else default) if each in options]
    return _bound(st.multiselect, label, name, list(dict.fromkeys(kept)), options=options, **more)


def toggle(label: str, name: str, default: bool = False, **more: Any) -> bool:
    value = stored(name)
    return _bound(st.toggle, label, name, value if isinstance(value, bool) else default, **more)


def line(label: str, name: str, default: str = "", **more: Any) -> str:
    return _bound(st.text_input, label, name, _text(name, default), **more)


def lines(label: str, name: str, default: str = "", **more: Any) -> str:
    return _bound(st.text_area, label, name, _text(name, default), **more)


def stored(name: str, default: Any = None) -> Any:
    """A setting as it stands, unchecked."""
    return state.workspace().settings.get(name, default)


def store(name: str, value: Any) -> None:
    """Changes a setting; its widget follows when it is next drawn."""
    state.workspace().settings[name] = value


def _text(name: str, default: str) -> str:
    return value if isinstance(value := stored(name), str) else default


def _one_of(
    widget: Callable[..., Any], label: str, name: str, options: list[T], default: T, **more: Any
) -> T:
    value = stored(name, default)
    value = options[options.index(value)] if value in options else default
    return _bound(widget, label, name, value, options=options, **more)


def _bound(widget: Callable[..., Any], label: str, name: str, shown: Any, **more: Any) -> Any:
    key = f"setting:{name}"
    # Assigning an unchanged value would wipe what the visitor is typing.
    if key not in st.session_state or st.session_state[key] != shown:
        st.session_state[key] = shown
    return widget(label, key=key, on_change=lambda: store(name, st.session_state[key]), **more)
