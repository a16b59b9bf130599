"""The thread that works out the bound beside the swaps."""

import threading

import pytest

import msm_core as msm
from msm_core.engine.incumbent import Bound
from msm_core.runtime import threads
from msm_core.solvers import auto
from tests import oracles


@pytest.fixture
def problem(monkeypatch):
    monkeypatch.setattr(threads, "_threads", 2)
    return oracles.random_problem("centrality", 0, nodes=60, colors=4)


def test_a_cancel_ends_it_and_keeps_the_picks(monkeypatch, problem):
    cancel, seen = threading.Event(), []

    def endless(relaxation, run, best):
        seen.append(threading.current_thread())
        cancel.set()
        while True:
            run.control.check()
            yield Bound(1.0)

    monkeypatch.setattr(auto, "sharpening", endless)
    result = msm.solve(problem, 5, effort=0.05, cancel=cancel)
    assert result.stopped == "cancelled" and len(result.selected) == 5
    assert seen[0] is not threading.current_thread() and not seen[0].is_alive()


def test_its_error_reaches_the_caller(monkeypatch, problem):
    def failing(*_):
        yield Bound(1.0)
        raise MemoryError

    monkeypatch.setattr(auto, "sharpening", failing)
    with pytest.raises(MemoryError):
        msm.solve(problem, 5, effort=0.05)
