"""Navigation, and the frame around every page."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st

from msm_ui.shell import browser_tab, sidebar, warmup

# Streamlit finds these scripts beside app.py, in a checkout and in an installed package alike.
_SECTIONS = {
    "Your data": {"network": "hub", "colors": "palette"},
    "Fair picks": {
        "centrality": "add_link",
        "influence": "campaign",
        "sites": "location_on",
        "cover": "layers",
    },
    "Algorithms": {"compare": "monitoring"},
}
_STATIC = Path(__file__).parent / "static"
_routed = ContextVar("routed", default=False)


def run() -> None:
    """Shows the page that the URL asks for."""
    st.set_page_config(page_icon=_STATIC / "icon.svg", layout="wide", initial_sidebar_state=240)
    st.logo(_STATIC / "logo.svg", size="large", icon_image=_STATIC / "icon.svg")
    page = st.navigation(
        {
            section: [_page(name, icon) for name, icon in pages.items()]
            for section, pages in _SECTIONS.items()
        }
    )
    st.set_page_config(page_title=f"{page.title} · Fair Reach")
    st.html(_STATIC / "style.css")
    warmup.start()
    browser_tab.attach()
    token = _routed.set(True)
    try:
        sidebar.show(page.url_path)
        page.run()
    finally:
        _routed.reset(token)


def guard() -> None:
    """The first call of each page.

    A deep link to a fresh server runs a script in pages/ without app.py; this then stands in.
    """
    if not _routed.get():
        run()
        st.stop()


def heading(title: str, question: str) -> None:
    """A page's title, and the question that it answers."""
    with st.container(gap=None):
        st.title(title, anchor=False)
        st.markdown(f":gray[{question}]")


def go(kind: str, run: bool) -> None:
    """Goes to the page of this kind of problem, and if `run` runs it as it is set."""
    st.session_state["run-now"] = kind if run else None
    st.switch_page(f"pages/{kind}.py")


def _page(name: str, icon: str) -> st.Page:
    script = f"pages/{name}.py"
    return st.Page(script, title=name.title(), icon=f":material/{icon}:", default=name == "network")
