"""Pieces that several pages draw."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from msm_core import InputError
from msm_ui.figures import text
from msm_ui.session.refusals import worded


def title(words: str, help: str | None = None) -> None:
    st.markdown(f"**{text.markdown(words)}**", help=help)


def error(cause: InputError | str | None) -> None:
    message = worded(cause) if isinstance(cause, InputError) else cause
    st.error(text.markdown(message), icon=":material/error:")


@contextmanager
def refusal_shown() -> Iterator[None]:
    """An `InputError` ends the block, and its message stands on the page."""
    try:
        yield
    except InputError as refusal:
        error(refusal)


def chart(figure: go.Figure, key: str, alt: str, most_height: int = 780, **more: Any) -> None:
    """A chart that is taller than `most_height`, with many groups, scrolls."""
    scrolls = figure.layout.height > most_height
    with st.container(height=most_height if scrolls else "content", border=False):
        st.plotly_chart(figure, key=key, config={"displayModeBar": False}, alt=alt, **more)


def download(label: str, name: str, content: Callable[[], Any] | bytes, **more: Any) -> None:
    """Given a function, the file is made only when it is asked for."""
    st.download_button(label, content, name, icon=":material/download:", on_click="ignore", **more)


def tabs(key: str, contents: Mapping[str, Callable[..., None]], *arguments: object) -> None:
    """Only the open tab is drawn."""
    places = st.tabs(list(contents), key=f"tab:{key}", on_change="rerun")
    for place, content in zip(places, contents.values(), strict=True):
        if place.open:
            with place, refusal_shown():
                content(*arguments)
