"""`msm app`: the dashboard."""

import os
from pathlib import Path

import typer

_DEFAULTS = {
    "STREAMLIT_SERVER_ADDRESS": "127.0.0.1",
    "STREAMLIT_SERVER_SHOW_EMAIL_PROMPT": "false",
    "STREAMLIT_BROWSER_GATHER_USAGE_STATS": "false",
}


def dashboard(context: typer.Context) -> None:
    """Open the dashboard. Flags go to Streamlit, as in: msm app --server.port 8600"""
    from streamlit.web.cli import main

    for name, value in _DEFAULTS.items():
        os.environ.setdefault(name, value)
    main(["run", str(script()), *context.args], prog_name="streamlit")


def script() -> Path:
    """The app, with its pages and theme beside it: in the installed package, or in a checkout."""
    root = Path(__file__).resolve().parents[2]
    packed = root / "msm_ui" / "app" / "app.py"
    return packed if packed.is_file() else root / "app.py"
