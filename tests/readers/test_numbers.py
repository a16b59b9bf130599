"""The decimal mark of a file, and numbers that arrive typed."""

import csv
import io
import json
import random
from decimal import Decimal

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import sparse

import msm_core as msm
from msm_core.data import coordinates
from msm_core.data.writers import write_network
from msm_core.problems.numbers import edge_lengths, people
from tests.readers.helpers import ods, read, said, workbook

IDS = "abcdefghij"


def rows_of(column, **others):
    """A path whose edges, in the order of the network, have these lengths."""
    cells = zip(IDS, IDS[1:], column, *others.values(), strict=False)
    return [["from", "to", "km", *others], *map(list, cells)]


def text(rows, separator=","):
    csv.writer(file := io.StringIO(), delimiter=separator).writerows(rows)
    return file.getvalue()


def lengths(network, column="km"):
    return edge_lengths(network, column, []).tolist()


@pytest.mark.parametrize(
    ("separator", "column", "others", "wanted"),
    [
        (",", ["2.125", "7.375", "300"], {}, [2.125, 7.375, 300]),
        (",", ["15,300", "3100", "450"], {}, [15300, 3100, 450]),
        (",", ["1,250", "2,400"], {}, [1250, 2400]),
        ("\t", ["1,250.5", "2,400"], {}, [1250.5, 2400]),
        ("\t", ["1 200", "3100"], {}, [1200, 3100]),
        ("\t", ["1\u202f200", "2,400"], {}, [1200, 2.4]),
        ("\t", ["1.234.567", "2.400"], {}, [1234567, 2400]),
        ("\t", ["1,23,456", "2,400"], {}, [123456, 2400]),
        ("\t", ["1'200.5", "0.125", "2.400"], {}, [1200.5, 0.125, 2.4]),
        ("\t", ["2,125", "7,375"], {"lat": ["48,1", "48,2"]}, [2.125, 7.375]),
        ("\t", ["2,125", "7,375"], {"lat": ["48.1", "48.2"]}, [2125, 7375]),
        (";", ["210,204", "180,412"], {}, [210.204, 180.412]),
        (";", ["1.200", "800"], {}, [1200, 800]),
        (" ", ["2.125", "7.375"], {}, [2.125, 7.375]),
    ],
)
def test_the_file_settles_its_mark(separator, column, others, wanted):
    assert lengths(read(text(rows_of(column, **others), separator))) == wanted


@pytest.mark.parametrize(
    ("separator", "column", "others"),
    [
        ("\t", ["1.250", "2.400"], {}),
        (";", ["1.250", "2.400"], {}),
        (",", ["1.250", "800"], {}),
        (";", ["1.250", "800"], {"lat": ["48.1", "48.2"]}),
        (",", ["1.250", "2.125"], {"share": ["0,5", "0,7"]}),
        (",", ["1.250", "2,5", "0.5"], {}),
    ],
)
def test_a_column_with_two_readings_is_refused_until_the_mark_is_set(separator, column, others):
    content = text(rows_of(column, **others), separator)
    network = read(content)
    assert "can be 1.25 or 1250" in network.report.warnings[0]
    with pytest.raises(
        msm.InputError, match=r"'km' has '1.250', which can be 1.25 or 1250.*--decimal"
    ):
        msm.FairCentrality(network, length="km")
    assert lengths(read(content, decimal="point"))[0] == 1.25
    assert lengths(read(content, decimal=","))[0] == 1250


def test_the_report_says_what_was_decided():
    report = said(read(text(rows_of(["2,125", "7,375"], lat=["48,1", "48,2"]), ";")))
    assert "decimal comma," in report and "'2,125' is read as 2.125, since other columns" in report
    with pytest.raises(msm.InputError, match="'point' or 'comma', not 'dot'"):
        read("a,b", decimal="dot")


# The decimal mark, the sign between thousands, and the separators of a country's files.
STYLES = {
    "American": (".", ",", ",\t"),
    "German": (",", ".", ";\t"),
    "French": (",", "\u202f", ";\t"),
    "Swiss": (".", "’", ";,"),
    "plain": (".", "", ",;\t|"),
    "plain with commas": (",", "", ";\t"),
}


def random_column(rng, mark, sign):
    """Counts or measures, with a fixed number of decimals or with as few as each needs."""
    places, digits, padded = (
        rng.choice([0, 0, 1, 2, 3, 3, 4]),
        rng.randint(2, 7),
        rng.random() < 0.5,
    )
    numbers = [Decimal(rng.randrange(10 ** (digits + places))).scaleb(-places) for _ in range(8)]
    texts = [f"{each if padded else each.normalize():,f}" for each in numbers]
    spelling = str.maketrans({",": sign, ".": mark})
    return [float(each) for each in numbers], [each.translate(spelling) for each in texts]


@pytest.mark.parametrize("style", STYLES)
def test_no_national_style_is_misread(style):
    rng, (mark, sign, separators), refused = random.Random(style), STYLES[style], 0
    for _ in range(25):
        (numbers, column), (counts, other) = (random_column(rng, mark, sign) for _ in range(2))
        separator = rng.choice(separators)
        edges = text(rows_of(column), separator)
        nodes = text([["id", "n", "m"], *zip(IDS, other, column, strict=False)], separator)
        for options in ({}, {"decimal": mark}):
            network = read(edges, nodes, **options)
            try:
                assert lengths(network) == numbers, edges
                assert people(network, "n", []).tolist() == [*counts, 0], nodes
                break
            except msm.InputError as error:
                assert not options and "which can be" in str(error)
                refused += 1
    assert refused <= 5


