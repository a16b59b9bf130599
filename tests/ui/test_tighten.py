"""Tighten the proof."""

import threading

import networkx as nx

import msm_core as msm
from msm_core import workspace
from msm_core.engine.incumbent import Bound
from msm_core.solvers.auto import tightening
from tests import oracles
from tests.ui.pages import Page, own_work

BUTTON = "Tighten the proof"


def dense_page():
    network = msm.Network.from_networkx(oracles.random_graph(0, 50, 30, colors=2))
    page = Page("influence", own_work(network, ("group",)))
    page.work.settings |= {"influence.probability": 0.012, "influence.budget": 14}
    page.draw()
    page.run()
    return page


def test_it_narrows_the_gap_as_the_library_does_and_is_not_offered_again():
    page = dense_page()
    [first] = page.work.runs
    share = 1 - first.result.gap / first.result.certified_gap
    assert f"About {5 * round(20 * share)}% of the gap is sampling error." in page.text
    page.press(BUTTON)
    problem = msm.FairInfluence(first.data, "group", 0.012)
    tight, expected = page.work.runs[-1].result, msm.tighten(problem, first.result)
    assert tight.certified_gap == expected.certified_gap < first.result.certified_gap * 2 / 3
    assert BUTTON not in page.buttons() and "Changed since" not in page.text
    assert workspace.loads(workspace.dumps(page.work)).runs[-1].result == tight


def test_it_shows_the_gap_so_far_and_can_be_stopped(monkeypatch):
    begun = threading.Event()

    def endless(run, best):
        while True:
            begun.set()
            run.control.cancel.wait(0.05)
            run.control.check()
            yield Bound(1.0)

    monkeypatch.setattr(tightening, "semidefinite", endless)
    page = dense_page()
    page.press(BUTTON, wait=False)
    assert begun.wait(60)
    page.draw()
    assert "The gap to the best possible is about" in page.text and BUTTON not in page.buttons()
    page.press("Stop and keep these")
    page.finish()
    first, stopped = (run.result for run in page.work.runs)
    assert stopped.stopped == "cancelled" and stopped.certified_gap < first.certified_gap
    assert BUTTON in page.buttons()


def test_exact_values_have_no_sampling_error_and_a_narrow_gap_has_no_offer():
    page = Page("centrality", own_work(msm.Network.from_networkx(nx.path_graph(30))))
    page.work.settings["centrality.auto.gap"] = 100.0
    page.draw()
    page.run()
    assert "none of the gap is sampling error" in page.text
    page.press(BUTTON)
    assert page.work.runs[-1].result.certified_gap <= 0.02 and BUTTON not in page.buttons()
