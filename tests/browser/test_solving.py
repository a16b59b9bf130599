"""The main path of the Centrality, Influence and Cover pages."""

import io
import json

import networkx as nx
import pandas as pd
from playwright.sync_api import expect

import msm_core as msm
from msm_core.readers import samples
from tests.browser.driving import (
    await_run,
    button,
    choose,
    download,
    fill,
    press,
    run,
    saved,
    settle,
    start_with,
    switch,
    tab,
    unfold,
    upload,
    visit,
)

# The path t - a - b - c - d - e. An edge from e gives the south (1/2 + 1) / 2, as one from d
# does, and one from d also brings c a hop closer: the north gets (1 + 1/2 + 1/2) / 3.
EDGES = "source,target\nt,a\na,b\nb,c\nc,d\nd,e\n"
NODES = "id,shift,region\nt,day,north\na,day,north\nb,night,north\nc,day,north\n"
NODES += "d,day,south\ne,night,south\n"


def table(page, name):
    return pd.read_csv(io.BytesIO(download(page, name)), dtype=str)


def click_node(page, trace, place):
    point = page.locator(".st-key-drawing .scatterlayer .trace:has(.point)").nth(trace)
    point = point.locator(".point").nth(place)
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    tip = page.locator(".st-key-drawing .hovertext")
    expect(tip).to_be_visible()
    lines = tip.locator("tspan.line").all_text_contents()
    page.mouse.down()
    page.mouse.up()
    return lines


def test_upload_color_run_download(page):
    visit(page)
    upload(page, "Network file", "edges.csv", EDGES)
    upload(page, "Node table", "nodes.csv", NODES)
    switch(page, "Colors")
    page.get_by_role("combobox", name="Groups come from").press("Backspace")
    settle(page)
    choose(page, "Groups come from", "region")
    page.keyboard.press("Escape")
    expect(page.locator(".st-key-summary")).to_contain_text("Groups by region")
    switch(page, "Centrality")
    choose(page, "Target", "t")
    fill(page, "Budget", 1)
    assert run(page).endswith("the worst-off group's closeness rises from 0.225 to 0.667.")
    expect(page.get_by_text("no single new edge can do better")).to_be_visible()
    assert table(page, "Download picks").iloc[:, 1].tolist() == ["d"]

    tab(page, "Export")
    assert json.loads(download(page, "Result (JSON)"))["values"]["south"] == 0.75
    assert set(table(page, "Values by group (CSV)").iloc[:, 0]) == {"north", "south"}
    assert nx.parse_graphml(download(page, "Network (GraphML)")).has_edge("d", "t")
    assert b"0.667" in download(page, "Report (HTML)")
    expect(page.get_by_test_id("stCode")).to_contain_text("msm solve centrality edges.csv")


def test_one_click_gives_the_librarys_seeds_and_the_next_questions_are_answered(page):
    visit(page, "/influence")
    problem = msm.FairInfluence(samples.load(samples.DEFAULT), "group", 0.15)
    expected = msm.solve(problem, 5)
    assert f"reaches {expected.objective:.1%} of even the worst-off group" in run(page)
    expect(page.get_by_text("On the solver's sampled cascades")).to_be_visible()
    assert table(page, "Download picks").iloc[:, 1].tolist() == expected.selected

    tab(page, "Cost of fairness")
    blind = msm.price_of_fairness(problem, expected).blind.objective
    expect(page.get_by_text(f"the worst-off group rises from {blind:.1%}")).to_be_visible()
    tab(page, "Why not higher?")
    expect(page.get_by_role("tabpanel")).to_contain_text(f"“{expected.bottleneck}”")
    tab(page, "My own plan")
    fill(page, "My picks: paste ids", "1, 2, nobody")
    expect(page.get_by_text("No node has the id 'nobody'")).to_be_visible()
    press(page, "Score my plan")
    own = msm.score(problem, ["1", "2"]).objective
    expect(page.get_by_text(f"your plan, the worst-off group rises from {own:.1%}")).to_be_visible()
    tab(page, "Budget for a level")
    fill(page, "Percent of every group to reach", 10)
    press(page, "Find the budget")
    needed = msm.smallest_budget(problem, 0.1).budget
    expect(page.get_by_text(f"every group to 10.0% is {needed} seed")).to_be_visible()


