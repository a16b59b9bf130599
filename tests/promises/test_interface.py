"""A program written for a release keeps working. Additions are free."""

import msm_core as msm
from tests.promises import interface
from tests.promises.dashboard import APP
from tests.promises.releases import FIRST, PROMISED, RELEASED, SECOND, for_each

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@for_each("names")
def test_a_name_takes_the_calls_that_it_took(release, name):
    old, new = PROMISED[release]["names"][name], interface.names()[name]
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
    network = msm.read_network(RELEASED / FIRST / "edges.csv", RELEASED / FIRST / "nodes.csv")
    layers = msm.read_layers(RELEASED / FIRST / "edges.csv", "kind")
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
    for promised in PROMISED.values():
        fields = {name for name, _, _ in promised["names"]["Result"] if not name.startswith("_")}
        assert fields <= set(result.to_dict())


def test_values_have_the_attributes_that_the_second_release_added():
    network = msm.read_network(RELEASED / SECOND / "edges.csv", RELEASED / SECOND / "nodes.csv")
    problem, seen = msm.FairInfluence(network, "side", samples=20), []
    result = msm.solve(problem, 2, effort=0.01, interim=seen.append)
    for value, names in [
        (msm.FairCentrality(network, target=["n03", "n17"]), "target targets"),
        (msm.algorithms()["auto"], "quotas"),
        (seen[-1], "selected objective gap"),
        (msm.substitutes(problem, result)[result.selected[0]], "stand_in objective"),
        (msm.sensitivity(problem, result, [0.2])[0], "probability kept remade regret"),
    ]:
        assert [name for name in names.split() if not hasattr(value, name)] == []
    assert list(result.to_frame()["id"]) == result.selected


@for_each("algorithms")
def test_an_algorithm_keeps_its_problems_and_options(release, name):
    for what, old in PROMISED[release]["algorithms"][name].items():
        assert set(old) <= set(interface.algorithms()[name][what])


@for_each("commands")
def test_a_command_takes_the_words_that_it_took(release, name):
    old, new = PROMISED[release]["commands"][name], interface.commands()[name]
    assert len(new["arguments"]) >= len(old["arguments"])
    assert old["flags"].keys() <= new["flags"].keys()
    for flag, use in old["flags"].items():
        assert new["flags"][flag]["switch"] == use["switch"], flag
        assert new["flags"][flag]["repeats"] >= use["repeats"], flag
    assert needed(new) <= needed(old)


def needed(command):
    uses = [*enumerate(command["arguments"]), *command["flags"].items()]
    return {name for name, use in uses if use["required"]}


@for_each("routes")
def test_a_route_has_its_script(release, name):
    assert (APP.parent / "pages" / f"{name}.py").is_file()
