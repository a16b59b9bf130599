import os
import signal
import sys

import pandas as pd
import pytest

from msm_core.compare.measuring import Bench
from msm_core.readers import samples
from tests.cli.running import KARATE, msm, start
from tests.compare.rigging import karate_plan


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="It sends a POSIX signal.")
def test_an_interrupted_comparison_resumes_to_the_same_table(capsys, tmp_path, no_processes):
    path, algorithms = tmp_path / "table.csv", ("random", "udwani-mwu:rounds=5")
    words = ["compare", "centrality", *KARATE, "--target", 16, "--budgets", "2-4", "--runs", 8]
    words += [word for name in algorithms for word in ("--algorithm", name)]
    words += ["--workers", 1, "--output", path]
    with start(*words, start_new_session=True) as process:
        assert process.stderr.readline().startswith("[1/48] random")
        os.killpg(process.pid, signal.SIGINT)  # As a terminal does.
        out, err = process.communicate()
    assert process.returncode == 130 and "Traceback" not in err
    assert "random" in out and "same command to resume" in err
    first = pd.read_csv(path)
    assert 1 <= len(first) < 48

    path.write_bytes(path.read_bytes() + b'"random",4,8,7,"do')
    resumed = msm(capsys, *words, "--json")
    assert f"has {len(first)} of 48 rows" in resumed.err
    table, plan = pd.read_csv(path), karate_plan(*algorithms, budgets=(2, 3, 4), runs=8)
    assert table["seconds"].head(len(first)).tolist() == first["seconds"].tolist()
    direct = list(map(Bench(plan, samples.load("karate-club")).measure, plan.tasks()))
    assert [row["selected"] for row in resumed.json] == [row.selected for row in direct]
    assert table["objective"].tolist() == pytest.approx([row.objective for row in direct])

    whole = path.read_bytes()
    code, _, err = msm(capsys, *words, "--seed", 1)
    assert code == 2 and "other settings" in err and path.read_bytes() == whole


def test_flags_override_a_preset(capsys, no_processes):
    small = ["--family-layers", 3, "--family-nodes", 30, "--budgets", 3, "--runs", 2]
    out = msm(capsys, "compare", "cover", "--preset", "ablation-phi", *small, "--workers", 1).out
    header, *lines = (line.split() for line in out.splitlines())
    assert header[:4] == ["Algorithm", "Budget", "Runs", "Objective"]
    assert [line[0] for line in lines][-2:] == ["lp-greedy:phi=100", "saturate"]
    assert {(line[1], line[2]) for line in lines} == {("3", "2")}


@pytest.mark.parametrize(
    ("kind", "basis"), [("influence", "with 95% confidence"), ("centrality", "proven")]
)
@pytest.mark.slow
def test_both_commands_say_how_sure_a_gap_is(capsys, no_processes, kind, basis):
    words = [kind, *KARATE, "--gap", 0.5]
    solved = msm(capsys, "solve", *words, "--budget", 2).out.lower()
    assert basis in solved and ("proven" in solved) == (basis == "proven")
    words += ["--budgets", 2, "--runs", 2, "--algorithm", "degree"]
    worst = max(row["certified_gap"] or 0 for row in msm(capsys, "compare", *words, "--json").json)
    _, auto, degree, note = msm(capsys, "compare", *words).out.splitlines()
    assert 0 <= float(auto.split()[-1].removesuffix("%")) - 100 * worst < 0.1
    assert "%" not in degree and note.endswith(f"each {basis}.")
