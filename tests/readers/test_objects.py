"""Data frames and matrices."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from msm_core import InputError, read_layers, read_network
from msm_core.runtime import limits
from tests.readers.helpers import edges_of, said, upload, values_of

EDGES = pd.DataFrame({"source": [30, 10, 20], "target": [10, 20, 40]})
NODES = pd.DataFrame({"id": [40, 20, 10, 30], "side": ["east", "west", "west", None]})
PAIRS, SIDES = ["10-20", "10-30", "20-40"], {"40": "east", "20": "west", "10": "west"}
ARCS = np.array([[0, 1, 0], [0, 0, 2], [0, 0, 0]])

FRAMES = {
    "plain": EDGES,
    "floats": EDGES.astype(float),
    "categories": EDGES.astype("category"),
    "nullable": EDGES.astype("Int64"),
    "without names": pd.DataFrame(EDGES.to_numpy()),
    "with odd names": EDGES.set_axis(["#cat", "dog"], axis=1),
    "filtered": EDGES.set_axis([7, 3, 5]),
    "in the index": EDGES.assign(weight=2).set_index(["source", "target"]),
    "counted": EDGES.value_counts(),
    "other columns first": EDGES.assign(day=pd.Timestamp("2024-03-01")).iloc[:, ::-1],
}


@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_of_edges(name):
    assert edges_of(read_network(FRAMES[name])) == PAIRS


@pytest.mark.parametrize(
    "nodes",
    [
        NODES,
        NODES.set_index("id"),
        NODES.set_index("id").rename_axis(None),
        NODES.set_index("id").side,
        NODES.astype({"id": float}),
        upload(NODES.to_csv()),
    ],
)
def test_a_frame_of_nodes_goes_by_id(nodes):
    for edges in (EDGES, upload(EDGES.to_csv())):
        network = read_network(edges, nodes)
        assert (values_of(network, "side"), list(network.node_columns)) == (SIDES, ["side"])


def test_cells_keep_their_text():
    ids = ["007", "7", '5" disk', "a\tb", "# c", "d, e"]
    frame = pd.DataFrame({"from": ids, "to": "hub", "p": [0.1 + 0.2, 1e-9, 1, 0.5, 0.5, 0.5]})
    network = read_network(frame)
    assert set(network.ids) == {*ids, "hub"}
    assert sorted(network.probabilities("p")) == sorted(frame.p)


def test_a_frame_may_have_any_shape():
    survey = pd.DataFrame({"sex": list("FMF"), "friends": [["b", "c"], ["a"], []]}, list("abc"))
    network = read_network(survey)
    assert (edges_of(network), list(network.column("sex"))) == (["a>b", "a>c", "b>a"], list("FMF"))
    assert edges_of(read_network(pd.DataFrame(ARCS, list("abc"), list("abc")))) == ["a>b", "b>c"]
    assert edges_of(read_network(pd.DataFrame(ARCS))) == ["0>1", "1>2"]
    assert len(read_network(pd.DataFrame(np.eye(500, k=1, dtype=bool))).sources) == 499
    assert read_layers(EDGES.assign(layer=list("xyx"))).names == ("x", "y")
    assert edges_of(read_network(EDGES, source_column="target", directed=True))[0] == "10>30"


@pytest.mark.parametrize(
    "kind", [np.asarray, np.ma.array, sparse.csr_array, sparse.coo_matrix, sparse.lil_array]
)
def test_a_matrix_is_directed_unless_it_is_symmetric(kind):
    network = read_network(kind(ARCS), pd.DataFrame({"side": list("lrl")}))
    assert (edges_of(network), list(network.edge_columns["weight"])) == (["0>1", "1>2"], ["1", "2"])
    assert values_of(network, "side") == {"0": "l", "1": "r", "2": "l"}
    assert edges_of(read_network(kind((ARCS + ARCS.T) > 0))) == ["0-1", "1-2"]


def test_stored_zeros_and_nan_are_no_edges_and_the_matrix_is_left_as_it_was():
    matrix = sparse.coo_array(([1, 1, 0, np.nan], ([0, 0, 1, 2], [1, 1, 2, 0])), (4, 4))
    network = read_network(matrix)
    assert (edges_of(network), len(network.ids), matrix.nnz) == (["0>1"], 4, 4)
    assert "NaN in 1 cell" in said(network)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([EDGES.iloc[:0]], "no rows"),
        ([EDGES[["source"]]], "one column"),
        ([EDGES.replace(20, None)], "line 3 has no target"),
        ([NODES.fillna("east")], "node table"),
        ([EDGES, NODES.assign(id=list("abcd"))], "No column of the node table matches"),
        ([EDGES, ARCS], "not ndarray"),
        ([EDGES.to_numpy()], r"shape \(3, 2\)"),
        ([np.zeros((3, 3))], "no edges"),
        ([ARCS.astype(str)], "real numbers"),
        ([sparse.coo_array((10**8, 10**8))], "the limit is 5,000,000"),
    ],
)
def test_refusals_name_the_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        read_network(*given)


@pytest.mark.parametrize("source", [EDGES, np.ones((4, 4)), sparse.csr_array(np.ones((4, 4)))])
def test_the_limit_on_edges_holds(source, monkeypatch):
    monkeypatch.setattr(limits, "MAX_EDGES", 2)
    with pytest.raises(InputError, match=r"limit (is|of) 2"):
        read_network(source)
