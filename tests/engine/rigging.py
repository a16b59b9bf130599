"""Turns off steps of `auto`, or turns on those for large instances, so that others are tested."""

from msm_core.engine.bounds import relaxation
from msm_core.engine.greedy import shortlist
from msm_core.engine.search.swaps import Swaps


def no_swaps(monkeypatch):
    monkeypatch.setattr(Swaps, "improve", lambda *_: ())


def bound_on_pools(monkeypatch):
    monkeypatch.setattr(shortlist, "POOL", 1)
    monkeypatch.setattr(relaxation, "COSTLY_PASS", 0)
