"""Comparisons on a real `dask scheduler` with `dask worker` processes, all on loopback."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from distributed import Client

import msm_core as msm
from msm_core.compare import cluster as cluster_module
from msm_core.compare.measuring import Bench
from msm_core.compare.running import compare
from msm_core.readers import samples
from tests.cli.running import KARATE, start
from tests.compare.rigging import (
    arrivals,
    karate_plan,
    rigged_karate,
    running,
    wait_until,
    without_times,
)

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[2]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self):
        file = self.folder / "scheduler.json"
        self.scheduler = self._dask("scheduler", "--port", "0", "--scheduler-file", str(file))
        wait_until(lambda: file.exists() and file.read_text().strip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def add_worker(self, *words, root=ROOT):
        return self._dask("worker", self.address, "--nthreads=1", "--no-nanny", *words, root=root)

    def _dask(self, *words, root=ROOT):
        with (self.folder / "dask.log").open("a") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *words, *LOOPBACK],
                cwd=self.folder,
                env=os.environ | {"PYTHONPATH": str(root)},
                stdout=log,
                stderr=log,
            )
        self.processes.append(process)
        return process


@pytest.fixture
def cluster(tmp_path):
    started = Cluster(tmp_path)
    try:
        started.start()
        yield started
    finally:
        for process in started.processes:
            process.kill()
            process.wait()


def plugins(client):
    names = client.run_on_scheduler(lambda dask_scheduler: list(dask_scheduler.worker_plugins))
    return [name for name in names if name.startswith(cluster_module.PLUGIN_PREFIX)]


def test_the_table_survives_a_killed_worker_and_equals_the_local_one(cluster, tmp_path):
    log, seen = tmp_path / "log", []
    doomed, _ = cluster.add_worker(), cluster.add_worker()
    plan = karate_plan("lp-greedy", "random", budgets=(2, 3, 4), runs=6)
    killed_at = []

    def on_row(row):
        seen.append(row)
        if len(arrivals(log)) == 2 and len(seen) >= 4 and not killed_at:
            killed_at.append(len(seen))
            doomed.kill()

    with Client(cluster.address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        client.register_plugin(cluster_module.Carrier(b"", None), "fair-reach-of-a-killed-client")
        network = rigged_karate(log, random="waits")
        rows = compare(plan, network, scheduler=cluster.address, on_row=on_row)
        assert killed_at and killed_at[0] < plan.size - 2
        assert len(client.nthreads()) == 1
        assert plugins(client) == []

    here = Bench(plan, samples.load("karate-club"))
    assert without_times(rows) == without_times(map(here.measure, plan.tasks()))
    assert len(seen) == plan.size
    assert len(arrivals(log)) == 2, "The network reaches each worker once."
    wait_until(lambda: not any(map(running, arrivals(log))))


def test_it_waits_for_a_late_worker_cancels_and_reports_a_lost_scheduler(cluster, tmp_path):
    log, cancel = tmp_path / "log", threading.Event()
    plan, network = karate_plan("random"), rigged_karate(log, random="hangs")

    def progress(_, message):
        if message == cluster_module.NO_WORKERS and len(cluster.processes) == 1:
            cluster.add_worker()
        if arrivals(log):
            cancel.set()

    with pytest.raises(msm.Cancelled):
        compare(plan, network, scheduler=cluster.address, progress=progress, cancel=cancel)
    wait_until(lambda: not running(arrivals(log)[0]))

    def kill_scheduler(*_):
        if len(arrivals(log)) == 2:
            cluster.scheduler.kill()

    with pytest.raises(msm.InputError, match="was lost"):
        compare(plan, network, scheduler=cluster.address, progress=kill_scheduler)


def test_a_lost_scheduler_is_one_sentence_and_code_1(cluster):
    words = ["compare", "centrality", *KARATE, "--target", 0, "--scheduler", cluster.address]
    with start(*words) as process:
        assert process.stderr.readline().strip() == cluster_module.NO_WORKERS
        cluster.scheduler.kill()
        out, err = process.communicate()
    assert (process.returncode, out) == (1, "")
    assert err == f"Error: The connection to the Dask scheduler at {cluster.address!r} was lost.\n"


def test_a_worker_with_other_source_is_refused_by_name(cluster, tmp_path):
    """Its version number is the same. It joins late at first, and is then there from the start."""
    other = shutil.copytree(
        ROOT / "msm_core", tmp_path / "other/msm_core", ignore=shutil.ignore_patterns("__pycache__")
    )
    with (other / "solving.py").open("a") as file:
        file.write("CHANGED = True\n")

    def progress(_, message):
        if message == cluster_module.NO_WORKERS and len(cluster.processes) == 1:
            cluster.add_worker("--name", "attic", root=other.parent)

    version, rows = r"Fair Reach \S+ \(source ([0-9a-f]+)\)", []
    refusal = rf"worker 'attic' at tcp://127.* has {version}, but .* has {version}"
    for _ in range(2):
        with pytest.raises(msm.InputError, match=refusal) as refused:
            given = {"scheduler": cluster.address, "progress": progress, "on_row": rows.append}
            compare(karate_plan("random", runs=1), samples.load("karate-club"), **given)
        assert len(set(re.search(refusal, str(refused.value)).groups())) == 2
    assert rows == []


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{port}", "nonsense://127.0.0.1:{port}"])
def test_an_address_without_a_scheduler_is_refused(address, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0)
    with socket.socket() as unused, pytest.raises(msm.InputError, match="No Dask scheduler"):
        unused.bind(("127.0.0.1", 0))
        address = address.format(port=unused.getsockname()[1])
        compare(karate_plan("degree"), samples.load("karate-club"), scheduler=address)
