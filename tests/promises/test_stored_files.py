"""Files that the release wrote still open, rerun and resume."""

import csv
import gzip
import io
import json
import shlex
import shutil
import zipfile

import pytest

from msm_core.workspace import dumps, loads
from tests.cli.running import msm
from tests.promises.dashboard import press, visit
from tests.promises.test_interface import PROMISED, RELEASED

WORKSPACE = RELEASED / "workspace.fairreach"
SETTINGS = ("algorithm", "budget", "seed", "options", "forced", "barred")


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


STORED = unpacked(WORKSPACE.read_bytes())


def test_the_workspace_loses_nothing_by_being_opened_and_saved():
    assert_holds(unpacked(dumps(loads(WORKSPACE.read_bytes()))), STORED)


@pytest.mark.parametrize("run", STORED["runs"], ids=lambda run: run["id"])
def test_a_stored_run_reruns(capsys, run):
    old, new = run["result"], msm(capsys, "rerun", WORKSPACE, "--run", run["id"], "--json").json
    assert old.keys() <= new.keys()
    assert_holds(new, {name: old[name] for name in SETTINGS})
    assert new["values"].keys() == old["values"].keys()
    assert len(new["selected"]) == old["budget"]
    assert new["selected"][: len(old["forced"])] == old["forced"]
    assert not set(new["selected"]) & set(old["barred"])
    # What is left to the library, the search of auto and the number of samples, may improve.
    if old["algorithm"] != "auto" and (run["problem"]["samples"] or not old["intervals"]):
        assert new["selected"] == old["selected"]
        for color, value in old["values"].items():
            low, high = old["intervals"][color] if old["intervals"] else (value, value)
            assert new["values"][color] == pytest.approx(value, abs=high - low + 1e-9)


@pytest.mark.parametrize("route", PROMISED["routes"])
def test_a_page_shows_the_workspace(route):
    app = visit(loads(WORKSPACE.read_bytes()), route)
    assert [title.value for title in app.title] == [route.title()]
    assert not app.error


@pytest.mark.parametrize("kind", ["centrality", "influence", "cover"])
def test_a_page_keeps_its_settings(kind):
    """Each page was left as it was for its last run, so Run must ask for that run again."""
    work = loads(WORKSPACE.read_bytes())
    [old] = (run for run in STORED["runs"] if run["id"] == STORED["settings"][f"{kind}.run"])
    press(visit(work, kind), "Run")
    *earlier, new = unpacked(dumps(work))["runs"]
    assert len(earlier) == len(STORED["runs"])
    assert_holds(new, {name: old[name] for name in ("problem", "data", "time_limit")})
    assert_holds(new["result"], {name: old["result"][name] for name in SETTINGS})


def test_the_compare_page_keeps_its_settings(no_processes):
    work = loads(WORKSPACE.read_bytes())
    press(visit(work, "compare"), "Run")
    [old], [_, new] = STORED["comparisons"], unpacked(dumps(work))["comparisons"]
    assert_holds(new["settings"]["plan"], old["settings"]["plan"])
    assert [row["status"] for row in new["rows"]] == ["done"] * len(old["rows"])


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", PROMISED["comparisons"])
def test_an_interrupted_comparison_makes_only_its_two_missing_rows(
    capsys, monkeypatch, tmp_path, no_processes, name
):
    monkeypatch.chdir(RELEASED)
    table = shutil.copyfile(f"{name}.csv", tmp_path / "table.csv")
    old, words = rows(table), shlex.split(PROMISED["comparisons"][name])
    code, _, err = msm(capsys, "compare", *words, "--output", table, "--workers", 1)
    assert code == 0, err
    assert f"has {len(old)} of {len(old) + 2} rows" in err
    new = rows(table)
    assert [row["status"] for row in new] == ["done"] * (len(old) + 2)
    # A row that was made again would have another time.
    assert_holds(new[:-2], [{**row, "comparison": new[0]["comparison"]} for row in old])
