"""A workspace and a comparison's fingerprint keep to the numbers that their columns had."""

import io
import json
import zipfile

import pytest

import msm_core as msm
from msm_core import workspace
from msm_core.analysis.record import Origin, RunRecord
from msm_core.compare.journal import fingerprint
from msm_core.compare.plan import Plan
from msm_core.exports.networks import marked_network
from msm_core.problems.numbers import edge_lengths
from msm_core.problems.spec import ProblemSpec
from tests.readers.helpers import read

SPEC = ProblemSpec("centrality", target="a", length="km")


def path(*lengths, **options):
    rows = (f'{a},{b},"{km}"' for a, b, km in zip("abc", "bcd", lengths, strict=False))
    return read("\n".join(["from,to,km", *rows]), **options)


def saved(network, runs=()):
    return workspace.dumps(workspace.Workspace(network=network, origin=Origin(), runs=list(runs)))


def without_metadata(content):
    """As the first two releases wrote it."""
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w") as new,
    ):
        manifest = json.loads(old.read("workspace.json"))
        for entry in manifest["data"]:
            del entry["metadata"], entry["shortest"]
        for name in old.namelist():
            new.writestr(name, json.dumps(manifest) if name == "workspace.json" else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize(
    ("column", "then", "now"),
    [
        (["2.125", "7.375", "300"], [2125, 7375, 300], [2.125, 7.375, 300]),
        (["1,250.5", "2,400"], [1250.5, 2.4], [1250.5, 2400]),
        (["15,300", "3100", "450"], [15.3, 3100, 450], [15300, 3100, 450]),
        (["1,200", "800"], [1200, 800], [1200, 800]),
    ],
)
def test_each_workspace_keeps_its_numbers(column, then, now):
    content = saved(path(*column))
    old = workspace.loads(without_metadata(content)).network
    for network, wanted in [
        (old, then),
        (workspace.loads(saved(old)).network, then),
        (workspace.loads(content).network, now),
    ]:
        assert edge_lengths(network, "km", []).tolist() == wanted
    plan = Plan(problem=SPEC, algorithms=("auto",), budgets=(1,))
    assert (fingerprint(plan, old) == fingerprint(plan, path(*column))) == (then == now)


def test_the_shortest_of_parallel_edges_is_stored_and_exported():
    network = read("from,to,km\na,b,9\na,b,2\nb,c,3\n")
    run = RunRecord(
        id="1",
        label="",
        data=network,
        origin=Origin(),
        spec=SPEC,
        result=msm.score(SPEC.build(network), ["c"]),
    )
    content = saved(network, [run])
    assert json.loads(zipfile.ZipFile(io.BytesIO(content)).read("workspace.json"))["version"] == 3
    opened = workspace.loads(content).runs[0]
    assert edge_lengths(opened.data, "km", []).tolist() == [2, 3]
    assert edge_lengths(marked_network(opened), "km", []).tolist() == [2, 3, 1]
