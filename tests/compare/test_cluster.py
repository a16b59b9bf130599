"""Comparisons on a real `dask scheduler` with `dask worker` processes, all on loopback."""

import json
import os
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
from tests.compare.rigging import (
    arrivals,
    karate_plan,
    rigged_karate,
    running,
    wait_until,
    without_times,
)

pytestmark = pytest.mark.slow
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self):
        file = self.folder / "scheduler.json"
        self.scheduler = self._dask("scheduler", "--port", "0", "--scheduler-file", str(file))
        wait_until(lambda: file.exists() and file.read_text().strip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def add_worker(self):
        return self._dask("worker", self.address, "--nthreads", "1", "--no-nanny")

    def _dask(self, *words):
        with (self.folder / "dask.log").open("a") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *words, *LOOPBACK],
                cwd=self.folder,
                env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])},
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


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{port}", "nonsense://127.0.0.1:{port}"])
def test_an_address_without_a_scheduler_is_refused(address, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0)
    with socket.socket() as unused, pytest.raises(msm.InputError, match="No Dask scheduler"):
        unused.bind(("127.0.0.1", 0))
        address = address.format(port=unused.getsockname()[1])
        compare(karate_plan("degree"), samples.load("karate-club"), scheduler=address)
