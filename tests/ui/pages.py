"""The steps that a visitor takes, without a browser."""

import io
import json
import re

from streamlit.testing.v1 import AppTest

import msm_core as msm
from msm_core.analysis.record import Origin
from msm_core.problems.registry import KINDS
from msm_core.workspace import Workspace
from msm_ui.session import owners
from msm_ui.session.store import Visitor, first_workspace
from tests.browser.driving import PATIENCE, ROOT

EFFORT = 0.05
WIDGETS = "number_input text_input text_area selectbox multiselect toggle checkbox button_group"
WIDGETS += " slider"
TEXTS = {"title", "subheader", "markdown", "caption", "info", "warning", "error", "toast", "code"}


def plain(markdown):
    """As it reads: without bold signs and escapes."""
    return re.sub(r"\\(.)", r"\1", markdown.replace("**", "")).replace("\u2060", "")


def own_work(network, colors=()):
    return Workspace(network=network, origin=Origin("file", "test.csv"), colors=colors)


def network_of(edges, nodes):
    return msm.read_network(io.BytesIO(edges.encode()), io.BytesIO(nodes.encode()))


class Page:
    """One visitor's dashboard. Every step waits for the jobs that it starts.

    Work that has no runs starts with little search effort, unless it is to stay `untouched`.
    """

    _components = None

    def __init__(self, route, work=None, untouched=False):
        self.visitor = Visitor(work or first_workspace())
        for kind in () if untouched or self.work.runs else KINDS:
            self.work.settings.setdefault(f"{kind}.auto.effort", EFFORT)
        self.route = route
        self.reload()

    def reload(self):
        """Starts a new session, which finds the visitor's work."""
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=PATIENCE / 1000)
        self.app.session_state["visitor"] = self.visitor
        self._tabs = {}
        # Or else every app would search all installed packages for components.
        self.app._bidi_component_manager = Page._components
        self.switch(self.route)
        Page._components = self.app._bidi_component_manager

    @property
    def work(self):
        return self.visitor.workspace

    def draw(self, wait=True):
        jobs = dict(self.visitor.jobs)
        for key, name in self._tabs.items():
            self.app.session_state[key] = name
        assert not self.app.run().exception
        if wait and jobs != self.visitor.jobs:
            self.finish()

    def finish(self):
        assert all(job.finished.wait(PATIENCE / 1000) for job in self.visitor.jobs.values())
        self.draw()

    def switch(self, route):
        self.route = route
        self.app.switch_page(f"pages/{route}.py")
        self.draw()

    def tab(self, name, key=None):
        owner = next(each for each in owners.DATA if owners.route(each) == self.route)
        self._tabs[key or f"tab:{owner}"] = name
        self.draw()

    def ask(self, question):
        """Opens one of the questions under "What if"."""
        self.tab("What if")
        self.set("Question", question)

    def control(self, label):
        widgets = (each for kind in WIDGETS.split() for each in getattr(self.app, kind))
        [found] = (each for each in widgets if plain(each.label) == label)
        return found

    def set(self, label, value):
        control = self.control(label)
        control.set_value(str(value) if control.type == "text_input" else value)
        self.draw()

    def buttons(self):
        return {each.label: each for each in self.app.button}

    def press(self, label, wait=True):
        self.buttons()[label].click()
        self.draw(wait)

    def upload(self, label, name, content):
        [field] = (each for each in self.app.file_uploader if each.label.startswith(label))
        content = content.encode() if isinstance(content, str) else content
        field.set_value((name, content, "application/octet-stream"))
        self.draw()

    def run(self):
        """Presses Run, and gives the headline."""
        self.press("Run")
        assert not self.app.error
        return self.headline

    @property
    def headline(self):
        return plain(self.app.subheader[0].value)

    @property
    def metrics(self):
        return {plain(each.label): plain(each.value) for each in self.app.metric}

    @property
    def text(self):
        return "\n".join(plain(each.value) for each in self.app if each.type in TEXTS)

    def chart(self, key):
        """The Plotly figure with this key, as a dictionary."""
        [found] = (each for each in self.app.get("plotly_chart") if each.proto.id.endswith(key))
        return json.loads(found.proto.spec)
