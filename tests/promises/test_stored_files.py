"""Files that a release wrote still open, rerun and resume."""

import csv
import gzip
import io
import json
import shlex
import shutil
import zipfile

import pytest

from msm_core import FairCentrality, read_network, score
from msm_core.workspace import dumps, loads
from tests.cli.running import msm
from tests.promises.dashboard import press, visit
from tests.promises.releases import FIRST, PROMISED, RELEASED, SECOND, for_each

WORKSPACES = {release: RELEASED / release / "workspace.fairreach" for release in PROMISED}
SETTINGS = ("algorithm", "budget", "seed", "options", "forced", "barred", "eligible", "quotas")


def unpacked(content):
    """The manifest, with each part's content in its place: JSON parsed, the rest as bytes."""
    archive = zipfile.ZipFile(io.BytesIO(content))

    def resolve(entry):
        if entry.keys() != {"name", "size"}:
            return entry
        part = gzip.decompress(archive.read(entry["name"]))
        return json.loads(part) if part.startswith((b'{"', b'[{"')) else part

    return json.loads(archive.read("workspace.json"), object_hook=resolve)


def assert_holds(new, old, path="workspace"):
    """`new` is `old`, but for added keys."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{path}.{key}"
            assert_holds(new[key], value, f"{path}.{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), path
        for place, value in enumerate(old):
            assert_holds(new[place], value, f"{path}[{place}]")
    else:
        assert new == old, path


def settings(result):
    return {name: result[name] for name in SETTINGS if name in result}


def opened(release):
    return loads(WORKSPACES[release].read_bytes())


STORED = {release: unpacked(file.read_bytes()) for release, file in WORKSPACES.items()}
RUNS = [
    pytest.param(release, run, id=f"{release}-{run['id']}")
    for release in STORED
    for run in STORED[release]["runs"]
]
for_each_release = pytest.mark.parametrize("release", STORED)


def test_the_workspaces_are_of_both_formats():
    assert (STORED[FIRST]["version"], STORED[SECOND]["version"]) == (1, 2)


@for_each_release
def test_the_workspace_loses_nothing_by_being_opened_and_saved(release):
    """All that changes is that an open site which had no name gets one."""
    work, stored = opened(release), unpacked(WORKSPACES[release].read_bytes())
    plans = [table["settings"]["plan"] for table in stored["comparisons"]]
    for problem in filter(has_no_target, (each["problem"] for each in stored["runs"] + plans)):
        problem["target"] = work.network.median_degree_node()
    assert_holds(unpacked(dumps(work)), stored)


@pytest.mark.parametrize(("release", "run"), RUNS)
def test_a_stored_run_reruns(capsys, release, run):
    old = run["result"]
    new = msm(capsys, "rerun", WORKSPACES[release], "--run", run["id"], "--json").json
    assert old.keys() <= new.keys()
    assert_holds(new, settings(old))
    assert new["values"].keys() == old["values"].keys()
    assert len(new["selected"]) == old["budget"]
    assert new["selected"][: len(old["forced"])] == old["forced"]
    assert not set(new["selected"]) & set(old["barred"])
    # What is left to the library, the search of auto and the number of samples, may improve.
    fixed = old["algorithm"] != "auto" and (run["problem"]["samples"] or not old["intervals"])
    if release == FIRST and fixed:
        assert new["selected"] == old["selected"]
        assert_same_values(new["values"], old)


def assert_same_values(values, old):
    for color, value in old["values"].items():
        low, high = old["intervals"][color] if old["intervals"] else (value, value)
        assert values[color] == pytest.approx(value, abs=high - low + 1e-9)


def has_no_target(problem):
    """New sites with no target: the second release counted a node of its choice as an open site."""
    return problem.get("link_length") == 0 and problem["target"] is None


@pytest.mark.parametrize(("release", "run"), RUNS)
def test_stored_settings_mean_what_they_meant(release, run):
    stored = opened(release).run(run["id"])
    scored = score(stored.spec.build(stored.data), stored.result.selected)
    assert_same_values(scored.values, run["result"])


def test_a_stored_run_and_comparison_of_sites_with_no_target_are_shown():
    [run] = (each for each in STORED[SECOND]["runs"] if has_no_target(each["problem"]))
    tables = STORED[SECOND]["comparisons"]
    [table] = (each for each in tables if has_no_target(each["settings"]["plan"]["problem"]))
    work = opened(SECOND)
    work.settings |= {"centrality.run": run["id"], "compare.shown": table["id"]}
    page = visit(work, "centrality")
    assert not page.error
    assert f"{run['result']['objective']:.1%}" in page.subheader[0].value.replace("\\", "")
    page = visit(work, "compare")
    assert not page.error
    assert any("a reach of 1" in caption.value for caption in page.caption)


@for_each("routes")
def test_a_page_shows_the_workspace(release, name):
    app = visit(opened(release), name)
    assert [title.value for title in app.title] == [name.title()]
    assert not app.error


@for_each_release
@pytest.mark.parametrize("kind", ["centrality", "influence", "cover"])
def test_a_page_keeps_its_settings(release, kind):
    """Each page was left as it was for its last run, so Run must ask for that run again."""
    work, stored = opened(release), STORED[release]
    [old] = (run for run in stored["runs"] if run["id"] == stored["settings"][f"{kind}.run"])
    press(visit(work, kind), "Run")
    *earlier, new = unpacked(dumps(work))["runs"]
    assert len(earlier) == len(stored["runs"])
    assert_holds(new, {name: old[name] for name in ("problem", "data", "time_limit")})
    assert_holds(new["result"], settings(old["result"]))


@for_each_release
def test_the_compare_page_keeps_its_settings(release, no_processes):
    work = opened(release)
    press(visit(work, "compare"), "Run")
    stored, [*earlier, new] = STORED[release]["comparisons"], unpacked(dumps(work))["comparisons"]
    old = stored[-1]
    assert len(earlier) == len(stored)
    assert_holds(new["settings"]["plan"], old["settings"]["plan"])
    assert [row["status"] for row in new["rows"]] == ["done"] * len(old["rows"])


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@for_each("comparisons")
def test_an_interrupted_comparison_makes_only_its_two_missing_rows(
    capsys, monkeypatch, tmp_path, no_processes, release, name
):
    monkeypatch.chdir(RELEASED / release)
    table = shutil.copyfile(f"{name}.csv", tmp_path / "table.csv")
    old, words = rows(table), shlex.split(PROMISED[release]["comparisons"][name])
    code, _, err = msm(capsys, "compare", *words, "--output", table, "--workers", 1)
    assert code == 0, err
    assert f"has {len(old)} of {len(old) + 2} rows" in err
    new = rows(table)
    assert [row["status"] for row in new] == ["done"] * (len(old) + 2)
    # A row that was made again would have another time.
    assert_holds(new[:-2], [{**row, "comparison": new[0]["comparison"]} for row in old])


def test_a_comparison_with_an_unnamed_open_site_goes_on_with_it(
    capsys, monkeypatch, tmp_path, no_processes
):
    monkeypatch.chdir(RELEASED / SECOND)
    words = ["compare", *shlex.split(PROMISED[SECOND]["comparisons"]["sites-no-target"])]
    network = read_network("edges.csv", "nodes.csv")
    begun = shutil.copyfile("sites-no-target.csv", tmp_path / "begun.csv")
    for table, site in [(begun, network.median_degree_node()), (tmp_path / "new.csv", None)]:
        err = msm(capsys, *words, "--output", table).err
        assert (f"was begun with node {site!r} as an open site" in err) == bool(site)
        problem = FairCentrality(network, "side", site, link_length=0, within=1)
        for row in rows(table):
            scored = score(problem, json.loads(row["selected"]))
            assert float(row["objective"]) == pytest.approx(scored.objective)
