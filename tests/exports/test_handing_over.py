"""What an analyst hands on: names, people, their own columns, and the account of a run."""

import io
import json
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from python_calamine import CalamineWorkbook

import msm_core as msm
from msm_core.analysis.findings import findings
from msm_core.analysis.record import Origin, RunRecord
from msm_core.exports import account, sentences, tables
from msm_core.exports.workbook import workbook
from msm_core.problems.spec import ProblemSpec
from msm_core.runtime.progress import Control
from tests.exports.test_exports import rows

# With probability 1 a seed reaches its component: 007 reaches two of the north's three and one
# node in no group, and 5 all of the south.
EDGES = "source,target\n007,2\n2,3\n5,6\n"
NODES = "id,name,side,phone\n007,=Ann,north,0031\n2,Bo,north,\n3,Cy,,\n4,Di,north,\n"
NODES += "5,Bo,south,+1_x0041_\n6,Ed,south,\n8,Flo,,\n"
NETWORK = msm.read_network(io.BytesIO(EDGES.encode()), io.BytesIO(NODES.encode()))


@pytest.fixture(scope="module")
def run():
    spec = ProblemSpec("influence", color=("side",), probability=1.0, samples=2)
    problem = spec.build(NETWORK)
    result = msm.solve(problem, 2, "exact", forced=["007"], barred=["6"])
    made = RunRecord(id="1", label="", spec=spec, result=result, data=NETWORK)
    return replace(made, findings=findings(problem, made, Control()))


def test_the_picks_carry_names_what_each_does_and_the_users_columns(run):
    assert rows(tables.picks_csv(run)) == [
        ["pick", "id", "name", "side", "forced", "mainly reaches", "fewer reached without it",
         "worst-off without it", "degree", "worst-off with picks so far", "phone"],
        ["1", "007", "'=Ann", "north", "yes", "north", "3.0", "0.0", "1", "0.0", "0031"],
        ["2", "5", "Bo (5)", "south", "no", "south", "2.0", "0.0", "1", "0.6667", "'+1_x0041_"],
    ]  # fmt: skip
    assert b"0.6666666666666666" in tables.result_json(run)


def test_the_values_count_people_also_among_those_in_no_group(run):
    table = tables.values_table(run).set_index("group")
    assert table["members"].to_dict() == {"north": 3, "south": 2, "(no side)": 2}
    assert table["members reached"].tolist() == [2, 2, 1]
    assert table["best-connected"].round(3).tolist() == [0.667, 0, 0.5]
    assert sentences.headline(run).endswith("worst-off group: about 2 of 3 in “north”.")


def test_a_workbook_keeps_text_as_text_and_shows_shares_in_percent(run):
    odd = replace(run, data=NETWORK.with_column("=note", ["a\x1bb"] * 7))
    content = workbook(odd)
    head, *picks = (
        CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    )
    first, second = (dict(zip(head, each, strict=True)) for each in picks)
    assert [first[name] for name in ("id", "name", "phone")] == ["007", "=Ann", "0031"]
    assert (second["phone"], second["=note"]) == ("+1_x0041_", "a\x1bb")
    book = load_workbook(io.BytesIO(content))
    assert book.sheetnames == ["Picks", "Groups", "About"]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n"}
    assert (book["Groups"]["C2"].value, book["Groups"]["C2"].number_format) == (0.6667, "0.0%")


def test_a_workbook_explains_its_columns(run):
    book = load_workbook(io.BytesIO(workbook(run)))
    heads = {cell.value for sheet in ("Picks", "Groups") for cell in book[sheet][1]}
    said = dict(book["About"].values)
    assert "this pick and all before it" in said["Column “worst-off with picks so far”"]
    explained = {topic[8:-1] for topic in said if topic.startswith("Column “")}
    assert {"worst-off without it", "best-connected"} <= explained <= heads


def test_geojson_keeps_the_released_name_of_the_cumulative_value(run):
    placed = NETWORK.with_column("lat", ["1"] * 7).with_column("lon", ["2"] * 7)
    features = json.loads(tables.picks_geojson(replace(run, data=placed)))["features"]
    for name in ("worst-off value", "worst-off with picks so far"):
        assert [each["properties"][name] for each in features] == [0, 0.6667]


def test_the_account_gives_the_question_the_limits_and_the_assumptions(run):
    said = {heading: " ".join(lines) for heading, lines in account.sections(run).items()}
    assert "the worst-off of 2 groups by “side”" in said["The question"]
    assert (
        "best-connected nodes, the worst-off group rises from 0.0% to 66.7%" in said["The answer"]
    )
    assert "among the 2 nodes with no “side”: 50.0%, or about 1 of 2" in said["The answer"]
    assert "that keep to the forced and barred nodes" in said["How sure this is"]
    assert "Had to be picked: “=Ann”. Could not be picked: “Ed”." in said["Limits that applied"]
    assert "7 nodes and 3 edges. Each edge works both ways" in said["Assumptions"]
    assert "Probability 1." in said["Assumptions"]


def test_a_target_goes_by_its_name_unless_ids_are_chosen():
    spec = ProblemSpec("centrality", target="4")
    result = msm.score(spec.build(NETWORK), ["2"])
    named = RunRecord(id="1", label="", spec=spec, result=result, data=NETWORK)
    assert "to “Di”" in sentences.headline(named) and "target “Di”" in sentences.settings(named)
    assert tables.picks_table(named)["new edge to"].tolist() == ["Di"]
    assert "to “4”" in sentences.headline(replace(named, origin=Origin(name_column="")))
