"""What the benchmarks count and score. Their times are not tested."""

import pytest

import msm_core as msm
from benchmarks import instances, quality
from benchmarks.__main__ import main
from benchmarks.networks import SAMPLES
from benchmarks.saturate import saturate


def test_the_textbook_saturate_counts_what_its_heap_evaluates():
    covered = {"a": {1, 2, 3}, "b": {4, 5}, "c": {1}}
    size = {"size": lambda picks: len(set().union(*map(covered.get, picks)))}
    # The guess is 2.5: all three are evaluated, and "a" reaches it. Then at 3.75 they are again,
    # and after "a" so are "b" and "c", whose old gains are above the 0.75 that is left.
    assert saturate(msm.FairFunctions(covered, size), 2, guesses=2) == (5, 3 + 5)


def test_quality_is_the_share_of_the_reference_value(tmp_path, capsys):
    (tmp_path / "path").mkdir()
    (tmp_path / "path/edges.csv").write_text("source,target,layer\n0,1,x\n1,2,x\n2,3,y\n")
    (tmp_path / "path/nodes.csv").write_text("id,side\n0,l\n1,l\n2,r\n3,r\n")
    (tmp_path / "reference.csv").write_text(
        "problem,dataset,color,directed,target,probability,budget,best_known\n"
        "centrality,path,side,False,0,,1,1\n"  # Nodes 2 and 3 end 1 and 2 hops away.
        "cover,path,layer,False,,,1,2\n"  # Node 2 has one edge in each layer.
        "influence,path,side,True,,1,1,1\n"  # Node 0 reaches all.
    )
    quality.report(tmp_path)
    lines = [line.split(" | ") for line in capsys.readouterr().out.splitlines()]
    assert [line[1] for line in lines if "`path`" in line[0]] == ["75.00%", "50.00%", "100.00%"]
    assert lines[-1][:3] == ["| All", "3", "50.00% to 100.00%"]


@pytest.mark.parametrize("topic", ["plain", "outreach", "access"])
def test_the_samples_stand_in_for_each_topic(topic):
    rows = instances.rows_of(SAMPLES, topic)
    assert rows
    for row in rows:
        problem = instances.problem_of(instances.network_of(SAMPLES, row), row)
        result = msm.solve(problem, row["budget"], "degree", **row.get("limits", {}))
        assert len(result.selected) == row["budget"]
        assert instances.share(SAMPLES, row, result.selected) is None


def test_without_a_data_folder_the_skipped_work_is_named(capsys):
    main(["--only", "quality"])
    assert capsys.readouterr().out.endswith("- quality: the whole section (needs reference.csv)\n")


def test_a_data_folder_that_lacks_a_file_is_refused(tmp_path, capsys):
    with pytest.raises(SystemExit):
        main([str(tmp_path), "--only", "quality"])
    assert "lacks reference.csv" in capsys.readouterr().err
