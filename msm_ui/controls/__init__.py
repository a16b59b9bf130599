"""Controls, each a view of a value that something else owns.

The owner of a page's settings is the workspace, and `name` is the key there. A control returns
the owner's value, never the widget's. A stored value that does not fit, as from an opened file or
after the network has changed, gives way to the default. Other keywords go to the Streamlit widget.
"""

import secrets
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from msm_core.problems.declarations import MOST_SEED, Span
from msm_core.runtime.text import number_or_text, quoted
from msm_ui.figures import text
from msm_ui.session import state

T = TypeVar("T")
_GONE = object()


def view(
    widget: Callable[..., Any],
    label: str,
    name: str,
    held: Any,
    take: Callable[[Any], object] | None = None,
    **more: Any,
) -> Any:
    """Draws a widget that `more` starts at `held`. An edit goes to `take`, or else to the settings.

    A browser can miss a value that is sent to a widget it already has, and then sends the old one
    back as an edit. So a widget that holds anything else gives way to one with a new key.
    """
    views, take = state.scratch().setdefault("views", {}), take or partial(store, name)
    key, _ = views.get(name, (None, None))
    if key is None or st.session_state.get(key, _GONE) != held:
        key = f"{name}:{secrets.token_hex(4)}"
    views[name] = key, held

    def edited() -> None:
        # A browser that lags sends the value of a widget that is gone, as if it were new.
        value = st.session_state[key]
        if views[name][0] == key and views[name][1] != value:
            views[name] = key, value
            take(value)

    widget(label, key=key, on_change=edited, **more)
    return held


def number(label: str, name: str, default: Any, span: Span, **more: Any) -> Any:
    """A number within the span. With a default of None it may be left empty."""
    value = stored(name)
    value = value if span.holds(value) else default
    value = None if value is None else type(span.least)(value)
    if default is None:
        return optional_number(label, name, value, span, partial(store, name), **more)
    more |= {"min_value": span.least, "max_value": span.most, "step": span.step}
    more["format"] = "%d" if span.whole else "%g"
    view(st.number_input, label, name, value, value=value, **more)
    # Steps of 0.01 add up to such as 0.30000000000000004.
    return value if span.whole else float(f"{value:.12g}")


def optional_number(
    label: str,
    name: str,
    held: T,
    span: Span,
    take: Callable[[Any], object],
    unit: str = "",
    **more: Any,
) -> T:
    """In a text field, since a number field that starts with a value cannot be emptied."""

    def read(typed: str) -> None:
        value = number_or_text(typed.strip().removesuffix(unit))
        if span.whole and isinstance(value, float) and value.is_integer():
            value = int(value)
        if value == "" or span.holds(value):
            take(None if value == "" else value)
        else:
            wanted = f"{'whole ' * span.whole}number from {span.least:.12g} to {span.most:.12g}"
            refusal = f"{label} is unchanged: {quoted(typed)} is not a {wanted}."
            st.toast(text.markdown(refusal), icon=":material/error:", duration="long")

    shown = "" if held is None else f"{held:.12g}"
    view(st.text_input, label, name, shown, read, value=shown, autocomplete="off", **more)
    return held


def percent(label: str, name: str, span: Span, **more: Any) -> float | None:
    """A share or None, which is typed and shown in percent."""
    share = stored(name) if span.holds(stored(name)) else None

    def take(typed: float | None) -> None:
        store(name, None if typed is None else float(f"{typed / 100:.12g}"))

    shown, hundredfold = None if share is None else 100 * share, Span(0.0, 100 * span.most)
    optional_number(f"{label}, in percent", name, shown, hundredfold, take, "%", **more)
    return share


def seed(name: str, help: str | None = None, label: str = "Random seed", **more: Any) -> int:
    return number(label, name, 0, Span(0, MOST_SEED), help=help, **more)


def time_limit(name: str, help: str) -> float | None:
    span = Span(0.1, 86_400.0)
    return number("Time limit in seconds", name, None, span, placeholder="None", help=help)


def choice(label: str, name: str, options: Iterable[T], default: Any = None, **more: Any) -> T:
    """One of the options, at first `default` or else the first. A mapping gives their labels."""
    listed, place = _listed(name, options, default, more)
    return view(st.selectbox, label, name, listed[place], options=listed, index=place, **more)


def segments(label: str, name: str, options: Iterable[T], default: Any = None, **more: Any) -> T:
    """As `choice`, for a few options side by side. Their labels are Markdown."""
    listed, place = _listed(name, options, default, more)
    more |= {"options": listed, "default": listed[place], "required": True}
    return view(st.segmented_control, label, name, listed[place], **more)


def choices(
    label: str, name: str, options: Iterable[T], default: Sequence[T] = (), **more: Any
) -> list[T]:
    """Any of the options."""
    listed, value = _listed(name, options, None, more)[0], stored(name)
    kept = [each for each in (value if isinstance(value, list) else default) if each in listed]
    kept = list(dict.fromkeys(kept))
    return view(st.multiselect, label, name, kept, options=listed, default=kept, **more)


def toggle(label: str, name: str) -> bool:
    value = stored(name) is True
    return view(st.toggle, label, name, value, value=value)


def line(label: str, name: str, default: str = "", several: bool = False, **more: Any) -> str:
    """A line of text, or several."""
    value = value if isinstance(value := stored(name), str) else default
    return view(st.text_area if several else st.text_input, label, name, value, value=value, **more)


def stored(name: str, default: Any = None) -> Any:
    """A setting as it stands, unchecked."""
    return state.workspace().settings.get(name, default)


def store(name: str, value: Any) -> None:
    """Changes a setting; its control follows when it is next drawn."""
    state.workspace().settings[name] = value


def _listed(
    name: str, options: Iterable[T], default: Any, more: dict[str, Any]
) -> tuple[list[T], int]:
    """The options and the place of the chosen one. Adds a mapping's labels to `more`."""
    if isinstance(options, dict) and all(isinstance(label, str) for label in options.values()):
        more.setdefault("format_func", options.get)
    listed = list(options)
    return listed, next((listed.index(v) for v in (stored(name), default) if v in listed), 0)
