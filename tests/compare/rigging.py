"""Networks that change the worker process in which they arrive, to stage what can go wrong."""

import os
import sys
import threading
import time
from dataclasses import replace
from pathlib import Path

import psutil

from msm_core.compare.plan import Plan
from msm_core.data.network import Network
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import samples

KARATE = ProblemSpec(kind="centrality", color=("club",), target="16")


def karate_plan(*algorithms, budgets=(2, 3), runs=2, **settings):
    return Plan(problem=KARATE, algorithms=algorithms, budgets=budgets, runs=runs, **settings)


def without_times(rows):
    return [replace(row, seconds=None) for row in rows]


class Rigged(Network):
    """Notes in `log` the id of each process it reaches. There `faults` befall its steps."""

    def __reduce__(self):
        return _arrive, (self.log, self.faults)


def rigged_karate(log, **faults):
    plain = samples.load("karate-club")
    network = Rigged(plain.ids, plain.sources, plain.targets, node_columns=plain.node_columns)
    vars(network).update(log=str(log), faults=faults)
    return network


def arrivals(log):
    return [int(line) for line in Path(log).read_text().split()] if Path(log).exists() else []


def running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "It never came true."
        time.sleep(0.05)


def _fail_if_input_is_held():
    """A thread that waits on standard input holds its lock, which `peek` needs."""
    time.sleep(0.2)
    os.set_blocking(0, False)
    probe = threading.Thread(target=sys.stdin.buffer.peek, daemon=True)
    probe.start()
    probe.join(20)
    os.set_blocking(0, True)
    assert not probe.is_alive()


_FAULTS = {
    "raises": lambda: 1 / 0,
    "crashes": lambda: os._exit(3),
    "hangs": lambda: time.sleep(3600),
    "waits": lambda: time.sleep(0.2),
    "probes": _fail_if_input_is_held,
    "prints": lambda: os.write(1, b"noise from a library\n"),
}


def _arrive(log, faults):
    from msm_core import warmup
    from msm_core.compare import measuring
    from msm_core.solvers.registry import Algorithm

    def befall(step):
        if fault := faults.get(step):
            _FAULTS[fault]()

    def load(algorithm, real=Algorithm.load):
        def solver(run, **options):
            befall(algorithm.name)
            return real(algorithm)(run, **options)

        real(algorithm)
        return solver

    Algorithm.load = load
    warmup.compile_kernels = measuring.compile_kernels = lambda kinds: befall("start")
    with open(log, "a") as file:
        print(os.getpid(), file=file)
    return samples.load("karate-club")
