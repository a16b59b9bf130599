"""A program written for the release keeps working. Additions are free."""

import json
from pathlib import Path

import pytest

import msm_core as msm
from tests.promises import interface
from tests.promises.dashboard import APP

RELEASED = Path(__file__).parent / "released"
PROMISED = json.loads((RELEASED / "interface.json").read_text())
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.mark.parametrize("name", PROMISED["names"])
def test_a_name_takes_the_calls_that_it_took(name):
    old, new = PROMISED["names"][name], interface.names()[name]
    if "Exception" in old:
        assert set(old) <= set(new)
        return
    ordered = [each[:2] for each in old if each[1] in POSITIONAL]
    assert [each[:2] for each in new[: len(ordered)]] == ordered
    defaults = {parameter: default for parameter, _, default in new}
    for parameter, _, default in old:
        assert parameter in defaults
        assert default in (interface.REQUIRED, defaults[parameter]), parameter
    assert required(new) <= required(old)


def required(parameters):
    return {
        name
        for name, kind, default in parameters
        if default == interface.REQUIRED and not kind.startswith("VAR_")
    }


def test_values_have_the_attributes_that_they_had():
    network = msm.read_network(RELEASED / "edges.csv", RELEASED / "nodes.csv")
    layers = msm.read_layers(RELEASED / "edges.csv", "kind")
    problem = msm.FairCentrality(network, "side")
    result = msm.solve(problem, 2, "saturate")
    of_problems = "kind ids colors notes"
    for value, names in [
        (network, "ids directed report"),
        (network.report, "lines"),
        (layers, "ids names"),
        (problem, f"{of_problems} target"),
        (msm.FairInfluence(network), of_problems),
        (msm.FairCover(layers), of_problems),
        (msm.FairFunctions("ab", {"size": len}), of_problems),
        (msm.algorithms()["auto"], "label description options problems fair"),
        (result, "before"),
        (msm.price_of_fairness(problem, result), "fair blind worst_gain total_loss"),
        (msm.smallest_budget(problem, 0.4, "saturate"), "level budget result ceiling bottleneck"),
    ]:
        assert [name for name in names.split() if not hasattr(value, name)] == []
    assert {name for name, _, _ in PROMISED["names"]["Result"]} <= set(result.to_dict())


@pytest.mark.parametrize("name", PROMISED["algorithms"])
def test_an_algorithm_keeps_its_problems_and_options(name):
    for what, old in PROMISED["algorithms"][name].items():
        assert set(old) <= set(interface.algorithms()[name][what])


@pytest.mark.parametrize("command", PROMISED["commands"])
def test_a_command_takes_the_words_that_it_took(command):
    old, new = PROMISED["commands"][command], interface.commands()[command]
    assert len(new["arguments"]) >= len(old["arguments"])
    assert old["flags"].keys() <= new["flags"].keys()
    for flag, use in old["flags"].items():
        assert new["flags"][flag]["switch"] == use["switch"], flag
        assert new["flags"][flag]["repeats"] >= use["repeats"], flag
    assert needed(new) <= needed(old)


def needed(command):
    uses = [*enumerate(command["arguments"]), *command["flags"].items()]
    return {name for name, use in uses if use["required"]}


def test_every_route_has_its_script():
    assert set(PROMISED["routes"]) <= {page.stem for page in APP.parent.glob("pages/*.py")}
