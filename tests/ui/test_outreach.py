"""A campaign with limits, and clinics on a map, from the controls to the exports."""

import io
import json
import shlex
import zipfile

import numpy as np
import pytest

import msm_core as msm
from msm_core import workspace
from msm_core.analysis.record import Origin
from msm_core.exports import commands, tables
from msm_core.readers import samples
from msm_core.workspace import Workspace
from msm_ui.figures.report import html_report
from tests.cli.running import msm as command_line
from tests.ui.pages import Page, own_work, plain


def on_sample(route, name):
    colors = (samples.SAMPLES[name].color,)
    return Page(
        route, Workspace(network=samples.load(name), origin=Origin("sample", name), colors=colors)
    )


def limit_to_leaders(page):
    page.set("Only nodes with certain values in", ["leader"])
    page.set("Allowed values of “leader”", ["yes"])
    page.set("Quotas by", ["village"])
    page.set("At least for each “village”", 1)
    page.set("At most for each “village”", 2)


def test_a_campaign_keeps_to_its_limits_and_reopens_with_them(capsys):
    page = on_sample("influence", "villages")
    for label, value in {"Most steps": 3, "Attendance": 0.8}.items():
        page.set(label, value)
    limit_to_leaders(page)
    network = page.work.network
    assert f"{(network.column('leader') == 'yes').sum()} of 500 nodes remain" in page.text
    page.set("Budget", 7)
    page.press("Run")
    assert "8 villages need a pick each, and the budget is 7." in page.text
    page.set("Budget", 10)
    page.run()
    assert "1 to 2 picks for each “village”" in page.text and "at most 3 steps" in page.text

    [run] = page.work.runs
    table = tables.picks_table(run)
    assert set(table["leader"]) == {"yes"} and table["village"].value_counts().between(1, 2).all()
    stand_ins = network.positions(table["stand-in's id"])
    assert set(network.column("leader")[stand_ins]) == {"yes"}
    assert sum(run.sizes.values()) == network.column("household").astype(int).sum()
    again = command_line(
        capsys, *shlex.split(commands.command(run))[1:], "--substitutes", "--json"
    ).json
    assert again["selected"] == run.result.selected
    assert [each["stand_in"] for each in again["substitutes"].values()] == run.findings.stand_ins

    page.ask("Cost of fairness")
    page.press("Trace the trade-off")
    page.ask("Why not higher?")
    page.press("Try other probabilities")
    assert "If the probability is wrong, these picks give the worst-off group" in page.text
    [run] = page.work.runs
    assert [each.probability for each in run.findings.doubts] == [0.075, 0.105, 0.21, 0.3]
    assert "Only picks whose “leader” is “yes”" in html_report(run)

    opened = Page("influence", workspace.loads(workspace.dumps(page.work)))
    assert opened.work.runs[0].findings == run.findings and "Changed since" not in opened.text
    assert opened.control("At most for each “village”").value == "2"
    opened.set("Values of “village” with a quota", ["Elm"])
    assert "Changed since this run: quotas" in opened.text
    opened.press("Undo the changes")
    assert "Changed since" not in opened.text


def test_a_point_of_the_trade_off_shows_its_picks():
    page = on_sample("centrality", "county")
    page.run()
    page.ask("Cost of fairness")
    page.press("Trace the trade-off")
    curve = page.work.runs[0].findings.curve
    assert page.chart("curve")["data"][0]["y"] == [each.objective for each in curve]
    page.set("Click a point, or choose it here, to see its picks", 1)
    assert f"Its picks: {', '.join(curve[1].selected)}." in page.text


def test_compare_keeps_to_the_limits_or_says_that_an_algorithm_cannot(no_processes):
    page = on_sample("compare", "villages")
    limit_to_leaders(page)
    for label, value in {
        "Algorithms": ["saturate", "lp-greedy"],
        "Budgets": "9",
        "Runs": 1,
    }.items():
        page.set(label, value)
    page.press("Run")
    kept, refused = page.work.comparisons[0].rows
    network = page.work.network
    assert len(set(network.column("village")[network.positions(kept["selected"])])) == 8
    assert "lp-greedy cannot keep to quotas" in str(refused)


