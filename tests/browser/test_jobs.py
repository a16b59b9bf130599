"""A newcomer's jobs, by clicking alone. test_compare.py has the paper's comparison."""

import io
import random

import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import expect

import msm_core as msm
from msm_core import workspace
from msm_core.readers import samples
from tests.browser import driving as do


def survey():
    """Who talks to whom in a town of 120, in which some share a name."""
    rng, graph = random.Random(0), nx.connected_watts_strogatz_graph(120, 4, 0.1, seed=0)
    ties = "".join(f"p{u},p{v}\n" for u, v in graph.edges)
    people = "".join(
        f"p{v},Resident {v % 100},{'hill' if v < 30 else 'river'},0{rng.randrange(10**8)}\n"
        for v in graph
    )
    return f"source,target\n{ties}", f"id,name,region,phone\n{people}"


def test_a_survey_becomes_an_outreach_plan_in_six_actions(page):
    ties, people = survey()
    do.start(page)
    do.upload(page, "Network file", "ties.csv", ties)
    do.upload(page, "Node table", "people.csv", people)
    do.press(page, "Find fair seeds")
    do.fill(page, "Budget", 15)
    headline = do.run(page)
    for part in (".st-key-answer", "[data-testid=stDataFrame]", ".st-key-values"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    plan = pd.read_csv(io.BytesIO(do.download(page, "Download picks")), dtype=str)

    network = msm.read_network(io.BytesIO(ties.encode()), io.BytesIO(people.encode()))
    result = msm.solve(msm.FairInfluence(network, "region"), 15)
    size = {"hill": 30, "river": 90}[result.bottleneck]
    assert headline.endswith(f" of {size} in “{result.bottleneck}”.")
    known = pd.read_csv(io.StringIO(people), dtype=str).set_index("id").loc[result.selected]
    assert plan["id"].tolist() == result.selected
    assert plan["phone"].tolist() == known["phone"].tolist()
    assert [name.partition(" (")[0] for name in plan["name"]] == known["name"].tolist()

    do.tab(page, "Export")
    do.fill(page, "Title of the report", "Spring <outreach>")
    assert b"<h1>Spring &lt;outreach&gt;</h1>" in do.download(page, "Report (HTML)")
    sheet = pd.read_excel(
        io.BytesIO(do.download(page, "Workbook (Excel)")), dtype=str, engine="calamine"
    )
    assert sheet["phone"].tolist() == plan["phone"].tolist()


def test_a_transit_network_becomes_a_map_with_new_links_to_a_stop_found_by_name(page):
    stops = "id,name,region,lat,lon\n1,Hospital,west,60,10\n2,Mill,west,60.1,10\n"
    stops += "3,Park,west,60.1,10.2\n4,Quay,east,60,10.2\n5,Zoo,east,60,10.4\n"
    do.start(page)
    do.upload(page, "Network file", "lines.csv", "source,target\n1,2\n2,3\n3,4\n4,5\n")
    do.upload(page, "Node table", "stops.csv", stops)
    do.press(page, "Find fair edges or sites")
    page.get_by_role("combobox", name="Target").fill("hosp")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    do.settle(page)
    assert do.run(page).startswith("With 1 new edge to “Hospital”")
    [pick] = pd.read_csv(io.BytesIO(do.download(page, "Download picks")))["name"]
    assert pick in ("Quay", "Zoo")
    expect(page.locator(".st-key-drawing .annotation-text")).to_have_text([pick, "Hospital"])
    places = "all => all.map(({__data__: point}) => [point.data, [point.x, point.y]])"
    at = dict(page.locator(".st-key-drawing .scatterlayer .point").evaluate_all(places))
    # At 60 degrees north, 0.2 degrees to the east are as far as 0.1 to the north.
    assert at[1][1] - at[0][1] == pytest.approx(at[2][0] - at[1][0], rel=0.01)
    assert at[1][1] > at[0][1] and at[0][0] == at[1][0]


def test_a_campaign_is_limited_to_leaders_with_quotas_through_a_corrected_file_and_reopens_so(page):
    do.start(page)
    for label, file in zip(("Network file", "Node table"), samples.files("villages"), strict=True):
        do.upload(page, label, file.name, file.read_bytes())
    do.switch(page, "Influence")
    do.fill(page, "Budget", 10)
    with do.popover(page, "Limits") as limits:
        for presses, label, option in ((6, "Only nodes", "leader"), (1, "Allowed values", "yes")):
            expect(page.get_by_role("combobox", name=label)).to_be_visible()
            do.settle(page)
            for _ in range(presses):
                page.keyboard.press("Tab")
            expect(page.get_by_role("combobox", name=label)).to_be_focused()
            do.add(page, label, option)
        expect(limits).to_contain_text("of 500 nodes remain")
        do.add(page, "Quotas by", "village")
        do.fill(page, "At least for each “village”", 1)
        do.fill(page, "At most for each “village”", 2)
        do.fill(page, "Barred nodes: paste ids", "0")
    with do.popover(page, "Advanced"):
        do.fill(page, "Gap to stop at, in percent", 50)

    do.switch(page, "Network")
    edges = samples.files("villages")[0].read_text("utf-8")
    do.upload(page, "Network file", "edges.csv", edges.replace("0,3\n", "", 1))
    expect(page.get_by_text("Loaded edges.csv with nodes.csv. Your settings")).to_be_visible()
    do.switch(page, "Influence")
    do.run(page)
    plan = pd.read_csv(io.BytesIO(do.download(page, "Download picks")), dtype=str)
    assert set(plan["leader"]) == {"yes"} and plan["village"].nunique() == 8
    assert plan["stand-in"].notna().all() and not set(plan["stand-in's id"]) & set(plan["id"])

    saved = do.save_workspace(page)
    [made] = workspace.loads(saved).runs
    result = made.result.to_dict()
    assert result["eligible"] == {"leader": ["yes"]} and list(result["quotas"]["village"]) == [1, 2]
    assert result["barred"] == ["0"] and len(result["selected"]) == 10
    assert len(made.data.sources) == len(samples.load("villages").sources) - 1
    with do.popover(page, "Limits"):
        do.fill(page, "At most for each “village”", 5)
    do.open_workspace(page, saved)
    with do.popover(page, "Limits"):
        do.assert_fields(page, {"At least for each “village”": 1, "At most for each “village”": 2})
    expect(page.locator(".st-key-stale")).to_have_count(0)


def test_a_planners_files_become_a_map_of_new_sites_in_seven_actions(page):
    pytest.importorskip("geopandas")
    files = samples.region_files()
    do.start(page, "/sites")
    for role, file in files.items():
        label = {"travel": "Travel table"}.get(role, role.title())
        do.upload(page, label, file.name, file.read_bytes())
    do.choose(page, "Open already", "open")
    assert "mean distance falls from" in do.run(page)
    drawing = page.locator(".st-key-drawing")
    expect(drawing.locator(".textpoint")).to_have_count(10)
    assert drawing.bounding_box()["y"] < 520 and drawing.locator("canvas").evaluate(do.PAINTED)
    sites = pd.read_csv(io.BytesIO(do.download(page, "Download sites")))
    problem = msm.FairSiting(msm.read_region(**files), **samples.REGION_SETTINGS)
    assert sites["id"].tolist() == msm.solve(problem, 10).selected
