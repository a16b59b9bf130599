import pickle
from types import SimpleNamespace

import pytest


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Fills Numba's cache first, or every worker of pytest-xdist would compile and write it."""
    if session.config.pluginmanager.has_plugin("dsession"):
        from msm_core.warmup import compile_kernels

        compile_kernels()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that draw pages take seconds each."""
    for item in items:
        if {"Page", "visit"} & vars(item.module).keys():
            item.add_marker(pytest.mark.slow)


@pytest.fixture
def no_processes(monkeypatch):
    """Comparisons make their rows in this process, which spares the start of a worker."""
    from msm_core.compare import local
    from msm_core.compare.measuring import Bench

    def pool(setup, time_limit):
        return SimpleNamespace(measure=Bench(*pickle.loads(setup)).measure, close=lambda: None)

    monkeypatch.setattr(local, "Pool", pool)
    monkeypatch.setattr("msm_core.compare.running.thread_count", lambda: 1)
