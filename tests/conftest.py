import pickle
from types import SimpleNamespace

import pytest

EXHAUSTIVE = (
    "engine/",
    "problems/",
    "readers/test_properties",
    "readers/test_samples",
    "readers/test_shapes",
    "test_solving",
)


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Fills Numba's cache first, or every worker of pytest-xdist would compile and write it."""
    if session.config.pluginmanager.has_plugin("dsession"):
        from msm_core.warmup import compile_kernels

        compile_kernels()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks as slow the tests that draw a page, and an exhaustive test's cases but the first."""
    seen = set()
    for item in items:
        test = item.nodeid.partition("[")[0]
        again = test in seen and test.removeprefix("tests/").startswith(EXHAUSTIVE)
        if again or {"Page", "visit"} & vars(item.module).keys():
            item.add_marker(pytest.mark.slow)
        seen.add(test)


@pytest.fixture
def no_processes(monkeypatch):
    """Comparisons make their rows in this process, which spares the start of a worker."""
    from msm_core.compare import local
    from msm_core.compare.measuring import Bench

    def pool(setup, time_limit):
        return SimpleNamespace(measure=Bench(*pickle.loads(setup)).measure, close=lambda: None)

    monkeypatch.setattr(local, "Pool", pool)
    monkeypatch.setattr("msm_core.compare.running.thread_count", lambda: 1)
