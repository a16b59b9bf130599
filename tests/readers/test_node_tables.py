"""Node tables, and the groups that they give."""

import pytest

from msm_core import InputError
from msm_core.data.values import column_numbers
from tests.readers.helpers import read, said, values_of

EDGES = "source,target\n1,2\n2,3\n"
SEX = {"1": "F", "2": "M", "3": "F"}

TABLES = {
    "ids last": "sex,person\nF,1\nM,2\nF,3\n",
    "an id column that is not the one": "id,code,sex\n91,1,F\n92,2,M\n93,3,F\n",
    "an id column that partly matches": "id,code,sex\n0,3,F\n1,1,F\n2,2,M\n",
    "R's row names match as well": '"","id","sex"\n"1",2,"M"\n"2",3,"F"\n"3",1,"F"\n',
    "R's row names and an odd name": '"","pupil","sex"\n"1",2,"M"\n"2",3,"F"\n"3",1,"F"\n',
    "R's write.table": '"id" "sex"\n"1" 2 "M"\n"2" 3 "F"\n"3" 1 "F"\n',
    "the index is the id": ",sex\n1,F\n2,M\n3,F\n",
    "the index is the id, beside names": ",name,sex\n1,Ann,F\n2,Bob,M\n3,Cy,F\n",
    "a column that refers to nodes": "boss,who,sex\n2,1,F\n3,2,M\n2,3,F\n",
    "decimal ids": "id,sex\n1.0,F\n2.0,M\n3.0,F\n",
    "titles": "Staff list,\nSpring, 2024\n\nid,sex\n1,F\n2,M\n3,F\n",
    "titles above unusual names": "Staff, all\n\nwho,sex\n1,F\n2,M\n3,F\n",
    "a title of two words": "Staff list\nwho sex\n1 F\n2 M\n3 F\n",
    "comments": "# staff\n#made today, by us\nid;sex\n1;F\n#later\n2;M\n3;F\n",
    "a header in a comment": "# index, sex\n1,F\n2,M\n3,F\n",
    "a header with a sign": "#id\tsex\n1\tF\n2\tM\n3\tF\n",
    "repeats that agree": "id,sex\n1,F\n1,f\n2,\n2,M\n3,F\n3,F\n",
    "repeats under row numbers": ",id,sex\n0,1,F\n1,1,F\n2,2,M\n3,3,F\n",
    "joined files": "id,sex\n1,F\nid,sex\n2,M\n3,F\n",
    "spare separators": "id,sex,,\n1,F,,\n,,,\n2,M,,\n3,F,,\n",
    "a code fence": "```csv\nid,sex\n1,F\n2,M\n3,F\n```\n",
    "full-width letters": "id,sex\n1,F\n2,M\n3,\uff26\n",
    "lists in a column": "id,sex,tags\n1,F,a;b\n2,M,a;c\n3,F,b;c\n",
}


@pytest.mark.parametrize("name", TABLES)
def test_joins_without_hints(name):
    network = read(EDGES, TABLES[name])
    assert network.ids == ("1", "2", "3")
    assert values_of(network, "sex") == SEX


@pytest.mark.parametrize("first", ["", "9 M\n", "9 X\n"])
def test_a_table_without_a_header_loses_no_node(first):
    network = read(EDGES, f"{first}1 F\n2 M\n3 F\n")
    assert values_of(network, "column 2") == SEX | dict([first.split()] if first else [])


def test_nodes_without_edges_stay_and_nodes_without_rows_have_no_group():
    network = read("from,to\na,b\nb,c\n", "who,sex\nzed,X\nyan,M\na,F\nb,M\n")
    assert values_of(network, "sex") == {"a": "F", "b": "M", "yan": "M", "zed": "X"}
    assert network.report.without_value == {"sex": 1}


def test_counts_may_be_typed_in_full_width_digits():
    network = read("from,to\na,b\n", "id,people\na,１２０\nb,７．５\n")
    assert column_numbers(network.column("people")).tolist() == [120, 7.5]


def test_a_column_of_ids_alone_adds_nodes():
    assert read("a x,b x\n", "name\na x\nb x\nc x\n").ids == ("a x", "b x", "c x")


def test_hashtags_are_nodes():
    network = read("#a,#b\n#b,c\n", "# tags\ntag,kind\n#a,x\n#b,y\n#z,y\nc,x\n")
    assert values_of(network, "kind") == {"#a": "x", "#b": "y", "#z": "y", "c": "x"}


def test_groups_have_one_spelling_and_a_natural_order():
    table = "id,age,team\n1,10.0,b10\n2,9.0, B2\n3,,b2\n4,9.0,B10\n5,9.0,b10\n"
    network = read(EDGES, table)
    assert list(network.column("age").categories) == ["9", "10"]
    assert list(network.column("team").categories) == ["B2", "b10"]


def test_placeholders_are_groups_until_marked_missing():
    table = "id,region\n1,NA\n2,EU\n3,na\n"
    assert values_of(read(EDGES, table), "region") == {"1": "NA", "2": "EU", "3": "NA"}
    assert "mark it as missing" in said(read(EDGES, table))
    assert values_of(read(EDGES, table, missing_values=["NA"]), "region") == {"2": "EU"}


def test_ids_that_nearly_match_are_pointed_out():
    network = read("from,to\n007,12\n", "id,sex\n7,F\n12,M\n")
    assert "'7' is not '007'" in " ".join(network.report.warnings)


def test_the_id_column_can_be_set():
    table = "old,new,sex\n1,2,M\n2,1,F\n3,3,F\n"
    assert "both match" in " ".join(read(EDGES, table).report.warnings)
    assert values_of(read(EDGES, table, id_column="new"), "sex") == SEX


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("id,sex\n1,F\n2,M\n\n1,M\n", "'1' is listed more than once.*line 2.*line 5"),
        ("id,sex\nx,F\ny,M\n", "No column of the node table matches"),
        ("id,level\nx,1\ny,2\n", "No column of the node table matches"),
        ("who,level\nx,1\ny,2\nz,1\nw,2\n", "No column of the node table matches"),
        (",id,sex\n0,x,F\n1,y,M\n2,z,M\n", "No column of the node table matches"),
        ("id,sex\n,F\n,M\n", "column 'id' has no values"),
        ("id,sex\n1,F\n,M\n", "line 3 has values but no node id"),
        ("id,place\n1,Rome\n2,Paris, Texas\n", "3 cells on line 3"),
        ("id place\n1 Rome\n2 New York\n3 Oslo\n", "3 cells on line 3"),
        ("id,sex\n", "no rows"),
        ("", "empty"),
    ],
)
def test_refusals_name_the_table_and_the_cause(table, cause):
    with pytest.raises(InputError, match=rf"'nodes\.csv'.*{cause}"):
        read(EDGES, table)
