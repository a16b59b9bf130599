"""The page Sites: files, the map, the next questions, and comparisons on a region."""

import json

import numpy as np
import pytest

import msm_core as msm
from msm_core import workspace
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import samples
from msm_ui.figures.report import html_report
from msm_ui.session.store import first_workspace
from tests.ui.pages import EFFORT, Page
from tests.ui.test_picture import traces, unpacked

# Alone, the hall gives the poor (9·2 + 1·20) / 10 minutes and the rich 30; the park 9.2 and 12.
PLACES = "id,population,schools,income_group\na,9,0,poor\nb,1,1,poor\nc,5,0,rich\n"
TRIPS = (
    "from_id,to_id,travel_time\na,hall,2\nb,hall,20\nc,hall,30\na,park,9\nb,park,11\nc,park,12\n"
)
SITES = "id,name,lon,lat\nhall,<b>Hall</b>,10,60\npark,*Park*,10.2,60.1\n"


def with_table():
    page = Page("sites")
    page.upload("Places", "places.csv", PLACES)
    page.upload("Travel table", "trips.csv", TRIPS)
    page.set("New sites", 1)
    return page


def on_sample(**settings):
    return msm.FairSiting(samples.load_region(), **samples.REGION_SETTINGS, **settings)


def test_the_map_is_shaded_by_distance_and_the_bars_are_in_minutes():
    pytest.importorskip("geopandas")
    page, problem = Page("sites"), on_sample()
    expected = msm.solve(problem, 4, effort=EFFORT)
    assert f"to {max(expected.mean_distances.values()):.2f} minutes" in page.run()
    bars = page.chart("values")["data"][0]["x"]
    assert bars == pytest.approx(sorted(expected.mean_distances.values(), reverse=True))
    drawn = traces(page)
    assert drawn["New sites"]["customdata"] == problem.locate(expected.selected)
    assert drawn["Open already"]["customdata"] == sorted(map(problem.ids.index, problem.open_sites))
    for view, picks in (("after", expected.selected), ("before", [])):
        page.set("Shade by", view)
        opacity = unpacked(page.chart("drawing")["data"][0]["meta"]["areas"])[1::2]
        people = samples.load_region().places.column("adults").astype(int) > 0
        assert np.corrcoef(opacity[people], problem.distances(picks)[people])[0, 1] > 0.98
    assert '"areas"' in html_report(page.work.runs[0])


def test_the_next_questions_speak_of_distances():
    page, problem = Page("sites"), on_sample()
    page.set("Quotas by", ["shore"])
    page.set("At most for each “shore”", 2)
    page.run()
    assert page.app.dataframe[0].value["shore"].value_counts().max() == 2
    assert page.app.dataframe[0].value["stand-in"].notna().all()
    page.ask("Cost of fairness")
    page.press("Trace the trade-off")
    assert page.work.runs[0].findings.curve and not page.app.error
    page.ask("Why not higher?")
    free = [problem.ids[site] for site in problem.candidates]
    least = msm.score(problem, free).mean_distances[page.work.runs[0].result.bottleneck]
    assert f"With every site open, it would be at {least:.2f} minutes." in page.text
    page.ask("My own plan")
    page.set("My picks: paste ids", free[0])
    page.press("Score my plan")
    assert f"from {max(msm.score(problem, free[:1]).mean_distances.values()):.2f} min" in page.text
    page.ask("Budget for a level")
    page.set("Mean distance for every group (minutes)", 15.0)
    page.press("Find the budget")
    found = page.work.runs[-1].result
    assert f"every group to 15.00 minutes is {found.budget} new sites" in page.text
    assert max(found.mean_distances.values()) <= 15


