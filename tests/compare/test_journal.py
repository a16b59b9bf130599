from dataclasses import replace

import pandas as pd
import pytest

import msm_core as msm
from msm_core.compare.journal import Journal, fingerprint
from msm_core.compare.rows import Row
from msm_core.readers import samples
from tests.compare.rigging import karate_plan

PLAN = karate_plan("lp-greedy:phi=2,repetitions=3", "degree", runs=1)
COLORS = ["=1+1", 'two\r\n"lines", é']
MARK = "c-0123456789abcdef"


def done(task):
    values = dict(zip(COLORS, (0.1 + 0.2, 1 / 3), strict=True))
    return Row(
        **task._asdict(), objective=0.1 + 0.2, total=2.0, evaluations=12, seconds=1e-5,
        values=values, selected=["=SUM(A1)", "007", 'a,"b"\né'],
    )  # fmt: skip


ROWS = [*map(done, PLAN.tasks()[:3]), Row.timed_out(PLAN.tasks()[3], 5)]


def written(path, rows=ROWS):
    journal = Journal(path, PLAN, COLORS, MARK)
    for row in rows:
        journal.append(row)
    return journal


def test_rows_are_on_disk_at_once_and_come_back_exactly(tmp_path):
    path = tmp_path / "table.csv"
    journal = written(path, ROWS[::-1])
    assert pd.read_csv(path)["status"].tolist() == ["timed out", "done", "done", "done"]
    journal.rewrite()
    assert Journal(path, PLAN, COLORS, MARK).rows == ROWS
    assert pd.read_csv(path)["value: =1+1"].tolist()[:3] == pytest.approx([0.3] * 3)
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_cut_anywhere_resumes_to_the_whole_table(tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda descriptor: None)
    path = tmp_path / "table.csv"
    written(path, ROWS[:2])
    whole = path.read_bytes()
    for cut in [*range(0, len(whole) - 30, 5), *range(len(whole) - 30, len(whole))]:
        path.write_bytes(whole[:cut])
        journal = Journal(path, PLAN, COLORS, MARK)
        assert journal.rows == ROWS[: whole[:cut].count(MARK.encode())]
        for row in ROWS[len(journal.rows) : 2]:
            journal.append(row)
        assert path.read_bytes() == whole


def test_failed_rows_are_tried_again(tmp_path):
    written(tmp_path / "table.csv", [Row.failed(PLAN.tasks()[1], "No memory."), ROWS[0]])
    assert Journal(tmp_path / "table.csv", PLAN, COLORS, MARK).rows == [ROWS[0]]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda content: content.replace(MARK.encode(), b"c-" + b"f" * 16), "other settings"),
        (lambda content: b"source,target\n1,2\n", "not the table"),
        (lambda content: content.replace(b",12,", b",many,", 1), "damaged row"),
        (lambda content: content.replace(b'"degree"', b'"random"', 1), "does not make"),
    ],
)
def test_another_file_is_refused_and_left_alone(tmp_path, change, cause):
    path = tmp_path / "table.csv"
    written(path)
    path.write_bytes(content := change(path.read_bytes()))
    with pytest.raises(msm.InputError, match=cause):
        Journal(path, PLAN, COLORS, MARK)
    assert path.read_bytes() == content


def test_a_path_that_cannot_be_written_is_refused(tmp_path):
    with pytest.raises(msm.InputError, match="cannot be written"):
        Journal(tmp_path / "no folder" / "table.csv", PLAN, COLORS, MARK)
    with pytest.raises(msm.InputError, match="not a file"):
        Journal(tmp_path, PLAN, COLORS, MARK)


def test_the_fingerprint_follows_what_matters_and_nothing_else():
    network = samples.load("karate-club")
    clubs = list(network.column("club"))
    marks = [
        fingerprint(PLAN, network),
        fingerprint(replace(PLAN, seed=1), network),
        fingerprint(replace(PLAN, problem=PLAN.problem.changed(target="5")), network),
        fingerprint(PLAN, replace(network, directed=True)),
        fingerprint(PLAN, replace(network, sources=network.sources[::-1])),
        fingerprint(PLAN, network.with_column("club", clubs[::-1])),
    ]
    assert len(set(marks)) == len(marks)
    assert fingerprint(PLAN, network.with_column("unused", clubs)) == marks[0]
