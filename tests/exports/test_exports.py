import csv
import dataclasses
import io
import json
import shlex
from functools import partial

import networkx as nx
import pandas as pd
import pytest

import msm_core as msm
from msm_core.analysis.record import Origin, RunRecord
from msm_core.data import colorings, generators
from msm_core.exports import commands, networks, tables
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import samples
from msm_core.workspace import FILE_NAME, Workspace, dumps
from tests.cli import running
from tests.workspace.workspaces import IDS, example


def rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1", "\t1", "\r=1", "-A1"])
def test_formulas_become_text_in_cells_and_headers(text):
    table = pd.DataFrame({text: [text], "kind": pd.Categorical([text])})
    assert rows(tables.csv_bytes(table)) == [[f"'{text}", "kind"], [f"'{text}"] * 2]


def test_all_else_is_unchanged():
    texts = ["007", "-5", "a=b", "NA", "$5 & up", "<b>x</b>", IDS[-1], "'quoted"]
    table = pd.DataFrame({"id": texts, "value": -0.5, "count": 3, "none": None})
    assert rows(tables.csv_bytes(table))[1:] == [[text, "-0.5", "3", ""] for text in texts]


def test_picks_and_values():
    centrality, influence, cover = example().runs
    assert rows(tables.picks_csv(centrality)) == [
        ["pick", "id", "group", "new edge to", "degree", "worst-off with picks so far"],
        ["1", "<b>x</b>", "$5 & up", "007", "2", "0.5"],
    ]
    assert rows(tables.picks_csv(influence))[1] == ["1", "'=1+1", "![a](b)", "yes", "2", "0.5"]
    assert rows(tables.picks_csv(cover))[1] == ["1", "b", "3", "1.0"]
    assert rows(tables.values_csv(centrality))[::2] == [
        ["group", "before", "after", "fairness-blind", "members"],
        ["$5 & up", "0.25", "0.625", "0.625", "1"],
    ]
    assert rows(tables.values_csv(influence))[:2] == [
        ["group", "before", "after", "95% low", "95% high", "members", "members reached"],
        ["![a](b)", "0.0", "0.5", "0.4", "0.6", "2", "1.0"],
    ]


def test_json_holds_the_result_and_its_problem():
    run = example().runs[0]
    document = json.loads(tables.result_json(run))
    assert msm.Result.from_dict(document) == run.result
    unset = {"length": None, "link_length": 1, "within": None, "populations": [], "weight": None}
    given = {"kind": "centrality", "color": ["group"], "target": "007"}
    assert document["problem"] == given | unset
    assert document["blind"]["selected"] == ["=1+1"]


@pytest.mark.parametrize(("format", "read"), [("graphml", nx.read_graphml), ("gexf", nx.read_gexf)])
def test_networkx_reads_the_network_with_its_picks(format, read):
    centrality, influence, cover = (
        read(io.BytesIO(networks.network_file(run, format))) for run in example().runs
    )
    assert tuple(centrality) == IDS and centrality.is_directed()
    roles = [role for _, role in centrality.nodes(data="role")]
    assert roles == ["target", "other", "pick", "other", "other"]
    assert int(centrality.nodes["<b>x</b>"]["pick"]) == 1
    new = [edge[:2] for edge in centrality.edges(data="new") if edge[2] == "yes"]
    assert new == [("<b>x</b>", "007")]
    assert (influence.number_of_edges(), influence.nodes["=1+1"]["role"]) == (4, "pick")
    assert cover.edges["a", "b"]["layers"] == "rail; road"


def test_the_users_own_columns_are_not_overwritten():
    run = example().runs[1]
    run = dataclasses.replace(run, data=run.data.with_column("role", "abcde"))
    graph = nx.read_graphml(io.BytesIO(networks.network_file(run, "graphml")))
    assert (graph.nodes["=1+1"]["role"], graph.nodes["=1+1"]["role 2"]) == ("b", "pick")


