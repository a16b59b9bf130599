"""Matrices, archives, encodings and the graph formats."""

import gzip
import json
import pickle

import networkx as nx
import pytest

from msm_core import InputError, Network, read_layers, read_network
from tests.readers.helpers import edges_of, read, upload, values_of, zipped

ABC = ["a-b", "b-c"]
NUMBERS = ["1-2", "2-3"]
MTX = "%%MatrixMarket matrix"


def graphml(body, default="undirected", keys=""):
    return f'<graphml>{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


FILES = {
    "matrix with a corner": ("id;a;b;c\na;0;1,5;0\nb;1,5;0;1\nc;0;1;0\n", ABC),
    "matrix with blanks": ("Title,,,\n,a,b,c\na,-,x,\nb,x,-,x\nc,,x,-\n", ABC),
    "matrix in another order": (",a,b,c\nc,0,1,0\na,0,1,0\nb,1,0,1\n", ABC),
    "matrix of numbers": (",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", NUMBERS),
    "matrix from R": ('"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n', ABC),
    "matrix from R's data frame": (",X1,X2,X3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", NUMBERS),
    "matrix under V1": (",V1,V2,V3\na,0,2,0\nb,2,0,1\nc,0,1,0\n", ABC),
    "matrix under V1, without a corner": ("V1 V2 V3\n1 0 1 0\n2 1 0 1\n3 0 1 0\n", NUMBERS),
    "matrix under V1, without row labels": ("V1,V2,V3\nNA,1,0\n1,NA,1\n0,1,NA\n", NUMBERS),
    "edges under V1": (",V1,V2,V3\n1,1,2,5\n2,2,3,6\n3,1,2,7\n", NUMBERS),
    "METIS": ("% mesh\n4 2\n2\n1 3\n% last\n2\n\n", NUMBERS),
    "METIS with weights": ("3 2 011\n5 2 7\n6 1 7 3 8\n4 2 8\n", NUMBERS),
    "METIS of a ring": ("3 3\n2 3\n1 3\n1 2\n", ["1-2", "1-3", "2-3"]),
    "edges of a ring, under counts": ("4 4\n1 2\n2 3\n3 4\n4 1\n", ["1-2", "1-4", "2-3", "3-4"]),
    "Pajek under a title": ("Our club, 2024\n\n*Vertices 3\n*Edges\n1 2\n2 3\n", NUMBERS),
    "Pajek with a cluster": (
        "*Cluster c\n2\n*Network n\n*Vertices 3\n*Edges\n1 2\n2 3\n*Permutation p\n*Vertices 3\n3",
        NUMBERS,
    ),
    "Pajek matrix with exponents": ("*Vertices 2\n*Matrix\n0.0e+00 1e-03\n-0.0E+00 0\n", ["1>2"]),
    "JSON adjacency": (json.dumps(nx.adjacency_data(nx.path_graph("abc"))), ABC),
    "JSON adjacency first": (
        json.dumps(nx.adjacency_data(nx.path_graph("abc")), sort_keys=True),
        ABC,
    ),
    "Pajek after a vector": ("*Vector v\n*Vertices 2\n.5\n1\n*Vertices 2\n*Edges\n1 2\n", ["1-2"]),
    "JSON an edge a line": ('{"from": "a", "to": "b"}\n{"from": "b", "to": "c"}\n', ABC),
    "JSON from an earlier Gephi Lite": (
        '{"graphDataset": {"metadata": {"type": "undirected"}, "fullGraph": {"options":'
        ' {"type": "mixed"}, "edges": [{"key": "e", "source": "a", "target": "b"}]}}}',
        ["a-b"],
    ),
    "matrix printed": ("   a  b  c\na  0  1  0\nb  1  0  1\nc  0  1  0\n", ABC),
    "matrix printed, of numbers": ("  1 2 3\n1 0 1 0\n2 1 0 1\n3 0 1 0\n", NUMBERS),
    "matrix without row labels": ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", ABC),
    "matrix without labels": ("0 1 0\n1 0 1\n0 1 0\n", NUMBERS),
    "matrix asymmetric": (",a,b,c\na,0,1,0\nb,1,0,0\nc,0,1,0\n", ["a>b", "b>a", "c>b"]),
    "matrix of hashtags": (",#a,#b\n#a,0,1\n#b,1,0\n", ["#a-#b"]),
    "matrix of nodes named like a header": (",u,v,w\nu,0,1,0\nv,1,0,1\nw,0,1,0", ["u-v", "v-w"]),
    "mtx general": (f"{MTX} coordinate real general\n3 3 3\n1 2 .5\n3 2 1\n1 3 0", ["1>2", "3>2"]),
    "mtx mirrored": (f"{MTX} coordinate pattern general\n2 2 2\n1 2\n2 1\n", ["1-2"]),
    "mtx wide": (f"{MTX} coordinate pattern general\n1 2 1\n1 1\n", ["left:1-right:1"]),
    "mtx dense": (f"{MTX} array real general\n2 2\n0\n1\n0\n0\n", ["2>1"]),
    "mtx dense symmetric": (f"{MTX} array real symmetric\n3 3\n0\n1\n0\n0\n2\n0\n", NUMBERS),
    "Pajek without labels": ("% x\n*Network n\n*vertices 3\n*Arcs\n*Edges\n1 2\n2 3\n", NUMBERS),
    "Pajek mixed": ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", ["1>2", "2>3", "3>2"]),
    "Pajek lists": ('*Vertices 3\n1 "a"\n2 b\n3 "c"\n*Edgeslist\n2 1 3\n', ABC),
    "Pajek matrix": ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", NUMBERS),
    "Pajek repeated labels": ('*Vertices 3\n1 "a"\n2 "a"\n3 "c"\n*Edges\n1 2\n2 3\n', NUMBERS),
    "GML from igraph": (
        'Creator "igraph"\nVersion 1\ngraph\n[\n node [ id 1 graphics [ x 1 ] ] node [ id 2 ]\n'
        "# note\n edge [ source 1 target 2 ] ]",
        ["1-2"],
    ),
    "GML entities": (
        'graph [ node [ id 1 label "&#233; [x]" ] node [ id 2 label "R&D &amp; co" ]'
        " edge [ source 1 target 2 ] ]",
        ["R&D & co-é [x]"],
    ),
    "GraphML mixed": (
        graphml('<edge source="a" target="b" directed="true"/><edge source="b" target="c"/>'),
        ["a>b", "b>c", "c>b"],
    ),
    "GraphML after blank lines": (
        '\n<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "graphml.dtd">'
        + graphml('<edge source="a" target="b"/>', "directed"),
        ["a>b"],
    ),
    "GraphML in a declared encoding": (
        b'<?xml version="1.0" encoding="koi8-r"?>'
        + graphml('<edge source="a" target="б"/>').encode("koi8-r"),
        ["a-б"],
    ),
    "GEXF mixed": (
        '<gexf><graph defaultedgetype="directed"><edges><edge source="a" target="b"/>'
        '<edge source="b" target="c" type="mutual"/></edges></graph></gexf>',
        ["a>b", "b>c", "c>b"],
    ),
    "JSON with positions": (
        '{"links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}],'
        ' "nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}]}',
        ABC,
    ),
    "JSON with ids like positions": (
        '{"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}',
        ["0-1"],
    ),
    "JSON from a running D3": ('{"links": [{"source": {"id": "a"}, "target": "b"}]}', ["a-b"]),
    "JSON list": ('[{"from": "a", "to": "b"}, {"from": "b", "to": "c"}]', ABC),
    "JSON pairs": ('{"edges": [[1, 2], [2, 3]], "directed": true}', ["1>2", "2>3"]),
    "JSON from Cytoscape": (json.dumps(nx.cytoscape_data(nx.path_graph("abc"))), ABC),
    "SIF by its content": ("b pp a c\n", ABC),
    "gzip": (gzip.compress("from\tto\r\na\tb\r\nb\tc".encode("utf-16")), ABC),
    "zip": (zipped(**{"readme.html": "x", "net.edges": "a b\nb c\n"}), ABC),
    "UTF-16 without a mark": ("a,b\nb,c\n".encode("utf-16-be"), ABC),
    "UTF-32": ("a,b\nb,c\n".encode("utf-32"), ABC),
}


