import dataclasses
import gzip
import io
import json
import random
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from msm_core import InputError
from msm_core.workspace import dumps, loads, parts, schema
from tests.workspace.workspaces import example

STORED = Path(__file__).parent / "stored" / "version-1.fairreach"


def plain(value):
    """Everything in a workspace as lists and dicts, to compare."""
    if dataclasses.is_dataclass(value):
        return {each.name: plain(getattr(value, each.name)) for each in dataclasses.fields(value)}
    if isinstance(value, pd.Categorical):
        return [list(value.categories), value.codes.tolist()]
    if isinstance(value, np.ndarray):
        return [str(value.dtype), value.tolist()]
    if isinstance(value, dict):
        return [(key, plain(item)) for key, item in value.items()]
    return [plain(item) for item in value] if isinstance(value, list) else value


def rewritten(change):
    """The stored file after `change(manifest, add)`; `add(content)` makes a new part."""
    with zipfile.ZipFile(STORED) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members[schema.MANIFEST])

    def add(content):
        if isinstance(content, list):
            content = np.array(content, "<i4").tobytes()
        members[f"parts/{len(members)}.gz"] = gzip.compress(content, 1)
        return {"name": f"parts/{len(members) - 1}.gz", "size": len(content)}

    change(manifest, add)
    return zipped({**members, schema.MANIFEST: json.dumps(manifest)})


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def test_a_workspace_opens_whole():
    assert plain(loads(dumps(example()))) == plain(example())


def test_the_stored_version_1_file_opens_whole():
    assert plain(loads(STORED.read_bytes())) == plain(example())


def test_the_same_work_gives_the_same_bytes():
    assert dumps(loads(dumps(example()))) == dumps(example())


def test_runs_keep_their_own_network_and_share_its_edges():
    workspace = loads(dumps(example()))
    first, second, _ = workspace.runs
    assert first.data is second.data
    assert "side" not in first.data.node_columns
    assert first.data.sources is workspace.network.sources
    assert workspace.next_id() == "5"
    assert workspace.run("2") is second
    with pytest.raises(InputError, match="Its runs: 1, 2, 3"):
        workspace.run("9")


def test_saving_again_packs_only_what_is_new(monkeypatch):
    workspace, packed, pack = example(), [], parts.pack
    dumps(workspace)
    monkeypatch.setattr(parts, "pack", lambda content: packed.append(content) or pack(content))
    workspace.settings["budget"] = 9
    assert loads(dumps(workspace)).settings["budget"] == 9
    assert packed == []
    result = dataclasses.replace(workspace.runs[0].result, seed=7)
    workspace.runs.append(dataclasses.replace(workspace.runs[0], id="5", result=result))
    workspace.comparisons[0].rows.append({"objective": np.float32(0.25)})
    opened = loads(dumps(workspace))
    assert (opened.run("5").result.seed, opened.comparisons[0].rows[1]) == (7, {"objective": 0.25})
    assert len(packed) == 2


def test_packed_parts_go_with_their_workspace():
    before = set(parts._packed)
    dumps(example())
    assert set(parts._packed) <= before


def test_unknown_keys_are_ignored():
    def change(manifest, add):
        manifest["later"] = manifest["runs"][0]["problem"]["later"] = [1]

    assert plain(loads(rewritten(change))) == plain(example())


def test_a_newer_file_asks_for_an_update():
    newer = zipped(
        {schema.MANIFEST: json.dumps({"format": schema.FORMAT, "version": schema.VERSION + 1})}
    )
    with pytest.raises(InputError, match=r"newer Fair Reach.*Update"):
        loads(newer)


