"""Totals, labels and footnotes, and the ids of census tables."""

import pytest

from msm_core import InputError
from tests.readers.helpers import edges_of, read, values_of

EDGES = "source,target\n11,12\n12,13\n13,14\n"
HEADER, ROWS = (
    "id,young,old,income\n",
    ["11,10,5,40\n", "12,40,5,35\n", "13,30,25,52\n", "14,20,50,47\n"],
)
TABLE = HEADER + "".join(ROWS)
NODES = ("11", "12", "13", "14")

LEFT_OUT = {
    "a total": (TABLE + "Total,100,85,44\n", ["Total"]),
    "a total of any name, first": (HEADER + "10,100,85,44\n" + "".join(ROWS), ["10"]),
    "a total without an id": (TABLE + ",100,85,\n", []),
    "a rounded total": ('id,n\n11,"1,200"\n12,800\n13,"2,500"\n14,500\nAll,"5,005"\n', ["All"]),
    "subtotals above their parts": (
        HEADER
        + "".join(
            ["State,100,85,44\n", "East,50,10,37\n", *ROWS[:2], "West,50,75,50\n", *ROWS[2:]]
        ),
        ["State", "East", "West"],
    ),
    "subtotals below their parts": (
        HEADER + "".join([*ROWS[:2], "East,50,10,37\n", *ROWS[2:], "West,50,75,50\n"]),
        ["East", "West"],
    ),
    "labels": (HEADER + "Area,Under 18,65 and over,Median\n" + "".join(ROWS), ["Area"]),
    "labels above text": (
        "id,sex\nPupil code,Sex of the pupil\n11,F\n12,M\n13,F\n14,M\n",
        ["Pupil code"],
    ),
    "HXL tags": (
        HEADER + "#adm2+code,#population+children,#population+elderly,\n" + "".join(ROWS),
        [],
    ),
    "a footnote": (TABLE + "\nCounts are rounded\n", ["Counts are rounded"]),
    "a footnote among codes": (TABLE + "Provisional figures,,,\n", ["Provisional figures"]),
    "labels and units": (
        HEADER + "Area,Young,Old,Pay\n,people,people,EUR\n" + "".join(ROWS),
        ["Area"],
    ),
    "a source": (TABLE + "Source: Census, 2021\n", ["Source: Census"]),
    "a sentence with many commas": (TABLE + "\nWe thank A, B, C, D, and E.\n", ["We thank A"]),
}


@pytest.mark.parametrize("name", LEFT_OUT)
def test_rows_that_are_no_nodes_are_left_out_and_named(name):
    table, ids = LEFT_OUT[name]
    network = read(EDGES, table)
    assert (network.ids, network.report.left_out) == (NODES, ids)
    assert all(repr(each) in " ".join(network.report.warnings) for each in ids)


def test_a_total_counts_the_nodes_without_edges_too_and_can_be_kept():
    table = TABLE + "15,7,3,30\nCounty,107,88,44\n"
    assert read(EDGES, table).ids == (*NODES, "15")
    kept = read(EDGES, table, keep_rows="County")
    assert values_of(kept, "young")["County"] == "107" and not kept.report.warnings
    assert "Total" in read(EDGES + "14,Total\n", TABLE + "Total,100,85,44\n").ids


@pytest.mark.parametrize(
    "table",
    [
        "id,leader\n11,0\n12,1\n13,0\n14,0\n15,1\n",
        "id,ward\n11,1\n12,1\n13,2\n14,2\n15,6\n",
        TABLE + "\n15\n",
        TABLE + "Our Lady of the Lake Hospital,3,4,50\n",
        HEADER + "Depot,NA,NA,NA\n" + "".join(ROWS),
        "id,role\nadmin,staff\n11,a\n12,a\n13,b\n14,b\n",
    ],
)
def test_a_node_without_edges_stays(table):
    assert len(read(EDGES, table).ids) == 5


@pytest.mark.parametrize(
    "table",
    [
        "from,to,km\na,b,1\nb,c,2\nTotal,,3\n",
        "from,to,km\nb,a;c,1\nb,a,2\nTotal,,3\n",
        "road,from,to,km\nx,a,b,1\ny,b,c,2\nTotal,0,0,3\n",
        "from,to,km\na,b,1\nb,c,2\n\nSource: Roads office, 2021\n",
        "from,to,km\nFirst stop,Next stop,Length\na,b,1\nb,c,2\n",
    ],
)
def test_such_rows_among_edges(table):
    network = read(table)
    assert (network.ids, edges_of(network)) == (("a", "b", "c"), ["a-b", "b-c"])


def test_a_row_that_outweighs_all_nodes_stays_with_a_warning():
    network = read(EDGES, TABLE + "State,9000,4000,45\n")
    assert "State" in network.ids and "If it is a total" in network.report.warnings[0]


def test_respondents_and_edges_that_only_look_odd_stay():
    assert "ada" in read("name,age,friends\nada,refused,\nben,30,ada;cy\ncy,31,dov\ndov,9,cy\n").ids
    assert len(read("from,to\nAcme,Bolt\nBolt,Core\nDyn Inc.,Eon Ltd.\n").ids) == 5


def test_hashtags_under_a_header_are_no_hxl_tags():
    assert edges_of(read("from,to\n#rain,#sun\n#sun,ann\n")) == ["#rain-#sun", "#sun-ann"]


def test_the_census_bureaus_prefix_and_its_semicolons():
    rows = "".join(f'"1400000US{node}","Tract {node}; Alder; West","{node}0"\n' for node in NODES)
    network = read(EDGES, '"GEO_ID","NAME","B01"\n' + rows)
    assert values_of(network, "B01") == {node: f"{node}0" for node in NODES}


@pytest.mark.parametrize("column", ["variable", "village"])
def test_ids_that_repeat_are_refused_with_the_column_that_tells_them_apart(column):
    rows = "".join(f"{node},{kind},{node}{kind}\n" for kind in "12" for node in NODES)
    with pytest.raises(InputError, match=rf"'nodes\.csv'.*ids repeat, and column '{column}' tells"):
        read(EDGES, f"tract,{column},estimate\n{rows}")
