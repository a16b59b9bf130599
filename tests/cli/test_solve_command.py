import json
import shlex
import signal
import subprocess
import sys
from dataclasses import fields

import pytest

import msm_core
from msm_core import workspace
from msm_core.analysis.record import Origin, RunRecord
from msm_core.exports import commands
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import samples
from msm_core.solvers.registry import Algorithm
from tests.cli.running import KARATE, msm
from tests.exports.test_handing_over import EDGES, NODES


@pytest.fixture
def layers(tmp_path):
    """Node a covers two edges in x and one in y; d covers one in x and two in y."""
    path = tmp_path / "layers.csv"
    path.write_text("source,target,kind\na,b,x\na,c,x\nd,e,x\na,b,y\nd,e,y\nd,f,y\n")
    return [path, "--layer", "kind"]


def test_help_imports_nothing_heavy_and_lists_the_registry():
    script = (
        "import sys, atexit; from msm_core.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr));"
        "main(['solve', 'influence', '--help'])"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    heavy = {"numpy", "pandas", "numba", "scipy", "streamlit", "networkx", "highspy", "pyarrow"}
    assert "typer" in done.stderr.split() and heavy.isdisjoint(done.stderr.split())
    heads = {line.strip().partition(":")[0] for line in done.stdout.splitlines()}
    assert heads >= set(msm_core.algorithms("influence"))


def test_json_is_the_librarys_result_and_nothing_else(capsys):
    printed = msm(
        capsys, "solve", "influence", *KARATE, "--budget", 3, "--algorithm", "lp-greedy",
        "--probability", "weighted-cascade", "--samples", 40, "--sample-seed", 2, "--seed", 5,
        "--force", 9, "--bar", 0, "--bar", 33, "--option", "phi=2", "--json",
    ).json  # fmt: skip
    problem = msm_core.FairInfluence(samples.load("karate-club"), "club", "weighted-cascade", 40, 2)
    direct = msm_core.solve(problem, 3, "lp-greedy", 5, forced=["9"], barred=["0", "33"], phi=2)
    names = [field.name for field in fields(msm_core.Result)]
    assert list(printed) == [*(n for n in names if "distance" not in n), "before"]
    assert printed == direct.to_dict() | {"seconds": printed["seconds"]}


def test_columns_are_found_in_any_case_unless_two_fit(capsys, tmp_path):
    edges, nodes = tmp_path / "edges.csv", tmp_path / "nodes.csv"
    edges.write_text("SOURCE,TARGET,CHANCE\na,b,1\nb,c,0\n")
    nodes.write_text("ID,REGION\na,north\nb,north\nc,south\n")
    words = ["solve", "influence", edges, "--nodes", nodes, "--plan", "a", "--json"]
    words += ["--probability", "chance", "--color", "region", "--color", "Region"]
    assert msm(capsys, *words).json["values"] == {"north": 1, "south": 0}

    network = msm_core.read_network(edges, nodes).with_column("Region", ["x", "y", "y"])
    assert list(network.column("Region")) == ["x", "y", "y"]
    with pytest.raises(msm_core.InputError, match="no column 'region'"):
        network.column("region")


def test_the_analysts_questions_on_a_worked_case(capsys, layers):
    cover = ["solve", "cover", *layers]
    both = msm(capsys, *cover, "--budget", 2, "--plan", "b", "--price-of-fairness", "--json").json
    assert (sorted(both["selected"]), both["values"]) == (["a", "d"], {"x": 3, "y": 3})
    assert both["plan"]["values"] == {"x": 1, "y": 1}
    assert both["blind"]["algorithm"] == "greedy-total"
    assert msm(capsys, *cover, "--plan", "a", "--json").json["values"] == {"x": 2, "y": 1}
    assert msm(capsys, *cover, "--level", 3, "--json").json["budget"] == 2
    assert msm(capsys, *cover, "--level", 3, "--bar", "a", "--json").json["budget"] == 3
    code, out, err = msm(capsys, *cover, "--level", 4, "--json")
    assert (code, out) == (1, "") and "No budget reaches 4" in err

    text = msm(capsys, *cover, "--budget", 2, "--plan", "b", "--price-of-fairness").out
    assert "x 0 3 3 1" in " ".join(text.split())
    assert "Proven: no 2 nodes can do better for the worst-off layer." in text
    limited = " ".join(msm(capsys, *cover, "--budget", 2, "--bar", "a").out.split())
    assert "no 2 nodes that keep to the barred nodes can do better" in limited


def test_users_text_is_printed_literally(capsys, tmp_path):
    edges, nodes = tmp_path / "edges.csv", tmp_path / "nodes.csv"
    edges.write_text("source,target\n[/b],[red]x\n[red]x,:smile:\n")
    nodes.write_text("id,team\n[/b],[bold]\n[red]x,[bold]\n:smile:,\x1b[2Jz\n")
    words = ["solve", "centrality", edges, "--nodes", nodes, "--color", "team", "--budget", 1]
    out = msm(capsys, *words, "--target", "[/b]").out
    assert "New edges to [/b] from (1): :smile:" in out
    assert "[bold]" in out and "\x1b" not in out
    assert "'[/nobody]'" in msm(capsys, *words, "--target", "[/nobody]").err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve centrality missing.csv --budget 1", "missing.csv"),
        ("solve centrality sample:none --budget 1", "Unknown sample"),
        ("solve cover sample:karate-club --budget 1", "no layers"),
        ("solve centrality {karate}", "Give --budget"),
        ("solve centrality {karate} --budget 0", "budget must be"),
        ("solve centrality {karate} --budget 1 --level 1", "not both"),
        ("solve centrality {karate} --level 1 --time-limit 1", "no --time-limit"),
        ("solve centrality {karate} --plan 1 --bar 2", "add --budget"),
        ("solve centrality {karate} --budget 1 --color age", "no column 'age'"),
        ("solve centrality {karate} --budget 1 --algorithm best", "Unknown algorithm"),
        ("solve centrality {karate} --budget 1 --option seed=1", "no option 'seed'"),
        ("solve influence {karate} --budget 1 --probability 1.5", "from 0 to 1"),
        ("solve influence {karate} --budget 1 --probability nan", "from 0 to 1"),
        ("rerun missing.fairreach", "cannot be read"),
        ("compare cover", "Give EDGES"),
        ("compare cover a.csv --family kronecker", "not both"),
        ("compare cover --family trees", "Unknown family"),
        ("compare cover --preset amazon", "no preset"),
        ("compare centrality {karate} --budgets few", "no budget"),
        ("compare centrality {karate} --algorithm auto:cancel=1", "no option 'cancel'"),
        ("compare centrality {karate} --algorithm auto:gap=wide", "gap must be a number"),
        ("compare centrality {karate} --target 0 --workers 0", "number of workers"),
    ],
)
def test_bad_input_is_one_line_and_code_2(capsys, words, cause):
    code, out, err = msm(capsys, *words.format(karate=" ".join(KARATE)).split())
    assert (code, out) == (2, "")
    assert err.startswith("Error: ") and cause in err and err.count("\n") == 1