@pytest.mark.parametrize("name", FILES)
def test_the_content_tells_the_format(name):
    content, edges = FILES[name]
    assert edges_of(read(content, name="download")) == edges


REFUSED = {
    "no number": (",a,b,c\na,0,1,0\nb,1,0,one\nc,0,1,0\n", "'one' on line 3"),
    "a row short": (",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,0\n", "no row for column 'd'"),
    "a label misspelled": (",a,b,c\na,0,1,0\nb,1,0,1\nC,0,1,0\n", "row 'C' on line 4"),
    "two-mode matrix": (",e1,e2,e3\na,0,1,0\nb,1,0,1\nc,0,1,1\n", "not a square matrix"),
    "mtx cut short": (f"{MTX} coordinate pattern general\n3 3 2\n1 2\n", "declares 2 entries"),
    "mtx out of range": (f"{MTX} coordinate pattern general\n3 3 1\n1 4\n", "'4' on line 3"),
    "two-mode matrix under V1": (",V1,V2,V3\na,0,1,0\nb,1,0,1\n", "not a square matrix"),
    "a matrix with notes": (
        "V1,V2,V3,V4,note\n" + "0,1,0,1,hi\n1,0,1,0,\n" * 2,
        "not a square matrix",
    ),
    "METIS with a wrong neighbor": ("4 3\n2\n1 3\n2 4\n1\n", "once from each end"),
    "Pajek partition too long": ("*Partition p\n1\n2\n3\n*Network\n*Vertices 2\n", "more values"),
    "JSON adjacency alone": ('{"adjacency": [[{"id": 1}]]}', "belongs to no node"),
    "Pajek out of range": ("*Vertices 2\n*Edges\n1 3\n", "Vertex 3 on line 3"),
    "GML cut short": ("graph [\n node [ id 1 ]\n edge [ source 1", "line 3 is not closed"),
    "XML cut short": ("<graphml>\n<graph>\n<node", "damaged on line 3"),
    "XML without a target": (graphml('\n<edge source="a"/>'), "line 2 has no target"),
    "XML hyperedge": (graphml("<hyperedge/>"), "hyperedge"),
    "JSON damaged": ('{"links": [\n{"source": 1,\n}]}', "damaged on line 3"),
    "JSON of something else": ('{"name": "x"}', "no edges"),
    "a web page": ("<!DOCTYPE html>\n<html><body>Sign in, please</body></html>", "web page"),
    "DOT": ("digraph G {\n a -> b;\n}\n", "Graphviz"),
    "a pickle": (pickle.dumps(nx.path_graph(3)), "pickle"),
    "an old workbook": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), r"\.xls"),
    "a document": (zipped(**{"[Content_Types].xml": "", "word/x.xml": ""}), "not supported"),
    "two files": (zipped(edges="a,b", nodes="a"), "2 files"),
    "noise": (bytes(range(256)) * 4, "not a text file"),
    "gzip cut short": (gzip.compress(b"a,b\n" * 99)[:-9], "cut short"),
    "two encodings": ("é,ü\nñ,ö\n".encode() + b"caf\xe9,x\n", "line 3 is not valid utf-8"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals_name_the_cause(name):
    content, cause = REFUSED[name]
    with pytest.raises(InputError, match=cause):
        read(content)


def test_paths_that_are_no_files(tmp_path):
    for source, cause in ((tmp_path / "x", "no such file"), (tmp_path, "Cannot read"), (3, "path")):
        with pytest.raises(InputError, match=cause):
            read_network(source)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "José Zoë"),
        ("cp1252", "Søren Åsa"),
        ("cp1252", "João Conceição"),
        ("cp1252", "l’île cœur"),
        ("cp1252", "é ü"),
        ("cp1252", "Škoda naïve"),
        ("cp1252", "€5 ½"),
        ("cp1250", "Łódź Gdańsk Wałęsa"),
        ("cp1250", "Dvořák Šťastný Němec"),
        ("cp1254", "Işık Çağrı Şule"),
        ("mac-roman", "José Müller Muñoz"),
        ("cp850", "José Müller Muñoz"),
        ("cp1251", "Иван Мария Ольга"),
        ("koi8-r", "Иван Мария Ольга"),
        ("cp1253", "Γιώργος Μαρία Ελένη"),
        ("cp1255", "אברהם שרה מרים"),
        ("cp1256", "محمد فاطمة علي"),
        ("cp932", "田中 さくら 佐藤"),
        ("cp949", "김민준 이서연 박지훈"),
        ("gbk", "张伟 王芳 李娜 刘洋"),
    ],
)
def test_legacy_code_pages(encoding, names):
    text = "from,to\n" + "".join(f"{name},hub\n" for name in names.split())
    network = read(text.encode(encoding))
    assert set(network.ids) == {"hub", *names.split()}
    assert "set the encoding" in network.report.warnings[0]


