"""Names, the first screen, what comes after the answer, and the warnings with their remedies."""

import threading

import networkx as nx

import msm_core as msm
from msm_core import workspace
from msm_core.data import generators
from msm_ui.controls import node_controls
from msm_ui.pages.solve import work
from tests.exports.test_handing_over import NETWORK
from tests.ui.pages import Page, own_work


def picks(page):
    return page.app.dataframe[0].value


def test_nodes_are_chosen_and_shown_by_name_and_the_column_can_be_changed():
    page = Page("centrality", own_work(NETWORK, ("side",)))
    assert {"Di (4)", "Bo (2)", "Bo (5)"} <= set(page.control("Target").options)
    page.set("Target", "4")
    page.set("Forced nodes: paste ids", "Ed, Bo, Zed")
    assert "Several nodes are called 'Bo'" in page.text and "name or id 'Zed'" in page.text
    page.set("Forced nodes: paste ids", "Bo (2)")
    assert page.run().startswith("With 2 new edges to “Di”")
    assert picks(page)["name"].tolist() == ["Ed", "Bo (2)"]
    assert "<b>Flo</b>" in str(page.chart("drawing"))

    page.set("Call nodes by", "")
    assert "to “4”" in page.headline and "name" not in picks(page)
    again = Page("centrality", workspace.loads(workspace.dumps(page.work)))
    assert "to “4”" in again.headline and "Flo" not in str(again.chart("drawing"))


def test_in_a_large_network_the_server_searches_the_names(monkeypatch):
    monkeypatch.setattr(node_controls, "MOST_LISTED", 3)
    monkeypatch.setattr(node_controls, "MOST_MATCHES", 2)
    page = Page("centrality", own_work(NETWORK, ("side",)))
    page.set("Search for the target", "Flo")
    assert page.control("Target").options == ["Flo (8)"]
    page.set("Barred nodes: paste ids", "bo")
    assert page.control("Barred nodes").options == ["Bo (2)", "Bo (5)"]


def test_the_first_screen_has_only_the_groups_the_budget_and_run():
    page = Page("influence")
    row = next(each for each in page.app.main if getattr(each, "key", None) == "settings")
    shown = [each.label for each in row.children.values() if each.type != "popover"]
    assert shown == ["Groups", "Budget", "Run"]
    assert "assuming probability 0.15" in page.text
    page.run()
    assert [tab.label for tab in page.app.tabs] == ["Result", "What if", "Runs", "Export"]


def test_the_answer_does_not_wait_for_what_comes_after_it(monkeypatch):
    arrived, gate, real = threading.Event(), threading.Event(), work.findings

    def held_up(*arguments):
        arrived.set()
        assert gate.wait(60)
        return real(*arguments)

    monkeypatch.setattr(work, "findings", held_up)
    page = Page("centrality")
    page.press("Run", wait=False)
    assert arrived.wait(240)
    page.draw()
    assert len(picks(page)) == 5 and "mainly reaches" not in picks(page)
    assert "If fairness is ignored" not in page.metrics and not page.buttons()["Run"].disabled
    page.press("Skip")
    gate.set()
    page.finish()
    page.press("Work out what each pick does")
    assert "mainly reaches" in picks(page)
    assert {"With the best-connected", "If fairness is ignored"} <= set(page.metrics)


def test_a_wide_spread_is_warned_of_before_the_run_and_one_click_ends_it():
    page = Page("influence", own_work(generators.barabasi_albert(400, 20)))
    assert "drawn at random would reach about" in page.text
    [offer] = (label for label in page.buttons() if label.startswith("Use probability"))
    page.press(offer)
    assert page.control("Probability").value == float(offer.split()[-1]) < 0.1
    assert "drawn at random" not in page.text


def test_a_tiny_group_is_merged_or_left_out_in_one_click():
    graph = nx.disjoint_union(nx.path_graph(20), nx.empty_graph(4))
    network = msm.Network.from_networkx(graph).with_column("side", "a" * 14 + "b" * 6 + "zzzz")
    page = Page("influence", own_work(network, ("side",)))
    page.set("Probability", 1.0)
    page.set("Budget", 2)
    page.run()
    assert "“z” has only 4 members, and alone sets the result" in page.text
    page.press("Leave it out")
    assert page.work.runs[-1].result.values == {"a": 1, "b": 1}
    assert "among the 4 nodes with no “side (edited)”" in page.text

    page.press("Undo")
    page.run()
    page.press("Merge with “b”")
    assert page.work.runs[-1].result.values == {"a": 1, "z + b": 0.7}
    assert list(page.work.network.column("side")) == list(network.column("side"))
