"""Node columns and colors from mappings and Series."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import msm_core as msm
from tests.readers.helpers import values_of

NETWORK = msm.Network.from_networkx(nx.path_graph([3, 1, 2, 0]))


@pytest.mark.parametrize(
    "by_id",
    [
        {2: 7, "0": 10, 3: None},
        pd.Series([7, 10, np.nan], index=[2, 0, 3]),
        pd.Series([7, 10, 7], index=[2.0, 0.0, 2.0], dtype="category"),
        pd.Series([" 10", None, "7"], dtype="string"),
        pd.Series([7, pd.NA, 10], index=["2", "1", "0"], dtype="Int64"),
    ],
)
def test_values_go_to_their_ids_as_text(by_id):
    network = NETWORK.with_column("age", by_id)
    assert values_of(network, "age") == {"2": "7", "0": "10"}
    assert list(network.column("age").categories) == ["7", "10"]


def test_the_nodes_of_a_networkx_graph_are_keys():
    graph = nx.Graph([((0, 1), 2.0)])
    network = msm.Network.from_networkx(graph).with_column("side", {(0, 1): "l", 2.0: "r"})
    assert values_of(network, "side") == {"(0, 1)": "l", "2.0": "r"}


@pytest.mark.parametrize(
    ("by_id", "cause"),
    [
        (pd.Series(list("abcd"), index=[1, 2, 3, 4]), "no node '4'.*give a list"),
        ({1: "a", "1": "b"}, "node '1' two different values"),
    ],
)
def test_refusals(by_id, cause):
    with pytest.raises(msm.InputError, match=cause):
        NETWORK.with_column("side", by_id)


def test_colors_by_id_alone_and_beside_columns():
    side = pd.Series({0: "far", 2: "far", 1: "near"}, name="side")
    values = msm.evaluate(msm.FairCentrality(NETWORK, side, 3), [])
    assert values == pytest.approx({"far": (1 / 2 + 1 / 3) / 2, "near": 1})
    network = NETWORK.with_column("age", ["old", "old", None, None])
    problem = msm.FairInfluence(network, ["age", side, {3: "x"}])
    assert problem.colors == ("age: old", "side: far", "side: near", "color: x")
