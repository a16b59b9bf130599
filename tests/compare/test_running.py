import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numba
import pytest

import msm_core as msm
from msm_core.compare import measuring, processes
from msm_core.compare.plan import Family, Plan, Task
from msm_core.compare.running import compare
from msm_core.data.generators import cover_family
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import samples
from tests.compare.rigging import KARATE, arrivals, karate_plan, rigged_karate, running, wait_until


@pytest.mark.slow
def test_rows_are_what_solve_gives_on_the_same_cascades():
    network = samples.load("karate-club")
    spec = ProblemSpec(kind="influence", color=("club",), samples=50, sample_seed=4)
    plan = replace(karate_plan("lp-greedy:repetitions=2", "random", seed=7), problem=spec)
    seen = []
    rows = compare(plan, network, workers=2, on_row=seen.append)

    assert [row.task for row in rows] == plan.tasks()
    assert sorted(row.task for row in seen) == sorted(plan.tasks())
    problem = msm.FairInfluence(network, "club", samples=50, seed=4)
    for row in rows:
        name, options = (
            ("random", {}) if row.algorithm == "random" else ("lp-greedy", {"repetitions": 2})
        )
        direct = msm.solve(problem, row.budget, name, 6 + row.run, **options)
        assert (row.selected, row.values) == (direct.selected, direct.values)
        assert row.evaluations == direct.evaluations


def test_each_run_of_a_family_has_its_own_instance():
    family = Family(name="erdos-renyi", layers=3, nodes=30)
    plan = Plan(
        problem=ProblemSpec(kind="cover"), algorithms=("degree",), budgets=(4,), runs=2, seed=5,
        family=family,
    )  # fmt: skip
    bench = measuring.Bench(plan, None)
    for task, seed in zip(plan.tasks(), (5, 6), strict=True):
        problem = msm.FairCover(cover_family("erdos-renyi", 3, 30, seed))
        assert bench.measure(task).values == msm.solve(problem, 4, "degree").values


@pytest.mark.slow
def test_a_failure_a_crash_and_a_hang_each_lose_one_row(tmp_path, monkeypatch):
    monkeypatch.setattr(processes, "GRACE_SECONDS", 0)
    faults = {"saturate": "raises", "random": "crashes", "lp-greedy": "hangs", "degree": "prints"}
    network = rigged_karate(tmp_path / "log", **faults)
    plan = karate_plan("saturate", "random", "degree", budgets=(2,), runs=1)
    raised, crashed, fine = compare(plan, network, workers=1)
    assert (raised.status, raised.message) == ("failed", "ZeroDivisionError: division by zero")
    assert crashed.status == "failed" and "code 3" in crashed.message
    assert fine.status == "done" and len(fine.selected) == 2

    [hung] = compare(replace(plan, algorithms=("lp-greedy",), time_limit=0.2), network)
    assert (hung.status, hung.objective) == ("timed out", None)
    assert not any(map(running, arrivals(tmp_path / "log")))


@pytest.mark.skipif(sys.platform == "win32", reason="It makes a pipe non-blocking.")
@pytest.mark.slow
def test_no_thread_waits_on_standard_input_while_a_worker_loads_and_solves(tmp_path):
    network = rigged_karate(tmp_path / "log", start="probes", degree="probes")
    [row] = compare(karate_plan("degree", budgets=(2,), runs=1), network)
    assert (row.status, row.message) == ("done", "")


@pytest.mark.parametrize("size", [1, 10**6], ids=["sent", "more than the pipe holds"])
def test_a_worker_that_never_starts_is_ended(size, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("import time; time.sleep(3600)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(processes, "START_SECONDS", 0.2)
    worker = processes.Worker(bytes(size), None)
    row = worker.measure(Task("degree", 2, 1))
    assert (row.status, row.message) == ("failed", "Its process did not start within 0.2 s.")
    assert not worker.alive


@pytest.mark.slow
def test_a_busy_worker_ends_with_its_owner(tmp_path):
    log = tmp_path / "log"
    program = f"""if True:
        from msm_core.compare.running import compare
        from tests.compare.rigging import karate_plan, rigged_karate
        compare(karate_plan("degree"), rigged_karate({str(log)!r}, start="hangs"), workers=1)
    """
    with subprocess.Popen([sys.executable, "-c", program], cwd=Path(__file__).parents[2]) as owner:
        try:
            wait_until(lambda: arrivals(log))
        finally:
            owner.kill()
        wait_until(lambda: not running(arrivals(log)[0]))


def test_a_solver_that_minds_its_time_limit_times_out():
    plan = karate_plan("udwani-mwu:rounds=100000", "degree", time_limit=0.05)
    bench = measuring.Bench(plan, samples.load("karate-club"))
    assert bench.measure(Task("udwani-mwu:rounds=100000", 3, 1)).status == "timed out"
    assert bench.measure(Task("degree", 3, 1)).status == "done"


@pytest.mark.slow
def test_cancel_from_another_thread_ends_a_busy_worker(tmp_path):
    network = rigged_karate(tmp_path / "log", random="hangs")
    cancel, first_row = threading.Event(), threading.Event()
    with ThreadPoolExecutor() as threads:
        job = threads.submit(
            compare, karate_plan("degree", "random"), network,
            workers=1, cancel=cancel, on_row=lambda row: first_row.set(),
        )  # fmt: skip
        arrived = first_row.wait(120)
        cancel.set()
        with pytest.raises(msm.Cancelled):
            job.result()
    [worker] = arrivals(tmp_path / "log")
    assert arrived and not running(worker)


@pytest.mark.slow
def test_waiting_is_not_charged_and_known_rows_are_not_made_again(tmp_path):
    plan = karate_plan("degree", budgets=(2,), runs=3)
    network = rigged_karate(tmp_path / "log", degree="waits")
    rows = compare(plan, network, workers=1)
    assert max(row.seconds for row in rows) < 0.2  # The wait alone is that long on a wall clock.
    assert compare(plan, network, known=rows[::-1]) == rows
    assert len(arrivals(tmp_path / "log")) == 1


@pytest.mark.parametrize("cost", ["import", "compile"])
def test_a_solve_that_had_to_load_something_is_timed_again(cost, monkeypatch):
    calls = []

    def solve(*arguments, **settings):
        if len(calls) == 1 and cost == "import":
            monkeypatch.setitem(sys.modules, "late_import", sys)
        elif len(calls) == 1:
            numba.njit(lambda: 1)()
        calls.append(1)
        return replace(msm.solve(*arguments, **settings), seconds=len(calls))

    numba.njit(lambda: 0)()
    bench = measuring.Bench(karate_plan("degree"), samples.load("karate-club"))
    bench.measure(Task("degree", 2, 1))
    monkeypatch.setattr(measuring, "solve", solve)
    assert [bench.measure(Task("degree", 2, 1)).seconds for _ in range(3)] == [1, 3, 4]


def test_bad_settings_are_one_error():
    plan = replace(karate_plan("degree"), problem=KARATE.changed(target="nobody"))
    with pytest.raises(msm.InputError, match="Unknown target 'nobody'"):
        compare(plan, samples.load("karate-club"))
