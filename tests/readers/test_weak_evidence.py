"""When the reader is not sure of the ends of the edges, it says so and names other columns."""

import pytest

from msm_core import InputError
from tests.readers.helpers import edges_of, read

HOPS = "line,run,here,next\nR1,x,1,2\nR1,y,2,3\nR2,z,3,4\n"


def test_ends_that_were_taken_by_position():
    report = read(HOPS).report
    assert report.unsure_roles and "Other candidates: 'here', 'next'" in report.warnings[0]
    settled = read(HOPS, source_column="here", target_column="next")
    assert edges_of(settled) == ["1-2", "2-3", "3-4"] and not settled.report.unsure_roles


@pytest.mark.parametrize(
    "table", ["x,y,weight\na,b,1\nb,c,2\n", "note,from,to\nhi,a,b\n", "1 2 3\n2 3 1\n"]
)
def test_no_doubt_where_there_is_no_other_choice(table):
    assert not read(table).report.unsure_roles


def test_a_node_table_that_matches_other_columns_blames_the_edges():
    with pytest.raises(InputError, match=r"'edges\.csv'.*'line' and 'run'.*matches 'here', 'next'"):
        read(HOPS, "stop,side\n1,a\n2,a\n3,b\n4,b\n")


def test_a_node_table_that_matches_few_ends():
    edges = "from,to,start_no,end_no\n1,7,1,2\n8,9,2,3\n9,7,3,4\n"
    report = read(edges, "id,side\n1,a\n2,a\n3,b\n4,b\n").report
    assert report.unsure_roles and "only 33%" in report.warnings[0]
    assert "'start_no', 'end_no'" in report.warnings[0]
