"""Seeded properties: resaving changes nothing, writing keeps all, and damage is only refused."""

import io
import json
import zipfile
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

from msm_core import InputError, Network, read_layers
from msm_core.data.writers import write_network
from msm_core.readers import ReadReport
from msm_core.readers.files import unpacking
from msm_core.workspace.documents import typed
from tests.readers.helpers import exactly, read, upload, workbook
from tests.readers.savings import edge_rows, node_rows, random_graph, saved
from tests.readers.shapes import TABLES, TEXTS

ROUNDS = 150


def written(write, graph):
    write(graph, file := io.BytesIO())
    return file.getvalue()


WRITERS = {
    "our GraphML": lambda graph: write_network(Network.from_networkx(graph), "graphml"),
    "our GEXF": lambda graph: write_network(Network.from_networkx(graph), "gexf"),
    "GraphML": lambda graph: written(nx.write_graphml_xml, graph),
    "GEXF": lambda graph: written(nx.write_gexf, graph),
    "GML": lambda graph: written(nx.write_gml, _ascii_keys(graph)),
    "JSON": lambda graph: json.dumps(nx.node_link_data(graph, edges="links"), indent=1).encode(),
}


def _ascii_keys(graph):
    for values in graph.nodes.values():
        values.pop("région", None)
    return graph


def assert_same(network, graph):
    """Against the NetworkX graph that the file was made from."""
    back = network.to_networkx()
    assert back.is_directed() == graph.is_directed()
    assert dict(back.nodes(data=True)) == dict(graph.nodes(data=True))
    assert back.number_of_edges() == graph.number_of_edges()
    for a, b, p in zip(network.sources, network.targets, network.probabilities("p"), strict=True):
        assert float(graph.edges[network.ids[a], network.ids[b]]["p"]) == p
    assert exactly(network) == exactly(Network.from_networkx(graph))


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_any_way_of_saving_two_tables_gives_the_same_network(seed):
    random = Random(seed)
    graph = random_graph(random, directed=random.random() < 0.3)
    files = saved(edge_rows(graph, random), random), saved(node_rows(graph, random), random)
    assert_same(read(*files), graph)


@pytest.mark.parametrize("name", WRITERS)
def test_writing_then_reading_keeps_a_network(name):
    for seed in range(20):
        graph = random_graph(Random(seed), directed=seed % 2)
        assert_same(read(WRITERS[name](graph), name="download"), graph)


@pytest.mark.parametrize("format", ["graphml", "gexf"])
def test_networkx_reads_what_we_write(format):
    graph = nx.DiGraph([("<b>&\"x'", "a\nb", {"p": "5%"})])
    graph.add_node("=1+1", **{"a<b": "]]>", "rank": "3"})
    data = write_network(Network.from_networkx(graph), format)
    back = getattr(nx, f"read_{format}")(io.BytesIO(data))
    assert set(back) == set(graph)
    assert [(a, b, p) for a, b, p in back.edges(data="p")] == list(graph.edges(data="p"))
    assert (back.nodes["=1+1"]["a<b"], back.nodes["=1+1"]["rank"]) == ("]]>", 3)


@pytest.mark.parametrize("seed", range(30))
def test_formats_without_columns_keep_the_edges(seed):
    graph = random_graph(Random(seed), directed=seed % 2)
    graph = nx.convert_node_labels_to_integers(graph, 1) if seed % 3 else graph
    bare = type(graph)(graph.edges)
    adjacency = nx.to_pandas_adjacency(bare, dtype=int if seed % 4 else float)
    files = [adjacency.to_csv(sep=",;\t"[seed % 3])]
    if seed % 3:
        files += [written(nx.write_pajek, bare)]
        if not list(nx.isolates(graph)):
            scipy.io.mmwrite(file := io.BytesIO(), nx.to_scipy_sparse_array(graph, sorted(graph)))
            files += [file.getvalue()]
    for data in files:
        assert exactly(read(data)) == exactly(Network.from_networkx(bare))