def test_a_symmetric_matrix_read_as_directed_has_both_arcs():
    assert edges_of(read(",a,b\na,0,1\nb,1,0\n", directed=True)) == ["a>b", "b>a"]


def test_declared_nodes_without_edges_stay():
    assert read("*Vertices 3\n*Edges\n1 2\n").ids == ("1", "2", "3")
    assert read("a b\tbinds to\tc\td\ne\n", name="x.sif").ids == ("a b", "c", "d", "e")


def test_graphml_defaults_and_missing_numbers():
    keys = (
        '<key id="s" for="node" attr.name="sex"><default>F</default></key>'
        '<key id="a" for="node" attr.name="age" attr.type="double"/>'
    )
    body = (
        '<node id="a"><data key="a">NaN</data></node>'
        '<node id="b"><data key="s">M</data><data key="a">30</data></node>'
        '<edge source="a" target="b"/>'
    )
    network = read(graphml(body, keys=keys))
    assert values_of(network, "sex") == {"a": "F", "b": "M"}
    assert values_of(network, "age") == {"b": "30"}


def test_pajek_partitions_and_relations():
    text = '*Vertices 2\n*Edges :1 "work"\n1 2\n*Edges :2 "home"\n1 2\n'
    assert read_layers(upload(text)).names == ("home", "work")
    network = read(text + "*Partition sex.clu\n*Vertices 2\n7\n8\n")
    assert values_of(network, "sex") == {"1": "7", "2": "8"}