def test_groups_and_people_are_guessed_and_a_table_needs_no_map():
    page = with_table()
    assert page.control("Groups").value == ["income_group"]
    assert "assuming people from “population”" in page.text and "There is no map" in page.text
    assert "mean distance is 12.00 minutes" in page.run()
    assert page.work.runs[0].result.mean_distances == pytest.approx({"poor": 9.2, "rich": 12})
    assert "park" in html_report(page.work.runs[0])
    page.set("Reach (minutes)", 10.0)
    page.upload("Sites", "sites.csv", SITES)
    assert page.control("Reach (minutes)").value == "10" and "Your settings are kept" in page.text
    page.set("Groups", [])
    assert "9 of 15 people" in page.run()
    assert "Beyond the reach of every site: 6 of 15 people." in page.text
    assert page.chart("drawing")["layout"]["annotations"][0]["text"] in (
        "&lt;b&gt;Hall&lt;/b&gt;",
        "*Park*",
    )
    assert page.work.colors == (samples.SAMPLES[samples.DEFAULT].color,)


def test_a_refused_file_keeps_what_was_loaded_and_a_guess_can_be_overridden():
    page = with_table()
    page.set("Reach (minutes)", 10.0)
    region = page.work.region
    page.upload("Travel table", "bad.csv", TRIPS.replace("b,park,11", "b,park,-11"))
    assert "bad.csv" in page.text and "line 6" in page.text.lower() and page.work.region is region
    page.press("Go back to what was loaded")
    assert not page.app.error and "trips.csv" in page.text

    two = "".join(f"{row},{n or 'km'}\n" for n, row in enumerate(TRIPS.splitlines()))
    page.upload("Travel table", "two.csv", two)
    assert "Their distances are in column 'travel_time'" in page.text
    page.set("Times or distances", "km")
    assert page.work.region.unit == "km" and "Reach: 10 (on Sites)" in page.text
    assert "mean distance is 3.00" in page.run()
    page.press("Undo")
    assert page.work.region.unit == "minutes" and page.control("Reach (minutes)").value == "10"


def test_a_workspace_has_a_region_only_once_it_is_used_and_opens_with_it():
    page = Page("compare")
    assert page.work.region is None
    page = with_table()
    headline = page.run()
    opened = Page("sites", workspace.loads(workspace.dumps(page.work)))
    assert opened.headline == headline and "Changed since" not in opened.text
    opened.tab("Export")
    labels = {each.proto.label for each in opened.app.get("download_button")}
    assert "Places, with their nearest site (CSV)" in labels and "GeoJSON" not in str(labels)


def test_compare_shows_distances_and_two_maps_and_keeps_the_networks_reach(no_processes):
    page = Page("centrality")
    page.set("Reach", 2.0)
    page.switch("compare")
    page.set("Problem", "siting")
    assert page.control("Reach (minutes)").value == ""
    page.set("Algorithms", ["greedy-minimum", "degree"])
    page.set("Budgets", "2")
    page.set("Runs", 1)
    page.press("Run")
    results = [msm.solve(on_sample(), 2, name) for name in ("greedy-minimum", "degree")]
    best, other = (max(each.mean_distances.values()) for each in results)
    assert page.chart("behind")["data"][1]["y"] == pytest.approx([(other / best - 1) ** 0.5])
    assert max(page.chart("values-second")["data"][0]["x"]) == pytest.approx(other)
    assert "Distance (minutes)" in json.dumps(page.chart("drawing-first"))
    page.tab("The paper's charts", "tab:compare:group")
    assert page.chart("curves")["data"][1]["y"] == pytest.approx([best])
    for name in ("By group", "All rows"):
        page.tab(name, "tab:compare:group")
    assert page.app.dataframe[0].value["objective"].tolist() == pytest.approx([best, other])
    page.set("Problem", "centrality")
    assert page.control("Reach").value == "2"


@pytest.mark.parametrize("wrong", [-1, {"ward": 3}, [[]]])
def test_the_page_is_drawn_whatever_the_types_of_its_stored_settings(wrong):
    work, names = first_workspace(), [*ProblemSpec("siting").values, "budget", "shade", "quotas"]
    work.settings |= {f"siting.{name}": wrong for name in names}
    assert Page("sites", work).run().startswith("With 4 new sites")