def test_cover_runs_on_generated_and_uploaded_layers(page):
    visit(page, "/cover")
    assert run(page).startswith("With 20 nodes, every layer has at least")
    unfold(page, "Use other layers: generate or upload")
    press(page, "Upload")
    layers = "source,target,layer\na,b,rail\na,c,rail\nd,e,road\nd,f,road\nd,a,road\n"
    upload(page, "Edge list with a layer column", "layers.csv", layers)
    expect(page.get_by_text("2 layers, 6 nodes, 5 edges")).to_be_visible()
    expect(page.locator(".st-key-answer")).to_contain_text("Press Run")
    fill(page, "Budget", 2)
    assert run(page, 2) == "With 2 nodes, every layer has at least 2 edges covered."
    assert sorted(saved(page).runs[-1].result.selected) == ["a", "d"]
    tab(page, "Earlier runs")
    press(page, "Reopen")
    expect(page.get_by_text("Changed since this run: layers")).to_be_visible()


def test_a_click_makes_a_node_the_target_or_forces_or_bars_it(page):
    network = msm.read_network(io.BytesIO(EDGES.encode()), io.BytesIO(NODES.encode()))
    start_with(page, "/centrality", network, ("region",))
    assert click_node(page, 0, 3)[:3] == ["t", "region: north", "Degree: 1"]
    expect(page.get_by_text("“t” is the target.")).to_be_visible()
    press(page, "Bar it")
    click_node(page, 1, 0)
    expect(button(page, "Force or bar (1)")).to_be_visible()
    press(page, "Force it")
    click_node(page, 0, 1)
    expect(button(page, "Force or bar (2)")).to_be_visible()
    fill(page, "Budget", 2)
    run(page)
    [made] = saved(page).runs
    assert (made.target, made.result.barred, made.result.selected) == ("t", ["d"], ["b", "e"])


def test_a_changed_setting_marks_the_result_and_earlier_runs_reopen(page):
    visit(page, "/centrality")
    first = run(page)
    fill(page, "Budget", 2)
    expect(page.get_by_text("Changed since this run: budget")).to_be_visible()
    assert run(page, 2).startswith("With 2 new edges")
    expect(page.get_by_text("Changed since this run")).to_have_count(0)
    tab(page, "Earlier runs")
    press(page, "Compare")
    expect(page.get_by_text("Compared with run 1, the worst-off group falls")).to_be_visible()
    press(page, "Reopen")
    assert await_run(page, 1) == first


def test_ids_and_groups_appear_literally(page):
    ids = ["<b>x</b>", "![a](b)", "$5 & up", "=1+1"]
    network = msm.Network.from_networkx(nx.path_graph(ids))
    groups = {"<b>x</b>": "<i>g</i>", "![a](b)": "<i>g</i>"}
    network = network.with_column("*c*", [groups.get(each, "$a$ & $b$") for each in network.ids])
    start_with(page, "/centrality", network, ("*c*",))
    choose(page, "Target", "<b>x</b>")
    fill(page, "Budget", 2)
    assert run(page).startswith("With 2 new edges to “<b>x</b>”")
    expect(page.locator(".st-key-answer")).to_contain_text("groups by “*c*”")
    assert set(page.locator(".st-key-values .ytick").all_text_contents()) == {
        "<i>g</i>",
        "$a$ & $b$",
    }
    labels = page.locator(".st-key-drawing .textpoint").all_text_contents()
    assert {"$5 & up", "=1+1"} <= set(labels)
    assert set(table(page, "Download picks").iloc[:, 1]) == {"$5 & up", "'=1+1"}