@pytest.mark.parametrize(("algorithm", "answers"), [("lp-greedy", False), ("auto", True)])
def test_ctrl_c_cancels_and_keeps_the_best_so_far(capsys, monkeypatch, algorithm, answers):
    def interrupted(run, **options):
        monkeypatch.undo()
        signal.raise_signal(signal.SIGINT)
        return msm_core.algorithms()[algorithm].load()(run, **options)

    monkeypatch.setattr(Algorithm, "load", lambda self: interrupted)
    before = signal.getsignal(signal.SIGINT)
    words = ["solve", "centrality", *KARATE, "--budget", 3, "--algorithm", algorithm, "--json"]
    code, out, err = msm(capsys, *words)
    assert code == 130 and "ancelled" in err
    assert (json.loads(out)["stopped"] == "cancelled") if answers else (out == "")
    assert signal.getsignal(signal.SIGINT) is before


def test_a_time_limit_without_an_answer_says_what_to_do(capsys):
    slow = ["--algorithm", "udwani-mwu", "--option", "rounds=100000", "--time-limit", 0.01]
    code, out, err = msm(capsys, "solve", "centrality", *KARATE, "--budget", 3, *slow)
    assert (code, out) == (1, "") and "Raise --time-limit" in err


@pytest.mark.parametrize("origin", ["sample", "generated"])
@pytest.mark.parametrize("own", [False, True])
def test_the_dashboards_command_gives_the_run_again(capsys, tmp_path, monkeypatch, origin, own):
    network, spec = samples.load("karate-club"), ProblemSpec(kind="centrality", color=("club",))
    result = msm_core.solve(spec.build(network), 4, "random", 3, forced=["5"], barred=["6"])
    if own:
        result = msm_core.score(spec.build(network), ["4", "7"])
    source = Origin(origin, "karate-club")
    run = RunRecord(id="7", label="", spec=spec, result=result, data=network, origin=source)
    monkeypatch.chdir(tmp_path)
    saved = workspace.dumps(workspace.Workspace(network=network, runs=[run]))
    (tmp_path / workspace.FILE_NAME).write_bytes(saved)

    again = msm(capsys, *shlex.split(commands.command(run))[1:], "--json").json
    assert (again["selected"], again["values"]) == (result.selected, result.values)