def test_a_large_matrix_under_default_names_takes_the_labels_of_its_rows():
    graph = nx.relabel_nodes(nx.path_graph(450), "p{}".format)
    frame = nx.to_pandas_adjacency(graph, dtype=int).set_axis(
        [f"V{i + 1}" for i in range(450)], axis=1
    )
    assert edges_of(read(frame.to_csv())) == edges_of(Network.from_networkx(graph))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 2\n2\n1 3\n", "cut short"),
        ("2 1\n2\n1\n1\n", "line 4 has more"),
        ("2 1\n2\n3\n", "'3' on line 3"),
        ("2 1 1\n2 5\n1\n", "lacks a weight on line 3"),
        ("a b\n", "starts with its numbers"),
    ],
)
def test_metis_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, format="metis")


def test_metis_keeps_its_weights_and_lone_nodes():
    network = read("3 1 11\n5 2 7\n6 1 7\n4\n")
    assert values_of(network, "weight") == {"1": "5", "2": "6", "3": "4"}
    assert list(network.edge_columns["weight"]) == ["7"]


def test_a_value_called_id_does_not_name_a_node():
    nodes = [{"key": key, "attributes": {"id": 7}} for key in "ab"]
    network = read(json.dumps({"nodes": nodes, "edges": [{"source": "a", "target": "b"}]}))
    assert values_of(network, "id") == {"a": "7", "b": "7"}


def igraph(*names):
    nodes = "".join(
        f'<node id="n{i}"><data key="name">{x}</data></node>' for i, x in enumerate(names)
    )
    return graphml(nodes + '<edge source="n0" target="n1"/>')


@pytest.mark.parametrize(
    ("names", "table", "sexes"),
    [
        (["Ada", "Ben"], "who,sex\nBen,M\nAda,F\nCleo,X", {"n0": "F", "n1": "M", "Cleo": "X"}),
        (["Ada", "Ben"], "id,sex\nn1,M\nn0,F", {"n0": "F", "n1": "M"}),
        ([1, 0], "id,sex\n0,M\n1,F", {"0": "F", "1": "M"}),
        ([5, 0], "id,sex\n0,M\n1,F", {"0": "M", "1": "F"}),
        ([5, 6], "name,sex\n5,F\n6,M\n1,X", {"0": "F", "1": "M", "name:1": "X"}),
    ],
)
def test_a_node_table_may_go_by_name_where_the_ids_are_positions(names, table, sexes):
    text = igraph(*names)
    network = read(
        text if "n0" in sexes else text.replace('"n0"', '"0"').replace('"n1"', '"1"'), table
    )
    assert values_of(network, "sex") == sexes


def test_a_node_table_joins_any_format():
    network = read(graphml('<edge source="a" target="b"/>'), "id,sex\na,F\nb,M\n")
    assert values_of(network, "sex") == {"a": "F", "b": "M"}


def test_networkx_in_and_out():
    graph = nx.MultiDiGraph([(10, 9, {"p": 0.5}), (10, 9, {"p": 0.1}), (9, 9), (9, "a")])
    graph.add_node((0, 1), sex="F", age=float("nan"), team=None, tags=[1, 2])
    back = Network.from_networkx(graph).to_networkx()
    assert back.is_directed()
    assert list(back.edges(data=True)) == [("9", "a", {}), ("10", "9", {"p": "0.5"})]
    assert back.nodes["(0, 1)"] == {"sex": "F", "tags": "[1, 2]"}
    assert Network.from_networkx(nx.empty_graph(2, nx.DiGraph)).directed
    with pytest.raises(InputError, match="both have the id '1'"):
        Network.from_networkx(nx.Graph([(1, "1")]))
