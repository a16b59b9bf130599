"""A random network, written in every shape and with any habits of saving, reads back the same."""

from random import Random

import networkx as nx
import pandas as pd
import pytest

from msm_core import Network, read_network
from tests.readers.helpers import exactly, read
from tests.readers.savings import saved
from tests.readers.shapes import TABLES, TEXTS, bare, contacts, matrix, qualtrics, random_graph

ROUNDS = 25


def expected(graph):
    return exactly(Network.from_networkx(graph))


@pytest.mark.parametrize("write", TABLES)
def test_a_table_reads_back(write):
    for seed in range(ROUNDS):
        rows, graph = write(random := Random(seed))
        # A matrix has no place for a column of row numbers, nor a table without a header.
        plain = write in (matrix, contacts, qualtrics)
        data = saved(rows, random, numbered=not plain)
        assert exactly(read(data)) == expected(graph), (seed, data)


@pytest.mark.parametrize("write", [each for each in TABLES if each not in (contacts, qualtrics)])
def test_a_data_frame_reads_back(write):
    for seed in range(5):
        (header, *rows), graph = write(Random(seed))
        assert exactly(read_network(pd.DataFrame(rows, columns=header))) == expected(graph), seed


@pytest.mark.parametrize("write", TEXTS)
def test_a_format_reads_back(write):
    for seed in range(ROUNDS):
        text, graph = write(random := Random(seed))
        data = text.replace("\n", random.choice(["\n", "\r\n"])).encode(
            random.choice(["utf-8", "utf-16"])
        )
        assert exactly(read(data, name="download")) == expected(graph), (seed, text)


@pytest.mark.parametrize("convert", [nx.to_numpy_array, nx.to_scipy_sparse_array])
def test_a_matrix_object_reads_back(convert):
    for seed in range(ROUNDS):
        graph = bare(random_graph(Random(seed), directed=seed % 2, ids=int))
        assert exactly(read_network(convert(graph, sorted(graph)))) == expected(graph)