def solved(data, origin, spec, budget=3, algorithm="lp-greedy", **settings):
    result = msm.solve(spec.build(data), budget, algorithm, 5, **settings)
    return RunRecord(id="1", label="", spec=spec, result=result, data=data, origin=origin)


@pytest.fixture
def assert_reproduces(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    return partial(reproduces, capsys)


def reproduces(capsys, run, verb):
    words = shlex.split(commands.command(run))
    assert words[:2] == ["msm", verb]
    again = running.msm(capsys, *words[1:], "--json").json
    for name in ("selected", "values", "options", "forced", "barred", "evaluations"):
        assert again[name] == getattr(run.result, name)


def test_the_command_reproduces_a_run_on_awkward_files(tmp_path, assert_reproduces):
    ids = ["-x", "a b", "it's", "$HOME", "=1+1", *map(str, range(15))]
    edges = [f"{ids[u]};{ids[v]}" for u, v in nx.gnm_random_graph(20, 40, seed=1).edges]
    groups = [f"{node};{'xy?'[i % 3]}" for i, node in enumerate(ids)]
    (tmp_path / "-my edges.csv").write_text("\n".join(["from;to", *edges]))
    (tmp_path / "n.csv").write_text("\n".join(["id;my group", *groups]))
    network = msm.read_network(
        tmp_path / "-my edges.csv", tmp_path / "n.csv", directed=True, missing_values=["?"]
    )
    spec = ProblemSpec(
        kind="influence", color=("my group",), probability=0.3, samples=200, sample_seed=7
    )
    settings = {"forced": ["-x", "it's"], "barred": ["$HOME"], "phi": 3.0}
    run = solved(network, Origin("file", "-my edges.csv", "n.csv"), spec, 5, **settings)
    assert_reproduces(run, "solve")


def test_the_command_reproduces_a_run_on_a_sample(assert_reproduces):
    spec = ProblemSpec(kind="centrality", color=("gender", "region"))
    run = solved(
        samples.load("county"), Origin("sample", "county"), spec, algorithm="auto", effort=0.05
    )
    assert_reproduces(run, "solve")


def test_the_command_reproduces_a_cover_run(tmp_path, assert_reproduces):
    (tmp_path / "layers.csv").write_text("source,target,mode\na,b,x\nb,c,x\nc,d,y\nd,e,y\na,e,y\n")
    layers = msm.read_layers(tmp_path / "layers.csv", layer="mode")
    run = solved(layers, Origin("file", "layers.csv"), ProblemSpec(kind="cover"), 2)
    assert_reproduces(run, "solve")


@pytest.mark.parametrize("case", ["generated", "made colors", "own plan"])
def test_what_no_file_holds_is_rerun_from_the_workspace(tmp_path, assert_reproduces, case):
    workspace = Workspace(
        network=samples.load("karate-club"), origin=Origin("sample", "karate-club")
    )
    if case == "generated":
        workspace.set_network(generators.homophily(60, 2), Origin("generated", "homophily"))
    elif case == "made colors":
        workspace.set_column("club", colorings.random_groups(34, {"a": 2, "b": 1}))
    spec = ProblemSpec(kind="centrality", color=tuple(workspace.network.node_columns), target="16")
    run = solved(workspace.network, workspace.origin, spec)
    if case == "own plan":
        run = dataclasses.replace(run, result=msm.score(spec.build(run.data), ["20", "25"]))
    workspace.runs.append(run)
    (tmp_path / FILE_NAME).write_bytes(dumps(workspace))
    assert FILE_NAME in commands.command_note(run)
    assert_reproduces(run, "rerun")


def test_a_stopped_run_does_not_promise_the_same_picks():
    finished, cancelled, _ = example().runs
    assert "--time-limit 30.0" in commands.command(finished)
    assert "stopped early" in commands.command_note(cancelled)
    assert "stopped early" not in commands.command_note(finished)
