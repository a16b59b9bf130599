"""Workbooks of each kind: their sheets, their cells and the limits on them."""

import datetime
import gzip
import io
from pathlib import Path

import openpyxl
import pytest

from msm_core import InputError
from msm_core.readers.workbooks import xls_ods
from tests.readers.helpers import edges_of, ods, read, said, values_of, workbook

NUMBERS = ["1-2", "2-3"]
# A hidden sheet "Old" of other edges, then "Ties" with a title and a margin, then "People".
XLS = Path(__file__).with_name("ties.xls").read_bytes()
PEOPLE = [["who", "sex"], [1, "F"], [2, "M"], [3, "F"]]
TIES = [["Survey"], [], [None, "Vertex 1", "Vertex 2"], [None, 1, 2.0], [None, "2", 3]]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Edges": TIES, "Nodes": PEOPLE},
        {"Read me": [["About"], ["Ask us"]], "Sheet1": PEOPLE, "Empty": [], "Sheet2": TIES},
        {"Sheet1": [[1, 2], [2, 3]], "Sheet2": PEOPLE},
        {"Sheet1": PEOPLE, "Sheet2": [[1, 2], [2, 3]]},
        {"People": PEOPLE, "Grid": [[None, 1, 2, 3], [1, 0, 1], [2, 1, 0, 1], [3, None, 1]]},
    ],
)
@pytest.mark.parametrize("save", [workbook, ods])
def test_workbooks_find_their_sheets(sheets, save):
    network = read(save(**sheets))
    assert edges_of(network) == NUMBERS
    assert values_of(network, "sex") == {"1": "F", "2": "M", "3": "F"}


def test_other_sheets_are_named_and_can_be_chosen():
    book = workbook(Old=[["from", "to"], [1, 9]], New=TIES)
    assert "not read: 'New'" in said(read(book))
    assert edges_of(read(book, sheet="new")) == NUMBERS
    assert len(read("1,2\n", workbook(Edges=TIES, Staff=PEOPLE)).ids) == 3
    with pytest.raises(InputError, match="no sheet 'x'"):
        read(book, sheet="x")


def test_cells_read_as_they_show():
    rows = [["from", "to", "day"], [7, 'a\t"b"', datetime.date(2024, 3, 1)]]
    book = openpyxl.load_workbook(io.BytesIO(workbook(Edges=rows)))
    book.active["A2"].number_format = "000"
    book.save(file := io.BytesIO())
    network = read(file.getvalue())
    assert network.ids == ("007", 'a\t"b"')
    assert list(network.edge_columns["day"]) == ["2024-03-01"]


@pytest.mark.parametrize("save", [workbook, ods])
def test_workbook_refusals_give_the_row(save):
    with pytest.raises(InputError, match="line 4 has no target"):
        read(save(Edges=[["from", "to", "note"], [1, 2, "x\ny"], [], [3]]))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_an_xls_workbook(pack):
    network = read(pack(XLS), name="download")
    assert edges_of(network) == ["1-2", "2-Zoë"]
    assert values_of(network, "sex") == {"1": "F", "2": "M", "Zoë": "F"}
    assert {name: list(column) for name, column in network.edge_columns.items()} == {
        "p": ["0.07", "1"],
        "since": ["2024-03-01", "2024-03-02 09:30:00"],
        "kin": ["TRUE", "FALSE"],
    }
    assert "xls file, sheet 'Ties'" in said(network)
    assert network.report.edge_file.sheets == ["Ties", "People", "Old"]


def test_any_workbook_is_a_node_table():
    assert values_of(read("1,2\n", ods(Staff=PEOPLE)), "sex") == {"1": "F", "2": "M", "3": "F"}
    assert values_of(read("1,2\n", XLS), "sex") == {"1": "F", "2": "M", "Zoë": "F"}


@pytest.mark.parametrize("data", [XLS[:1500], ods(Edges="<table:table-row><")], ids=["xls", "ods"])
def test_a_damaged_workbook_is_refused(data):
    with pytest.raises(InputError, match="damaged"):
        read(data)


@pytest.mark.parametrize(("rows", "columns"), [(5_000, 16_000), (1_000_000, 16_000)])
def test_a_tiny_file_with_a_huge_sheet_is_refused(rows, columns):
    cell = f'table:number-columns-repeated="{columns}" office:value-type="float" office:value="1"'
    row = f'table:number-rows-repeated="{rows}"'
    data = ods(Edges=f"<table:table-row {row}><table:table-cell {cell}/></table:table-row>")
    assert len(data) < 1000
    with pytest.raises(InputError, match=r"too large.* 300 MB"):
        read(data)


def test_a_workbook_that_takes_too_long_is_refused(monkeypatch):
    monkeypatch.setattr(xls_ods, "_MOST_SECONDS", 0)
    with pytest.raises(InputError, match="0 seconds"):
        read(XLS)
