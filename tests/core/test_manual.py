"""The manual's Python runs, and its lists are complete."""

import re
from dataclasses import fields
from pathlib import Path

import msm_core as msm

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def run_examples(name):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page(name), re.DOTALL):
        exec(block, names)
    return names


def test_the_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert run_examples("docs/python.md")["best"].values == {"north": 1, "south": 1}


def test_every_public_name_and_result_field_is_described():
    words = set(re.findall(r"\w+", page("docs/python.md")))
    assert {*msm.__all__, *(field.name for field in fields(msm.Result))} <= words


def test_every_algorithm_and_option_is_described():
    quoted = set(re.findall(r"`([\w-]+)`", page("docs/algorithms.md")))
    for name, algorithm in msm.algorithms().items():
        assert {name, *(option.name for option in algorithm.options)} <= quoted