@pytest.mark.parametrize(
    "content", [b"", b"source,target\n1,2\n", zipped({"a": "b"}), zipped({schema.MANIFEST: "[]"})]
)
def test_other_files_are_not_workspaces(content):
    with pytest.raises(InputError, match="not a Fair Reach workspace"):
        loads(content)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda m, add: m.pop("graphs"), "graphs is missing"),
        (lambda m, add: m.update(version="1"), "version has the wrong type"),
        (lambda m, add: m.update(colors=["age"]), "color column is missing"),
        (lambda m, add: m.update(network=m["layers"]), "does not have"),
        (lambda m, add: m.update(settings={"a": json.loads("[" * 99 + "]" * 99)}), "too deeply"),
        (lambda m, add: m["runs"][0].update(label="\ud800"), "not valid text"),
        (lambda m, add: m["runs"][0].update(id="2"), "same id"),
        (lambda m, add: m["runs"][0]["problem"].update(target="?"), "target of run '1'"),
        (lambda m, add: m["runs"][1]["problem"].update(probability="q"), "probability of run '2'"),
        (lambda m, add: m["runs"][0].update(result=m["runs"][2]["result"]), "names a node"),
        (lambda m, add: m["runs"][0].update(result=add(b"[" * 10**5)), "not readable JSON"),
        (lambda m, add: m["graphs"][0].update(targets=add([1, 2, 3, 5])), "refers to a node"),
        (lambda m, add: m["graphs"][0].update(targets=add([1, 2, 3, -1])), "refers to a node"),
        (lambda m, add: m["graphs"][0].update(targets=add([1, 2, 3, 3])), "a loop"),
        (lambda m, add: m["graphs"][0].update(targets=add([1, 2, 3])), "lacks an end"),
        (lambda m, add: m["graphs"][0].update(ids=add(b"a\xff" * 5)), "repeats itself"),
        (lambda m, add: m["graphs"][0]["ids"].update(name="gone"), "gone is missing"),
        (lambda m, add: m["columns"][0].update(codes=add([0])), "longer or shorter"),
    ],
)
def test_damage_is_named(change, words):
    with pytest.raises(InputError, match=f"damaged.*{words}"):
        loads(rewritten(change))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda m, add: m["graphs"][0]["ids"].update(size=2 * 10**9), "bytes when unpacked"),
        (lambda m, add: m["graphs"][0]["sources"].update(size=10**8), "25,000,000 edges"),
        (lambda m, add: m["runs"][0]["result"].update(size=10**8), "results and settings"),
        (lambda m, add: m["graphs"][0].update(ids={**add(bytes(10**8)), "size": 10**6}), "stated"),
        (lambda m, add: m["graphs"][0].update(ids=add(b"\xff" * 5_000_001)), "5,000,000 ids"),
        (lambda m, add: m.update(graphs=m["graphs"] * 4000), "parts; the limit"),
    ],
)
@pytest.mark.slow
def test_oversized_files_are_refused_before_memory_is_spent(change, words):
    content = rewritten(change)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=words):
            loads(content)
        assert tracemalloc.get_traced_memory()[1] < 30 * 10**6
    finally:
        tracemalloc.stop()


def test_what_could_not_be_opened_is_not_saved(monkeypatch):
    monkeypatch.setattr(schema, "MAX_JSON_BYTES", 1000)
    with pytest.raises(InputError, match="fewer runs"):
        dumps(example())


@pytest.mark.slow
def test_mangled_bytes_give_the_same_workspace_or_an_input_error():
    rng, original, expected, refused = random.Random(0), STORED.read_bytes(), plain(example()), 0
    for _ in range(1500):
        content, at = bytearray(original), rng.randrange(len(original))
        content[at : at + rng.choice([1, 1, 1, 4, 10**6])] = rng.randbytes(rng.choice([0, 1, 1, 4]))
        try:
            assert plain(loads(bytes(content))) == expected
        except InputError:
            refused += 1
    assert refused > 1000


@pytest.mark.slow
def test_a_mangled_manifest_gives_a_workspace_or_an_input_error():
    rng, refused = random.Random(0), 0

    def change(node, add):
        key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if node[key] and isinstance(node[key], dict | list) and rng.random() < 0.85:
            return change(node[key], add)
        node[key] = rng.choice([None, -1, 0, 1, 10**30, 0.5, True, "", "x", [], [[]], {}])

    for _ in range(600):
        try:
            dumps(loads(rewritten(change)))
        except InputError:
            refused += 1
    assert 300 < refused < 600
