"""The files that each release made, by its commit."""

import json
from pathlib import Path

import pytest

RELEASED = Path(__file__).parent / "released"
FIRST, SECOND = "02a5cd6", "3ef0ff1"
PROMISED = {
    release: json.loads((RELEASED / release / "interface.json").read_text())
    for release in (FIRST, SECOND)
}


def for_each(section):
    """Runs a test for every `release`, and every `name` in this section of its promises."""
    cases = [(release, name) for release in PROMISED for name in PROMISED[release][section]]
    return pytest.mark.parametrize(("release", "name"), cases)
