"""The main path from a file to a download, and clicks in the drawing."""

import io
import json

import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import expect

import msm_core as msm
from tests.browser.driving import (
    assert_listed,
    button,
    choose,
    click_node,
    click_to,
    download,
    fill,
    popover,
    run,
    saved,
    settle,
    start,
    start_with,
    switch,
    tab,
    tick_row,
    upload,
)

# The path t - a - b - c - d - e. An edge from e gives the south (1/2 + 1) / 2, as one from d
# does, and one from d also brings c a hop closer: the north gets (1 + 1/2 + 1/2) / 3.
EDGES = "source,target\nt,a\na,b\nb,c\nc,d\nd,e\n"
NODES = "id,shift,region\nt,day,north\na,day,north\nb,night,north\nc,day,north\n"
NODES += "d,day,south\ne,night,south\n"
SINGLE_CLICK = """() => [...document.querySelectorAll('.st-key-values .js-plotly-plot')]
  .every(plot => Date.now() - (plot._mouseDownTime ?? 0) > plot._context.doubleClickDelay)"""
PICTURE = "canvas => canvas.toDataURL()"


def table(page, name):
    return pd.read_csv(io.BytesIO(download(page, name)), dtype=str)


def test_upload_color_run_download(page):
    start(page)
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
    assert run(page).endswith(
        "the worst-off group's closeness rises from 0.225 (in “south”) to 0.667 (in “north”)."
    )
    expect(page.get_by_text("no single new edge can do better")).to_be_visible()
    assert table(page, "Download picks").iloc[:, 1].tolist() == ["d"]

    tab(page, "Export")
    assert json.loads(download(page, "Result (JSON)"))["values"]["south"] == 0.75
    assert set(table(page, "Values by group (CSV)").iloc[:, 0]) == {"north", "south"}
    assert nx.parse_graphml(download(page, "Network (GraphML)")).has_edge("d", "t")
    assert b"0.667" in download(page, "Report (HTML)")
    expect(page.get_by_test_id("stCode")).to_contain_text("msm solve centrality edges.csv")


def test_a_click_makes_a_node_the_target_or_forces_or_bars_it(page):
    network = msm.read_network(io.BytesIO(EDGES.encode()), io.BytesIO(NODES.encode()))
    start_with(page, "/centrality", network, ("region",))
    assert click_node(page, network, "t")[:3] == ["t", "region: north", "Degree: 1"]
    expect(page.get_by_text("“t” is the target.")).to_be_visible()
    with popover(page, "Limits") as lists:
        assert_listed(lists, [], [])
    click_to(page, "Bar it")
    click_node(page, network, "d")
    expect(button(page, "Limits (1)")).to_be_visible()
    click_to(page, "Force it")
    click_node(page, network, "b")
    expect(button(page, "Limits (2)")).to_be_visible()
    with popover(page, "Limits") as lists:
        assert_listed(lists, ["b"], ["d"])
    fill(page, "Budget", 2)
    run(page)
    [made] = saved(page).runs
    assert (made.targets, made.result.barred, made.result.selected) == (["t"], ["d"], ["b", "e"])


def test_the_table_the_bars_and_the_slider_are_linked_to_the_drawing(page):
    # On the path 0 - 1 - … - 8 with the target 4, each new edge serves one side.
    network = msm.Network.from_networkx(nx.path_graph(9)).with_column("side", "wwwwweeee")
    start_with(
        page, "/centrality", network, ("side",), {"centrality.target": "4", "centrality.budget": 2}
    )
    run(page)
    picks = table(page, "Download picks")["id"].astype(int).tolist()
    drawing = page.locator(".st-key-drawing")
    assert drawing.bounding_box()["y"] < 520
    expect(drawing.locator(".textpoint")).to_have_text(["1", "2"])

    def await_undimmed(nodes):
        shown = """nodes => String([...new Set([...document.querySelectorAll(
          '.st-key-drawing .point')].filter(point => point.style.opacity > 0.1)
          .map(point => point.__data__.data))].sort()) === String(nodes)"""
        page.wait_for_function(shown, arg=sorted({*nodes, *picks, 4}))
        settle(page)

    problem = msm.FairCentrality(network, "side", "4")
    tick_row(page, 2)
    await_undimmed((problem.distances([picks[1]]) < problem.distances()).nonzero()[0].tolist())
    tick_row(page, 2)
    await_undimmed(range(9))
    side = page.locator(".st-key-values .ytick").first.text_content()
    for undimmed in (range(5) if side == "w" else range(5, 9), range(9)):
        page.locator(".st-key-values .barlayer .point").first.click(force=True, delay=100)
        await_undimmed(undimmed)
        page.wait_for_function(SINGLE_CLICK)

    plot, span = drawing.locator(".js-plotly-plot"), "plot => plot._fullLayout.xaxis.range"
    whole, edges = plot.evaluate(span), drawing.locator("canvas").evaluate(PICTURE)
    drawing.locator("[data-title='Zoom out']").dispatch_event("click")
    zoomed = plot.evaluate(span)
    assert zoomed[0] < whole[0] and drawing.locator("canvas").evaluate(PICTURE) != edges
    page.get_by_role("slider").press("ArrowLeft")
    expect(drawing.locator(".textpoint")).to_have_text(["1"])
    assert plot.evaluate(span) == pytest.approx(zoomed)
    values = sorted(f"{value:.3f}" for value in msm.evaluate(problem, picks[:1]).values())
    settle(page)
    assert sorted(page.locator(".st-key-values .y2tick").all_text_contents()) == values


def test_ids_and_groups_appear_literally(page):
    ids = ["<b>x</b>", "![a](b)", "$5 & up", "=1+1"]
    network = msm.Network.from_networkx(nx.path_graph(ids))
    groups = {"<b>x</b>": "<i>g</i>", "![a](b)": "<i>g</i>"}
    network = network.with_column("*c*", [groups.get(each, "$a$ & $b$") for each in network.ids])
    start_with(page, "/centrality", network, ("*c*",), {"centrality.budget": 2})
    choose(page, "Target", "<b>x</b>")
    assert run(page).startswith("With 2 new edges to “<b>x</b>”")
    expect(page.locator(".st-key-account")).to_contain_text("groups by “*c*”")
    assert set(page.locator(".st-key-values .ytick").all_text_contents()) == {
        "<i>g</i>",
        "$a$ & $b$",
    }
    labels = page.locator(".st-key-drawing .annotation-text").all_text_contents()
    assert {"$5 & up", "=1+1"} <= set(labels)
    assert set(table(page, "Download picks").iloc[:, 1]) == {"$5 & up", "'=1+1"}
