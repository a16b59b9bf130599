import networkx as nx
import pandas as pd
import pytest

from msm_core import InputError, Network
from msm_core.data import colorings, generators


def column(*values):
    return pd.Categorical(values)


def values(categorical):
    return [None if pd.isna(value) else value for value in categorical]


def test_group_sizes_leave_out_the_missing():
    assert colorings.group_sizes(column("b", None, "a", "b")) == {"a": 1, "b": 2}


def test_random_groups_have_the_shares_and_follow_the_seed():
    shares = {"x": 70, "y": 20, "z": 10}
    groups = colorings.random_groups(101, shares, seed=1)
    assert colorings.group_sizes(groups) == {"x": 71, "y": 20, "z": 10}
    assert values(groups) == values(colorings.random_groups(101, shares, seed=1))
    assert values(groups) != values(colorings.random_groups(101, shares, seed=2))


@pytest.mark.parametrize(
    ("shares", "words"),
    [
        ({}, "share above 0"),
        ({"a": 1, "b": -1}, "share above 0"),
        ({"a": 1, "b": float("nan")}, "share above 0"),
        ({"a": 1, " A": 1}, "name of its own"),
        ({"a": 1000, "b": 1}, "'b' is less than one"),
        (dict.fromkeys(map(str, range(257)), 1), "limit is 256"),
    ],
)
def test_bad_shares_are_refused(shares, words):
    with pytest.raises(InputError, match=words):
        colorings.random_groups(10, shares)


def test_edits_join_groups_whatever_their_case():
    groups = colorings.edited(
        column("North", "South", "West", None), {1: " north", 2: "", 3: "New"}
    )
    assert values(groups) == ["North", "North", None, "New"]
    assert list(groups.categories) == ["North", "New"]


def test_edits_can_add_more_groups_than_a_byte_counts():
    groups = colorings.edited(column(*["a"] * 200), {node: f"g{node}" for node in range(200)})
    assert values(groups) == [f"g{node}" for node in range(200)]


def test_an_intersection_has_the_combinations_that_occur():
    both = colorings.intersection([column("f", "m", "f", "f"), column("N", "S", None, "S")])
    assert values(both) == ["f & N", "m & S", None, "f & S"]
    assert values(colorings.intersection([column("a", None), column(None, "b")])) == [None, None]


def test_combinations_that_read_alike_stay_apart():
    both = colorings.intersection([column("a & b", "a"), column("c", "b & c")])
    assert len(both.categories) == 2


def test_too_many_combinations_are_refused():
    left, right = (
        column(*(str(key(i)) for i in range(400))) for key in (lambda i: i % 20, lambda i: i // 20)
    )
    with pytest.raises(InputError, match="400 colors"):
        colorings.intersection([left, right])


def test_small_groups_merge_into_one():
    groups = column("a", "a", "b", "c", None, "Other", "Other")
    merged = colorings.merge(groups, colorings.small_groups(groups, 2))
    assert values(merged) == ["a", "a", "Other", "Other", None, "Other", "Other"]
    assert list(merged.categories) == ["Other", "a"]


def test_missing_values_come_and_go():
    groups = colorings.mark_missing(column("a", "NA", None), ["NA"])
    assert values(groups) == ["a", None, None]
    assert values(colorings.missing_as_group(groups)) == ["a", "unknown", "unknown"]
    with pytest.raises(InputError, match="no group 'NA'"):
        colorings.mark_missing(groups, ["NA"])
    with pytest.raises(InputError, match="needs a name"):
        colorings.missing_as_group(groups, " ")


def test_bins_hold_equal_numbers_or_equal_widths():
    ages = column("1", "2", "3", "4", "10", "100", "n/a", None)
    assert colorings.is_numeric(ages) and not colorings.is_numeric(column("a", "b", "3"))
    assert values(colorings.binned(ages, 2)) == ["1 to 3"] * 3 + ["4 to 100"] * 3 + [None] * 2
    assert colorings.group_sizes(colorings.binned(ages, 3, True)) == {"1 to 10": 5, "100": 1}
    assert list(colorings.cut(ages, [10, 3]).categories) == ["1 to 2", "3 to 4", "10 to 100"]


def test_bins_cope_with_ties_commas_and_close_numbers():
    ties = colorings.binned(column(*["0"] * 9, "0,5"), 4)
    assert colorings.group_sizes(ties) == {"0": 9, "0.5": 1}
    assert values(colorings.binned(column("7", "7"), 3)) == ["7", "7"]
    assert values(colorings.binned(column("1.000001", "1.000002"), 2)) == ["1.000001", "1.000002"]
    with pytest.raises(InputError, match="no numbers"):
        colorings.binned(column("a", "b"), 2)


def test_communities_find_planted_blocks():
    network = generators.block_model([90, 60, 30], 0.4, 0.005)
    found = colorings.communities(network)
    assert (found.codes == network.column("group").codes).all()
    assert colorings.group_sizes(colorings.communities(network, most=2)) == {
        "community 1": 90,
        "other": 90,
    }


@pytest.mark.parametrize("resolution", [0.5, 1, 2])
def test_communities_reach_the_modularity_of_networkx(resolution):
    network = generators.homophily(800, 2, homophily=0.9)
    graph, found = network.to_networkx(), colorings.communities(network, 256, resolution)
    ours = [set(ids) for _, ids in pd.Series(network.ids).groupby(found)]
    theirs = nx.community.louvain_communities(graph, resolution=resolution, seed=0)
    score, goal = (
        nx.community.modularity(graph, each, None, resolution) for each in (ours, theirs)
    )
    assert score > 0.98 * goal


def test_nodes_without_edges_are_no_communities():
    assert values(colorings.communities(generators.erdos_renyi(3, 0))) == ["other"] * 3


def test_the_suggested_column_looks_like_groups():
    network = Network.from_networkx(nx.path_graph(40)).with_column("name", map(str, range(40)))
    assert colorings.suggested_colors(network) == ()
    network = network.with_column("floor", ["1", "2"] * 20)
    assert colorings.suggested_colors(network) == ("floor",)
    assert colorings.suggested_colors(network.with_column("Gender", ["f", "m"] * 20)) == ("Gender",)