def test_cells_agree_with_pandas():
    random = Random(0)
    texts = ["".join(random.choices('ab ,;"\n#é', k=random.randint(0, 6))) for _ in range(300)]
    frame = pd.DataFrame({"source": 0, "target": np.arange(1, 301), "note": texts})
    notes = read(frame.to_csv(index=False)).edge_columns["note"]
    assert [note if isinstance(note, str) else "" for note in notes] == [t.strip() for t in texts]


@pytest.mark.parametrize("size", [7, 64])
def test_chunk_borders_leave_no_trace(size, monkeypatch):
    monkeypatch.setattr(unpacking, "CHUNK_BYTES", size)
    for seed, name in enumerate(WRITERS):
        graph = random_graph(Random(seed))
        assert_same(read(WRITERS[name](graph).replace(b"\n", b"\r\n")), graph)
    text = 'from,to,note\r\né,b,"one\r\n""two""\r\nthree"\r\n' * 5 + "c,,\r\n"
    with pytest.raises(InputError, match="line 21 has no target"):
        read(text.encode("utf-16"))


def samples(random):
    graph = random_graph(random)
    yield from (write(graph) for write in WRITERS.values())
    graph = random_graph(random)
    yield from (saved(edge_rows(graph, random), random) for _ in range(4))
    yield workbook(Edges=edge_rows(graph, random), Nodes=node_rows(graph, random))
    yield nx.to_pandas_adjacency(graph).to_csv().encode()
    yield written(nx.write_pajek, graph)
    yield written(nx.write_edgelist, nx.convert_node_labels_to_integers(graph))
    yield b"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5\n3 1 1\n"
    yield b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n"
    yield b"*Vertices 3 1\n*Matrix\n1 1\n*Partition x\n*Vertices 3\n1\n2\n2\n"
    yield b"% bip\n% 3 2 2\n3 2\n1 1 4\n1 2 5\n#2 1\n"
    yield from (saved(write(random)[0], random) for write in TABLES)
    yield from (write(random)[0].encode() for write in TEXTS)
    yield b"a pp b c\nd\nb pd c\n"
    yield b"from,to,from_sex,to_sex,layer\n#a,b,F,M,x\nb,c,M,F,y\n"


def mangled(data, random):
    if data.startswith(b"PK") and b"xl/" in data and random.random() < 0.8:
        return _with_a_mangled_part(data, random)
    data = bytearray(data)
    for _ in range(random.choice([1, 1, 2, 5])):
        at = random.randrange(len(data) + 1)
        other = random.randrange(len(data) + 1)
        piece = random.choice(
            [
                b"",
                random.randbytes(1),
                bytes([random.choice(b'"\n\r\t ,;#%[]{}<>/*-.019')]),
                data[other : other + random.randint(1, 40)],
            ]
        )
        data[at : at + random.choice([0, 1, 1, 3, 20, len(data)])] = piece
    return bytes(data)


def _with_a_mangled_part(data, random):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w") as new,
    ):
        victim = random.choice([name for name in old.namelist() if name.startswith("xl/")])
        for name in old.namelist():
            new.writestr(
                name, mangled(old.read(name), random) if name == victim else old.read(name)
            )
    return file.getvalue()


def assert_sound(network):
    assert len(set(network.ids)) == len(network.ids)
    assert all(node and node == node.strip(" \t\n") for node in network.ids)
    assert len(network.sources) == network.to_networkx().number_of_edges() > 0
    assert not np.any(network.sources == network.targets)
    assert min(network.sources.min(), network.targets.min()) >= 0
    stored = json.loads(json.dumps(network.report.to_dict()))
    assert typed(stored, ReadReport, "report").lines() == network.report.lines()


@pytest.mark.parametrize("seed", range(8))
def test_mangled_bytes_give_a_network_or_an_input_error(seed):
    random = Random(seed)
    graph = random_graph(random)
    edges, nodes = saved(edge_rows(graph, random), random), saved(node_rows(graph, random), random)
    tries = [(mangled(data, random), None) for data in samples(random) for _ in range(5)]
    tries += [(edges, mangled(nodes, random)) for _ in range(20)]
    refused = 0
    for files in tries:
        try:
            assert_sound(read(*files, keep_incomplete=random.random() < 0.3))
            if b"layer" in files[0]:
                assert read_layers(upload(files[0])).names
        except InputError:
            refused += 1
    assert 0 < refused < len(tries)
