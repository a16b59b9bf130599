"""The manual's examples run, its lists are complete and its links hold."""

import doctest
import inspect
import re
import shlex
from dataclasses import fields
from pathlib import Path

import pytest

import msm_core as msm
from msm_core.cli import main
from msm_core.readers import FORMATS, ReadOptions, ReadReport, RegionOptions

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def run_examples(name):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page(name), re.DOTALL):
        exec(block, names)
    return names


@pytest.mark.slow
def test_the_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert run_examples("docs/python.md")["best"].values == {"north": 1, "south": 1}


@pytest.mark.slow
def test_the_worked_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = run_examples("docs/examples.md")
    assert names["plan"].certified_gap <= 0.1 and len(names["sites"].selected) == 4


def test_the_example_of_siting_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert run_examples("docs/siting.md")["nearest"].optimal


def test_every_override_of_siting_is_described():
    assert set(RegionOptions.names()) <= set(re.findall(r"`(\w+)`", page("docs/siting.md")))


def test_the_example_of_the_readme_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    result = run_examples("README.md")["result"]
    assert len(result.selected) == result.budget and result.objective > 0
    assert str(result.selected) in capsys.readouterr().out


PUBLIC = {name: getattr(msm, name) for name in msm.__all__} | {"report.lines": ReadReport.lines}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_examples_that_give_what_they_show(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    runner, failures = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS), []
    for example in doctest.DocTestFinder().find(PUBLIC[name], extraglobs={"msm": msm}):
        runner.run(example, out=failures.append)
    assert runner.tries and not failures, "".join(failures)


# A result's fields are described one by one, and errors take only their message.
@pytest.mark.parametrize("name", sorted(set(msm.__all__) - {"Result", "Cancelled", "InputError"}))
def test_a_public_name_describes_its_parameters(name):
    words = set(re.findall(r"\w+", PUBLIC[name].__doc__))
    assert set(inspect.signature(PUBLIC[name]).parameters) <= words


def test_every_public_name_and_result_field_is_described():
    words = set(re.findall(r"\w+", page("docs/python.md")))
    assert {*msm.__all__, *(field.name for field in fields(msm.Result))} <= words


def test_every_algorithm_and_option_is_described():
    quoted = set(re.findall(r"`([\w-]+)`", page("docs/algorithms.md")))
    for name, algorithm in msm.algorithms().items():
        assert {name, *(option.name for option in algorithm.options)} <= quoted


@pytest.mark.slow
def test_the_commands_run(monkeypatch, tmp_path, no_processes):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("msm_core.problems.influence.problem.FRESH_RUNS", (1000, 4000))
    blocks = re.findall(r"```sh\n(.*?)```", page("docs/command-line.md"), re.DOTALL)
    commands = "".join(blocks).splitlines()
    assert commands
    for command in commands:
        with pytest.raises(SystemExit) as ended:
            main(shlex.split(command)[1:])
        assert not ended.value.code, command


def test_every_read_override_is_described():
    quoted = set(re.findall(r"`(\w+)`", page("docs/input-formats.md")))
    assert {*FORMATS, *(field.name for field in fields(ReadOptions))} <= quoted


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page(path)):
        linked = path.parent / target if target else path
        assert linked.exists()
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in page(linked).lower()
