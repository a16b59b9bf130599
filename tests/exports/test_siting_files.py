"""A siting run on its way out: as tables, maps, a workspace and a command."""

import io
import json
import shlex
import zipfile
from dataclasses import replace

import geopandas as gpd
import pandas as pd
import pytest
from shapely import LineString

import msm_core as msm
from msm_core.analysis.findings import findings
from msm_core.analysis.record import Origin, RunRecord
from msm_core.exports import account, commands, places, sentences, tables
from msm_core.exports.workbook import workbook
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import samples
from msm_core.runtime.progress import Control
from msm_core.workspace import Workspace, dumps, loads
from tests.cli.running import msm as command

FILES = {
    "places.csv": "id,lon,lat,young,old\na,1,50,90,10\n=b,2,50,10,30\nc,3,50,0,10\n",
    "sites.csv": "id,lon,lat,open\nHall,1,50,yes\nPark,2,50,no\nMill,3,50,no\n",
    "trips.csv": "from,to,cost,km\na,Hall,2,1\n=b,Hall,20,1\n=b,Park,4,1\na,Mill,1,1\n",
}


@pytest.fixture
def region(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return msm.read_region(*FILES, distance_column="cost", unit="minutes")


def run_on(region, **settings):
    spec = ProblemSpec("siting", **settings)
    problem, origin = spec.build(region), Origin("file", "places.csv")
    result = msm.solve(problem, 1)
    run = RunRecord(id="1", label="", spec=spec, result=result, data=region, origin=origin)
    return replace(run, findings=findings(problem, run, Control()))


SETTINGS = {"populations": ["young", "old"], "existing": "open"}


def test_a_mean_distance_is_told_as_a_distance(region):
    run = run_on(region, **SETTINGS)
    assert sentences.headline(run) == (
        "With 1 new site, the worst-off group's mean distance falls from 16.40 minutes to "
        "6.80 minutes (50 people in “old”)."
    )
    values = tables.values_table(run).set_index("group").round(6)
    assert values.loc["old", ["before", "after", "most populous"]].tolist() == [16.4, 6.8, 16.2]
    picks = tables.picks_table(run).round(6).iloc[0]
    assert (picks["id"], picks[tables.WITHOUT], picks[tables.SO_FAR]) == ("Park", 16.4, 6.8)
    told = " ".join(line for lines in account.sections(run).values() for line in lines)
    assert "No route to any site: 10 of 150 people." in told
    assert "10 of 150 people have no route within the cutoff" in told
    assert "node" not in told and "network" not in told
    assert pd.read_excel(io.BytesIO(workbook(run)), "Groups", engine="openpyxl")[
        "after"
    ].tolist() == [2.2, 6.8]


def test_a_share_is_told_in_people_and_minutes(region):
    assert sentences.headline(run_on(region, **SETTINGS, within=5)) == (
        "With 1 new site, the worst-off group's share within 5 minutes rises from 20.0% to 80.0%: "
        "40 of 50 people in “old”."
    )


def test_each_place_gets_its_nearest_site(region):
    run = run_on(region, **SETTINGS, within=5)
    table = pd.read_csv(io.BytesIO(places.places_csv(run))).astype(object).fillna("")
    assert table.iloc[:, :6].to_numpy().tolist() == [
        ["a", "Hall", "no", 2, 2, "yes"],
        ["'=b", "Park", "yes", 4, 20, "yes"],
        ["c", "", "no", "", "", "no"],
    ]
    homes = gpd.read_file(io.BytesIO(places.places_geojson(run)))
    assert homes.geometry.x.tolist() == [1, 2, 3] and homes["distance (minutes)"][1] == 4
    assert gpd.read_file(io.BytesIO(tables.picks_geojson(run))).geometry.x.tolist() == [2]


def test_the_exported_command_gives_the_same_result(region, capsys):
    run = run_on(region, **SETTINGS)
    words = shlex.split(commands.command(run))[1:]
    printed = command(capsys, *words, "--json", "--nearest", "near.geojson").json
    assert printed == run.result.to_dict() | {"seconds": printed["seconds"]}
    assert gpd.read_file("near.geojson")["nearest site"].tolist()[:2] == ["Hall", "Park"]


def test_a_level_and_a_comparison_are_in_minutes(region, capsys, no_processes):
    given = ["siting", "places.csv", "--travel", "trips.csv", "--sites", "sites.csv"]
    given += ["--distance-column", "cost", "--weight", "old", "--existing", "open"]
    assert command(capsys, "solve", *given, "--level", 7, "--json").json["selected"] == ["Park"]
    assert "all stays at 6.6" in command(capsys, "solve", *given, "--level", 6).err
    compare = ["compare", *given, "--budgets", 1, "--runs", 1, "--output", "rows.csv"]
    assert "6.8" in command(capsys, *compare).out
    assert pd.read_csv("rows.csv").filter(like="mean distance").iloc[0, 0] == pytest.approx(6.8)
    assert "Resuming" in command(capsys, *compare).err


def regions():
    homes = pd.DataFrame({"lon": [1, 1.01, 1.03], "lat": 50})
    street = gpd.GeoDataFrame(geometry=[LineString([(1, 50), (1.01, 50.01), (1.03, 50)])], crs=4326)
    return {
        "trips": samples.load_region(),
        "straight": msm.read_region(homes, homes[:2]),
        "walks": msm.read_region(homes, streets=street),
    }


def stored(run):
    return dumps(Workspace(network=samples.load("karate-club"), region=run.data, runs=[run]))


@pytest.mark.parametrize("kind", ["trips", "straight", "walks"])
def test_a_workspace_keeps_a_region_whole(kind):
    run = run_on(regions()[kind])
    opened = loads(content := stored(run))
    [again] = opened.runs
    assert again.data is opened.region and again.result == run.result and dumps(opened) == content
    assert again.data.fingerprint() == run.data.fingerprint()
    assert again.data.report.lines() == run.data.report.lines()
    assert places.places_geojson(again) == places.places_geojson(run)
    assert run_on(again.data).result.mean_distances == run.result.mean_distances
    assert sentences.headline(again) == sentences.headline(run)


@pytest.mark.parametrize("kind", ["trips", "walks"])
def test_a_region_whose_arrays_are_mixed_up_is_refused(kind):
    archive = zipfile.ZipFile(io.BytesIO(stored(run_on(regions()[kind]))))
    manifest = json.loads(archive.read("workspace.json"))
    arrays = manifest["data"][manifest["region"]]["region"]["arrays"]
    for name, part in list(arrays.items()):
        arrays[name] = manifest["graphs"][0]["sources"]
        with zipfile.ZipFile(damaged := io.BytesIO(), "w") as copy:
            for member in archive.namelist()[1:]:
                copy.writestr(member, archive.read(member))
            copy.writestr("workspace.json", json.dumps(manifest))
        with pytest.raises(msm.InputError, match="damaged"):
            loads(damaged.getvalue())
        arrays[name] = part
