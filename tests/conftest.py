import gc
import pickle
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

EXHAUSTIVE = (
    "constraints/",
    "engine/",
    "problems/",
    "readers/test_properties",
    "readers/test_samples",
    "readers/test_shapes",
    "test_solving",
)


def needs_kernels(item):
    test = item.nodeid.removeprefix("tests/")
    return "test_samples" in test or not test.startswith(("readers/", "workspace/"))


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    """One worker of pytest-xdist fills Numba's cache. The others wait for it, once they need it."""
    if not (hasattr(item.config, "workerinput") and needs_kernels(item)):
        return
    from msm_core.warmup import compile_kernels

    shared, deadline = Path(item.config.option.basetemp).parent, time.monotonic() + 600
    try:
        (shared / "compiling").touch(exist_ok=False)
    except FileExistsError:
        while not (shared / "compiled").exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        return
    try:
        compile_kernels()
    finally:
        (shared / "compiled").touch()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks as slow the tests that draw a page, and an exhaustive test's cases but the first."""
    items.sort(key=needs_kernels)  # The others can run while the kernels compile.
    seen = set()
    for item in items:
        test = item.nodeid.partition("[")[0]
        again = test in seen and test.removeprefix("tests/").startswith(EXHAUSTIVE)
        if again or {"Page", "expect"} & vars(item.module).keys():
            item.add_marker(pytest.mark.slow)
        seen.add(test)


def pytest_collection_finish():
    """Numba, Streamlit and Plotly keep millions of objects, and little of that is garbage."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def no_processes(monkeypatch):
    """Comparisons make their rows in this process, which spares starting and warming up."""
    from msm_core.compare import local, measuring

    def pool(setup, time_limit):
        bench = measuring.Bench(*pickle.loads(setup))
        return SimpleNamespace(measure=bench.measure, close=lambda: None)

    monkeypatch.setattr(local, "Pool", pool)
    monkeypatch.setattr(measuring, "compile_kernels", lambda kinds: None)
    monkeypatch.setattr("msm_core.compare.running.thread_count", lambda: 1)