def test_picks_are_printed_by_name_and_shares_in_people(capsys, tmp_path):
    edges, nodes = tmp_path / "edges.csv", tmp_path / "nodes.csv"
    edges.write_text(EDGES)
    nodes.write_text(NODES)
    words = ["solve", "influence", edges, "--nodes", nodes, "--color", "side", "--plan", "5"]
    out = msm(capsys, *words, "--probability", 1).out
    assert "Seeds (1): Bo (5)" in out and " 2 of 2" in out and "with no “side”: 0.0%" in out
    assert "Seeds (1): 5" in msm(capsys, *words, "--names", "").out
    assert "no column 'nick'" in msm(capsys, *words, "--names", "nick").err


@pytest.mark.slow
def test_gap_is_a_flag_of_solve_and_compare_and_of_the_exported_command(capsys, no_processes):
    network, spec = samples.load("county"), ProblemSpec("centrality", color=("region",))
    result = msm_core.solve(spec.build(network), 6, gap=0.5)
    assert result.evaluations < msm_core.solve(spec.build(network), 6).evaluations
    origin = Origin("sample", "county")
    run = RunRecord(id="1", label="", spec=spec, result=result, data=network, origin=origin)
    words = shlex.split(commands.command(run))[1:]
    assert words[-2:] == ["--gap", "0.5"]
    again = msm(capsys, *words, "--json").json
    assert (again["options"], again["evaluations"]) == (result.options, result.evaluations)
    assert "degree has no option 'gap'" in msm(capsys, *words, "--algorithm", "degree").err

    words = ["compare", "centrality", "sample:county", "--color", "region", "--budgets", 6]
    rows = msm(capsys, *words, "--runs", 1, "--algorithm", "degree", "--gap", 0.5, "--json").json
    assert [row["algorithm"] for row in rows] == ["auto:gap=0.5", "degree"]
    assert rows[0]["evaluations"] == result.evaluations


def test_a_plan_and_the_picks_beside_it_are_scored_alike_after_a_gap(capsys):
    words = ["solve", "influence", *KARATE, "--budget", 2, "--gap", 0.3, "--json"]
    found = msm(capsys, *words, "--plan", 0, "--plan", 33).json
    assert set(found["selected"]) == {"0", "33"} and found["before"] == found["plan"]["before"]
    assert found["values"] == pytest.approx(found["plan"]["values"])
