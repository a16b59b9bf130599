import pytest

from msm_core.problems.influence import problem


@pytest.fixture(autouse=True)
def few_fresh_cascades(monkeypatch):
    """Pages are held to the library's own estimates, so these need not be precise."""
    monkeypatch.setattr(problem, "FRESH_RUNS", (problem.FRESH_RUNS[0], 4000))