def test_counts_of_people_take_the_place_of_groups_and_outlive_a_new_direction():
    page = Page("network")
    page.upload("Network file", "lines.csv", "source,target,min\na,b,2\nb,a,3\nb,c,4\nc,b,4\n")
    page.upload("Node table", "stops.csv", "id,kind,old,young\na,x,1,9\nb,x,5,0\nc,y,7,2\n")
    page.switch("centrality")
    assert page.control("Groups").options[3:] == ["old (people)", "young (people)"]
    page.set("Groups", ["kind"])
    page.set("Groups", ["kind", "old (people)", "young (people)"])
    page.set("Target", "a")
    page.set("Length of an edge", "column:min")
    page.press("Run")
    [refusal] = page.app.error
    assert "as directed (“Edges have a direction”, on the Network page)" in plain(refusal.value)

    page.switch("network")
    page.set("Edges have a direction", True)
    page.switch("centrality")
    page.run()
    expected = {"color": (), "populations": ("old", "young"), "target": "a", "length": "min"}
    assert expected.items() <= page.work.runs[0].spec.values.items()
    page.switch("compare")
    assert page.control("Groups").value == ["old (people)", "young (people)"]
    page.set("Groups", ["old (people)", "kind"])
    assert page.control("Groups").value == ["kind"]


def test_new_sites_are_read_off_the_map(capsys, tmp_path):
    page = on_sample("centrality", "town")
    page.set("Open site", "0")
    page.set("Or take as open sites all nodes with a value in", "kind")
    page.set("That value", "clinic")
    assert page.run().startswith("With 4 new sites beside the 2 open ones, the worst-off group's")
    [run] = page.work.runs
    network = run.data
    settings = {"length": "minutes", "link_length": 0, "within": 15}
    problem = msm.FairCentrality(network, None, ["66", "173"], **settings, populations=["seniors"])
    after, seniors = problem.distances(run.result.selected), network.column("seniors").astype(int)
    [row] = tables.values_table(run).query("group == 'seniors'").to_dict("records")
    assert row["members reached"] == seniors[after.round(9) <= 15].sum()
    reached = np.isfinite(after)
    mean = np.average(after[reached], weights=seniors[reached])
    assert row["mean distance after"] == pytest.approx(mean, abs=0.005)
    drawn = {each.get("name"): each.get("customdata") for each in page.chart("drawing")["data"]}
    assert drawn["Out of reach"] == np.flatnonzero(after.round(9) > 15).tolist()
    near = np.flatnonzero(problem.distances().round(9) <= 15).tolist()
    assert drawn["Within reach before"] == near
    assert f": {run.result.objective * run.sizes[run.result.bottleneck]:,.0f} of" in page.headline
    page.set("Shade by", "after")
    assert "Distance (minutes)" in str(page.chart("drawing"))

    file = tmp_path / "picks.geojson"
    command_line(capsys, *shlex.split(commands.command(run))[1:], "--geojson", str(file))
    for document in (json.loads(tables.picks_geojson(run)), json.loads(file.read_text("utf-8"))):
        first, node = document["features"][0], run.picks[0]
        place = [float(network.column(name)[node]) for name in ("lon", "lat")]
        assert first["geometry"]["coordinates"] == place
        assert first["properties"]["id"] == run.result.selected[0]
    opened = Page("centrality", workspace.loads(workspace.dumps(page.work)))
    assert opened.work.runs[0].spec == run.spec and "Changed since" not in opened.text


def test_new_sites_start_with_no_open_site():
    page = Page("centrality", own_work(samples.load("town")))
    default = page.control("Target").value
    page.set("Pick new sites, not edges", True)
    page.press("Run")
    assert "Set a reach (under “Distance”)" in page.text
    page.set("Reach", 3)
    assert page.control("Open site").value == ""
    assert "share within 3 hops is" in page.run()
    [run] = page.work.runs
    assert run.targets == [] and run.result.before == {"all": 0}
    assert "--target" not in commands.command(run)
    page.set("Shade by", "after")

    saved = workspace.dumps(page.work)
    manifest = json.loads(zipfile.ZipFile(io.BytesIO(saved)).read("workspace.json"))
    assert manifest["version"] == 3  # Older releases would show the run with a default target.
    opened = Page("centrality", workspace.loads(saved))
    assert opened.work.runs[0].spec == run.spec and "Changed since" not in opened.text
    opened.set("Pick new sites, not edges", False)
    assert opened.control("Length of a new edge").value == 1
    assert opened.control("Target").value == default


def test_a_run_with_a_gap_is_scored_like_the_picks_beside_it():
    page = on_sample("influence", "karate-club")
    page.set("Budget", 2)
    page.set("Gap to stop at, in percent", 30)
    page.run()
    [run] = page.work.runs
    assert set(run.result.selected) == set(run.blind.selected)
    assert run.result.values == pytest.approx(run.blind.values)
