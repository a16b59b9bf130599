"""A column that is there and has no value is called blank, not missing."""

import networkx as nx
import pandas as pd
import pytest

import msm_core as msm
from msm_core import workspace
from msm_core.analysis.record import Origin
from tests.readers.helpers import read, said, upload

GRAPHML = """<graphml>
<key id="n" for="node" attr.name="size"/><key id="e" for="edge" attr.name="km"/>
<graph><node id="a"><data key="n"> </data></node><edge source="a" target="b"/></graph></graphml>"""


def from_networkx():
    graph = nx.Graph([("a", "b", {"km": None})])
    graph.add_node("a", size=float("nan"))
    return msm.Network.from_networkx(graph)


def from_tables():
    return read("from,to,km\na,b,\n", "id,size,sex\na,,F\nb,,M\n")


def reopened():
    work = workspace.Workspace(network=from_tables(), origin=Origin())
    return workspace.loads(workspace.dumps(work)).network


SOURCES = {
    "tables": from_tables,
    "a survey": lambda: read("name,size,friends,km\na,,b;c,\nb,,a,\n"),
    "frames": lambda: msm.read_network(
        pd.DataFrame({"from": ["a"], "to": ["b"], "km": [None]}),
        pd.DataFrame({"id": ["a", "b"], "size": [None, None]}),
    ),
    "GraphML": lambda: read(GRAPHML),
    "JSON": lambda: read(
        '{"nodes": [{"id": "a", "size": null}], "edges": [{"from": "a", "to": "b", "km": ""}]}'
    ),
    "NetworkX": from_networkx,
    "a workspace": reopened,
}
USES = [
    lambda network: msm.FairCentrality(network, "SIZE"),
    lambda network: msm.FairCentrality(network, weight="size"),
    lambda network: msm.FairCentrality(network, populations=["size"]),
    lambda network: msm.FairCentrality(network, length="km"),
    lambda network: msm.FairInfluence(network, probability="km"),
    lambda network: msm.FairInfluence(network, attendance="size"),
    lambda network: msm.solve(msm.FairInfluence(network), 1, eligible={"size": ["1"]}),
    lambda network: msm.solve(msm.FairInfluence(network), 1, quotas={"size": (0, 1)}),
]


@pytest.mark.parametrize("source", SOURCES)
def test_using_a_blank_column_says_that_it_is_blank(source):
    network = SOURCES[source]()
    for use in USES:
        with pytest.raises(msm.InputError, match=r"Column '(size|km)' is blank"):
            use(network)
    with pytest.raises(msm.InputError, match="no column 'age'"):
        network.column("age")


def test_the_report_lists_the_blank_columns():
    assert "Left out as blank: 'km', 'size'." in said(from_tables())


def test_a_blank_column_of_layers():
    with pytest.raises(msm.InputError, match="Column 'layer' is blank"):
        msm.read_layers(upload("from,to,layer\na,b,\n"))


def test_a_quota_on_a_column_whose_values_are_all_marked_as_missing_gets_a_note():
    network = read("from,to\na,b\n", "id,g\na,NA\nb,NA\n", missing_values=["NA"])
    result = msm.solve(msm.FairInfluence(network), 1, "greedy-total", quotas={"g": (1, 1)})
    assert "no value in 'g' (2) count toward no quota" in " ".join(result.notes)
