"""The dashboard without a browser."""

import time
from pathlib import Path

from streamlit.testing.v1 import AppTest

import msm_ui
from msm_ui.session.store import Visitor

APP = Path(msm_ui.__file__).parents[1] / "app.py"


def visit(work, route):
    """The page of a visitor who has opened this workspace."""
    app = AppTest.from_file(str(APP), default_timeout=240)
    app.session_state["visitor"] = visitor = Visitor()
    visitor.workspace = work
    app.switch_page(f"pages/{route}.py").run()
    assert not app.exception
    return app


def press(app, label):
    """Presses a button, and waits for the job that it starts."""
    next(each for each in app.button if each.label == label).click().run()
    while any(job.active for job in app.session_state["visitor"].jobs.values()):
        time.sleep(0.05)
    assert not app.run().exception
