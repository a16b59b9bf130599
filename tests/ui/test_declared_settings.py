"""A setting that a kind declares needs no edit in the dashboard."""

from dataclasses import replace

import pytest

import msm_core as msm
from msm_core import workspace
from msm_core.problems.declarations import Setting, Span
from msm_core.problems.registry import KINDS
from msm_ui.pages.compare import records
from msm_ui.session import problems
from tests.ui.pages import Page, network_of, own_work

EDGES = "source,target,minutes\na,b,1\nb,c,2\nc,d,3\nd,e,4\n"
NODES = "id,side,people\na,l,1\nb,l,2\nc,l,3\nd,r,4\ne,r,5\n"


def declared(name, **more):
    return Setting(name=name, label=name.title(), help="", metavar="X", phrase=str, **more)


EXTRA = (
    declared("hops", default=2, number=Span(1, 9)),
    declared("radius", number=Span(0.0, 9.0), advanced=True),
    declared("pace", default="slow", choices={"slow": "Slow", "fast": "Fast"}, advanced=True),
    declared("mass", names="node column"),
    declared("span", names="edge column", advanced=True),
    declared("turnout", default=1.0, number=Span(0.0, 1.0), names="node column", advanced=True),
    declared("counts", default=(), names="node column", several=True),
    declared("depot", names="node"),
)
DEFAULTS = {each.name: each.default for each in EXTRA}
EDITS = {
    "Hops": 5,
    "Radius": 2.5,
    "Pace": "fast",
    "Mass": "column:people",
    "Span": "column:minutes",
    "Turnout from": "column:people",
    "Counts": ["people"],
    "Depot": "c",
}
EDITED = {"hops": 5, "radius": 2.5, "pace": "fast", "mass": "people", "span": "minutes"}
EDITED |= {"turnout": "people", "counts": ("people",), "depot": "c"}


@pytest.fixture
def built(monkeypatch):
    """Declares the settings, and lists what the problem's class is given for them."""
    calls, kind, real = [], KINDS["centrality"], msm.FairCentrality

    def problem(network, **given):
        extra = {name: given.pop(name) for name in DEFAULTS}
        if "a" in network.ids:  # The warm-up builds problems too, on networks of its own.
            calls.append(extra)
        return real(network, **given)

    monkeypatch.setitem(KINDS, kind.name, replace(kind, settings=kind.settings + EXTRA))
    monkeypatch.setattr("msm_core.problems.centrality.problem.FairCentrality", problem)
    monkeypatch.setattr(problems, "PROBLEMS", problems.Cache(16, 1, lambda _: 0))
    return calls


def edited(route):
    page = Page(route, own_work(network_of(EDGES, NODES), ("side",)))
    for label, value in EDITS.items():
        page.set(label, value)
    return page


def test_it_is_solved_named_as_changed_and_undone(built):
    page = edited("centrality")
    page.run()
    assert built[-1] == EDITED
    page.set("Turnout from", "same")
    for label, value in {"Hops": 2, "Radius": "", "Pace": "slow", "Mass": "", "Span": ""}.items():
        page.set(label, value)
    page.set("Counts", [])
    page.set("Depot", "")
    assert f"Changed since this run: {', '.join(DEFAULTS)}." in page.text
    page.press("Undo the changes")
    assert "Changed since" not in page.text
    assert {label: str(page.control(label).value) for label in EDITS} == {
        label: str(value) for label, value in EDITS.items()
    }


def test_it_starts_at_its_default_and_survives_a_save(built):
    Page("centrality", own_work(network_of(EDGES, NODES), ("side",))).run()
    assert built[-1] == DEFAULTS
    page = edited("centrality")
    page.set("Turnout from", "same")
    page.set("Turnout", 0.5)
    Page("centrality", workspace.loads(workspace.dumps(page.work))).run()
    assert built[-1] == EDITED | {"turnout": 0.5}


def test_a_change_in_the_column_that_it_names_builds_the_problem_anew(built):
    page = edited("centrality")
    page.run()
    before = len(built)
    page.run()
    assert len(built) == before
    page.work.set_column("people", list("54321"))
    page.draw()
    assert "Changed since this run: mass, turnout, counts." in page.text
    page.run()
    assert len(built) == before + 1


def test_a_comparison_takes_it(built, monkeypatch):
    monkeypatch.setattr(records, "fill", lambda table, job: None)
    page = edited("compare")
    page.run()
    assert built[-1] == EDITED
    assert EDITED.items() <= records.read(page.work.comparisons[0]).plan.problem.values.items()
    assert "Settings have changed" not in page.text
    page.work.set_column("people", list("54321"))
    page.draw()
    assert "Settings have changed" in page.text
