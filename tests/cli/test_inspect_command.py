import pytest

from msm_core.readers import ReadOptions
from msm_core.readers.flags import flags
from tests.cli.running import msm


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    edges = "source,target,kind\na,b,rail\nb,c,rail\nc,d,road\nd,d,road\n"
    (tmp_path / "edges.csv").write_text(edges)
    (tmp_path / "nodes.csv").write_text("id,side\na,left\nb,left\nc,left\nd,ri\x1bght\n")


def test_it_shows_the_size_the_groups_and_what_was_dropped(capsys):
    code, out, _ = msm(capsys, "inspect", "edges.csv", "--nodes", "nodes.csv")
    assert code == 0
    assert out.splitlines()[:3] == [
        "4 nodes, 3 edges, undirected",
        r"Nodes by side: left (3), ri\x1bght (1)",
        "Edge columns: kind",
    ]
    assert "1 self-loop" in out


def test_json_follows_an_override(capsys):
    shown = msm(capsys, "inspect", "edges.csv", "--nodes", "nodes.csv", "--directed", "--json").json
    assert (shown["nodes"], shown["edges"], shown["directed"]) == (4, 3, True)
    assert shown["node_columns"] == {"side": {"values": 2, "sizes": {"left": 3, "ri\x1bght": 1}}}
    assert (shown["edge_columns"], shown["report"]["loops"]) == (["kind"], 1)


def test_it_lists_the_roles_and_takes_others(capsys):
    out = msm(capsys, "inspect", "edges.csv", "--role", "kind=target", "--role", "2=skip").out
    assert (
        out.startswith("6 nodes, 4 edges")
        and "source 'source'; skip 'target'; target 'kind'" in out
    )


def test_the_flags_of_some_options_give_those_options(capsys):
    options = ReadOptions(roles={"kind": "skip", "2": "nominee"}, na_is_id=False)
    shown = msm(capsys, "inspect", "edges.csv", "--json", *flags(options)).json
    assert ReadOptions.from_dict(shown["report"]["options"]) == options


def test_it_counts_the_edges_of_each_layer(capsys):
    out = msm(capsys, "inspect", "edges.csv", "--layer", "kind").out
    assert "Edges by layer: rail (2), road (1)" in out


@pytest.mark.parametrize(
    ("words", "cause"),
    [("absent.csv", "absent.csv"), ("edges.csv --layer kind --nodes nodes.csv", "not both")],
)
def test_what_cannot_be_read_is_named(capsys, words, cause):
    code, out, err = msm(capsys, "inspect", *words.split())
    assert (code, out) == (2, "") and cause in err
