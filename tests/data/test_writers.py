"""What Gephi reads of a GEXF file: each node's label and each edge's weight."""

import io
from xml.etree import ElementTree

import networkx as nx
import pytest

from msm_core import Network
from msm_core.data.writers import write_network


def gexf(graph):
    return write_network(Network.from_networkx(graph), "gexf")


@pytest.mark.parametrize(
    ("values", "label"),
    [
        ({"Name": 'Ada <"A"> & co'}, 'Ada <"A"> & co'),
        ({"name": "Ada", "LABEL": "Dr A"}, "Dr A"),
        ({"team name": "Reds"}, "1"),
    ],
)
def test_a_name_is_the_label_and_else_the_id(values, label):
    graph = nx.Graph([(1, 2)])
    graph.add_node(1, **values)
    back = nx.read_gexf(io.BytesIO(gexf(graph)))
    assert dict(back.nodes(data="label")) == {"1": label, "2": "2"}
    assert values.items() <= back.nodes["1"].items()


@pytest.mark.parametrize(
    ("values", "weight"),
    [
        ({"weight": "2.5"}, 2.5),
        ({"count": "3", "Weight": "0,5"}, 0.5),
        ({"weight": "heavy", "tie_strength": "4"}, 4),
        ({"distance": "9", "year": "2020"}, None),
    ],
)
def test_edges_have_their_own_weight(values, weight):
    data = gexf(nx.Graph([("a", "b", values), ("b", "c")]))
    back = nx.read_gexf(io.BytesIO(data))
    assert [found for *_, found in back.edges(data="weight")] == [weight, None]
    # NetworkX also takes a column called "weight" for the weight, which Gephi does not.
    edges = ElementTree.fromstring(data).findall(".//{*}edge")
    assert ["weight" in edge.attrib for edge in edges] == [weight is not None, False]
