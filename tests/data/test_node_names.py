import pytest

from msm_core.data import generators
from msm_core.data.node_names import node_names

PEOPLE = ["Ann Lee", "Bo", "Bo", None, "Joanna", "Éa (x)"]


def network(**columns):
    made = generators.barabasi_albert(6, 1)
    for name, values in columns.items():
        made = made.with_column(name, values)
    return made


@pytest.mark.parametrize(
    ("columns", "guess"),
    [
        ({"city": "abcdef", "Name": PEOPLE}, "Name"),
        ({"first_name": "aabcde", "last_name": "abcdef"}, "last_name"),
        ({"stop name": "abcdef", "label": "aabcde"}, "label"),
        ({"group name": "aaabbb"}, ""),
        ({"label": "654321"}, ""),
        ({"code": "abcdef"}, ""),
    ],
)
def test_the_guess_takes_a_column_that_is_called_a_name_and_tells_nodes_apart(columns, guess):
    assert node_names(network(**columns)).column == guess


def test_a_choice_overrides_the_guess():
    made = network(name=PEOPLE, code="abcdef")
    assert node_names(made, "CODE").of(["1"]) == ["b"]
    assert node_names(made, "").of(["1"]) == ["1"]
    assert node_names(made, "gone").column == "name"


def test_repeated_and_missing_names_are_told_apart():
    names = node_names(network(name=PEOPLE))
    assert names.at(range(6)) == ["Ann Lee", "Bo (1)", "Bo (2)", "id 3", "Joanna", "Éa (x)"]
    assert names.of(["4", "2", "unknown"]) == ["Joanna", "Bo (2)", "unknown"]


@pytest.mark.parametrize(
    ("label", "ids"),
    [("Bo", ["1", "2"]), ("Bo (2)", ["2"]), ("Bo (4)", []), ("Éa (x)", ["5"]), ("Ann", [])],
)
def test_a_label_leads_back_to_its_nodes(label, ids):
    assert node_names(network(name=PEOPLE)).called(label) == ids


def test_a_search_finds_names_and_ids_literally_and_in_any_case():
    names = node_names(network(name=PEOPLE))
    assert names.search("ANN", 9) == ["4", "0"]
    assert names.search("ann", 1) == ["4"]
    assert (names.search("éA (", 9), names.search("3", 9), names.search(".", 9)) == (
        ["5"],
        ["3"],
        [],
    )