def test_round_thousands_are_not_taken_for_whole_numbers_with_decimals():
    edges = "from,to\na,b\n"
    assert people(read(edges, 'id,n\na,"1,000"\nb,"2,000"\n'), "n", []).tolist() == [1000, 2000]
    assert list(read(edges, "id,n\na,1.000\nb,2.000\n").column("n")) == ["1", "2"]


def test_chances_and_degrees_have_one_possible_reading():
    network = read(
        "from\tto\tp\na\tb\t1.000\n", "id\tlat\tlon\na\t48,100\t11,500\nb\t48,200\t11,600"
    )
    assert network.probabilities("p").tolist() == [1]
    assert coordinates.degrees(network).tolist() == [[11.5, 48.1], [11.6, 48.2]]


def frame(column):
    return pd.DataFrame(
        {"from": list(IDS[: len(column)]), "to": list(IDS[1 : len(column) + 1]), "km": column}
    )


def graph(column):
    return nx.DiGraph([(a, b, {"km": km}) for a, b, km in rows_of(column)[1:]])


def node_link(column):
    return json.dumps(
        {"edges": [{"source": a, "target": b, "km": km} for a, b, km in rows_of(column)[1:]]}
    )


TYPED = {
    "data frame": lambda column, **options: msm.read_network(frame(column), **options),
    "xlsx": lambda column, **options: read(workbook(Edges=rows_of(column)), **options),
    "ods": lambda column, **options: read(ods(Edges=rows_of(column)), **options),
    "JSON": lambda column, **options: read(node_link(column), **options),
    "GML": lambda column, **options: read("\n".join(nx.generate_gml(graph(column))), **options),
}


@pytest.mark.parametrize("source", TYPED)
def test_typed_numbers_are_never_guessed_at(source):
    column = [2.125, 7.375, 300, "1.200"]
    assert lengths(TYPED[source](column, decimal="comma")) == [2.125, 7.375, 300, 1200]
    assert lengths(TYPED[source](column[:3], decimal="comma")) == column[:3]
    with pytest.raises(msm.InputError, match=r"'1.200', which can be"):
        lengths(TYPED[source]([0.5, 800, "1.200"]))


def test_typed_numbers_of_networkx_and_of_added_columns():
    numbers = [2.125, 7.375, 300]
    network = msm.Network.from_networkx(graph(numbers))
    assert lengths(network) == numbers == lengths(read(write_network(network, "graphml")))
    assert lengths(read("\n".join(nx.generate_edgelist(graph(numbers))))) == numbers
    for column in ([*numbers, 0], dict(zip(IDS, numbers, strict=False))):
        assert people(network.with_column("n", column), "n", []).tolist() == [*numbers, 0]


@pytest.mark.parametrize("kind", ["float32", "Float32", "float16"])
def test_single_precision_gives_the_decimal_that_was_meant(kind):
    network = msm.read_network(frame(pd.Series([0.1, 0.2], dtype=kind)))
    assert lengths(network) == [0.1, 0.2]
    problem = msm.FairCentrality(network, target="a", length="km", link_length=0, within=0.1)
    assert msm.score(problem, []).objective == pytest.approx(2 / 3)


def test_single_precision_in_matrices_and_added_columns():
    matrix = np.array([[0, 0.1], [np.inf, 0]], np.float32)
    for network in map(msm.read_network, (matrix, sparse.csr_array(matrix))):
        assert lengths(network, "weight") == [0.1]
    assert people(network.with_column("n", matrix[0]), "n", []).tolist() == [0, 0.1]


def test_a_format_with_leading_zeros_rounds_nothing_and_escapes_are_decoded():
    book = openpyxl.Workbook()
    for row in [
        ["from", "to", "km"],
        ["Jos_x00E9_", "_xD83D__xDE00_", 7.5],
        ["José", "_x005F_x0041_", 7],
    ]:
        book.active.append(row)
        book.active.cell(book.active.max_row, 3).number_format = "00"
    book.save(file := io.BytesIO())
    network = read(file.getvalue())
    assert set(network.ids) == {"José", "😀", "_x0041_"} and sorted(lengths(network)) == [7, 7.5]


def test_a_matrix_follows_the_same_rule():
    rows = [
        ["", "a", "b", "c"],
        ["a", 0, "1,250", 0],
        ["b", "1,250", 0, "2,400"],
        ["c", 0, "2,400", 0],
    ]
    assert lengths(read(text(rows)), "weight") == [1250, 2400]
    assert lengths(read(text(rows, ";")), "weight") == [1.25, 2.4]
    with pytest.raises(msm.InputError, match=r"can be 1\.25 or 1250"):
        lengths(read(text(rows, "\t")), "weight")


@pytest.mark.parametrize("format", ["graphml", "gexf"])
def test_an_exported_network_has_the_same_numbers(format):
    network = read(text(rows_of(["1.200", "800"]), ";"))
    assert lengths(read(write_network(network, format))) == [1200, 800]
    unsettled = read(text(rows_of(["1.200", "800"]), "\t"))
    with pytest.raises(msm.InputError, match="which can be"):
        lengths(read(write_network(unsettled, format)))
