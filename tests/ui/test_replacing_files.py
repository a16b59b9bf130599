"""A corrected file keeps the other file and every choice that fits; the rest is listed."""

import io
import shlex
from copy import deepcopy

import openpyxl
import pytest

import msm_core as msm
from msm_core import workspace
from msm_core.data.fingerprints import graph_key
from msm_core.exports import commands
from msm_core.exports.workbook import workbook
from msm_ui.figures.report import html_report
from msm_ui.session import carry_over
from tests.ui.pages import Page, plain

EDGES = "source,target,min\na,b,1\nb,c,2\nc,d,3\nd,e,1\ne,f,2\nf,a,3\na,d,4\n"
NODES = (
    "id,group,faith,village,leader,size\n"
    "a,x,p,Ash,yes,2\nb,x,q,Ash,yes,1\nc,y,p,Elm,yes,3\nd,y,q,Elm,no,1\ne,x,p,Oak,yes,2\n"
    "f,y,q,Oak,yes,4\n"
)
LESS_A_ROW = EDGES.replace("a,d,4\n", "")
LIMITS = {"eligible": {"leader": ["yes"]}, "quotas": {"village": [1, 1]}}
CHOICES = {f"influence.{name}": value for name, value in LIMITS.items()} | {
    "influence.barred": ["b", "f"],
    "influence.budget": 3,
    "influence.weight": "column:size",
    "centrality.target": "f",
    "centrality.more_targets": ["c"],
    "centrality.length": "column:min",
    "centrality.within": 3.0,
    "centrality.quotas": {"village": {"Ash": [1, None], "Oak": [None, 1]}},
}


def planned(edges=EDGES, nodes=NODES):
    page = Page("network")
    page.upload("Network file", "edges.csv", edges)
    page.upload("Node table", "nodes.csv", nodes)
    page.work.colors = ("faith",)
    page.work.settings |= deepcopy(CHOICES)
    for route in ("influence", "centrality", "network"):
        page.switch(route)
    return page


def choices(page):
    """As they stand once the pages have been drawn."""
    for route in ("influence", "centrality", "network"):
        page.switch(route)
    return {name: page.work.settings.get(name) for name in CHOICES}


def lost(page):
    lines = (line for each in page.app.warning for line in plain(each.value).splitlines())
    return [line[2:] for line in lines if line.startswith("- ")]


def reopened(page, route="network"):
    return Page(route, workspace.loads(workspace.dumps(page.work)))


@pytest.mark.parametrize("between", ["nothing", "reload", "save and open"])
def test_either_corrected_file_keeps_the_other_and_all_choices(between):
    page = planned()
    page.set("Edges have a direction", True)
    page.work.set_column("mine", "mmmnnn")
    for label, content in (
        ("Network file", LESS_A_ROW),
        ("Node table", NODES + "g,x,p,Oak,no,1\n"),
    ):
        if between == "reload":
            page.reload()
        elif between == "save and open":
            page = reopened(page)
        page.upload(label, "corrected " + label, content)
    read = msm.read_network(*(io.BytesIO(t.encode()) for t in (LESS_A_ROW, content)), True)
    graph, expected = (each.to_networkx() for each in (page.work.network, read))
    assert graph.is_directed() and list(graph.edges(data=True)) == list(expected.edges(data=True))
    for node, made in zip("abcdef", "mmmnnn", strict=True):
        expected.nodes[node]["mine"] = made
    assert dict(graph.nodes) == dict(expected.nodes)
    assert lost(page) == ["“mine”, made here: no value for 1 new node"]
    assert choices(page) == CHOICES and page.work.colors == ("faith",)

    page.switch("influence")
    page.run()
    [run] = page.work.runs
    assert run.result.selected and set(run.result.selected) == {"a", "c", "e"}
    # No file on the visitor's disk is known to hold what a workspace stood in for.
    assert shlex.split(commands.command(run))[1] == ("rerun" if "open" in between else "solve")


def test_what_no_longer_fits_is_listed_and_one_undo_brings_all_back():
    page = planned()
    network = page.work.network
    page.upload("Network file", "fixed.csv", "source,target\na,b\nb,c\nc,d\nd,e\n")
    page.upload("Node table", "few.csv", "id,group,village\na,x,Ash\nb,x,Ash\nc,y,Elm\n")
    assert sorted(lost(page)) == [
        "Allowed values of “leader” (on Influence)",
        "Barred nodes: “f” (on Influence)",
        "Groups by “faith”. They are now by “group”",
        "Length of an edge: “min” (on Centrality)",
        "People at a node: “size” (on Influence)",
        "Quotas by “village”: “Oak” (on Centrality)",
        "Reach: 3 (on Centrality)",
        "Target: “f” (on Centrality)",
    ]
    now = choices(page)
    assert now["influence.barred"] == ["b"] and now["influence.quotas"] == LIMITS["quotas"]
    assert now["centrality.target"] == "c"
    assert now["centrality.quotas"] == {"village": {"Ash": [1, None]}}

    page.work.settings["influence.seed"] = 7
    page.reload()
    page.press("Undo")
    assert page.work.network is network and page.work.colors == ("faith",)
    assert choices(page) == CHOICES and page.work.settings["influence.seed"] == 7
    page.set("Edges have a direction", True)  # It reads the earlier files again.
    assert page.work.origin.node_file == "nodes.csv" and len(page.work.network.sources) == 7


def test_a_table_that_is_removed_before_the_next_is_uploaded_loses_nothing():
    page = planned()
    page.work.set_column("mine", "mmmnnn")
    page.press("Remove")
    assert "Quotas by “village” (on Centrality and Influence)" in lost(page)
    page.upload("Node table", "nodes.csv", NODES.replace("d,y,q", "d,y,p"))
    assert lost(page) == ["“mine”, made here: not updated for the changes in “faith”"]
    assert choices(page) == CHOICES and page.work.colors == ("faith",)


def test_a_sample_takes_no_choices_from_a_file_and_undo_brings_them_back():
    page = planned()
    page.set("Source", "Samples")
    page.app.button(key="sample-villages").click()
    page.draw()
    assert "Quotas by “village” (on Centrality and Influence)" in lost(page)
    assert not choices(page)["influence.quotas"]
    page.press("Undo")
    assert choices(page) == CHOICES


def test_a_refused_file_changes_nothing_and_can_be_taken_back():
    page = planned()
    page.set("Edges have a direction", True)
    page.upload("Network file", "photo.png", b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    page.press("Go back to what was loaded")
    page.upload("Node table", "nodes.csv", NODES)
    assert not page.app.error and page.work.network.directed and choices(page) == CHOICES


def test_corrections_to_the_reading_stay_while_they_fit():
    page = Page("network")
    page.upload("Network file", "ties.csv", "source,target,z\na,b,c\nb,c,d\n")
    page.set("z", "target")
    page.set("Edges have a direction", True)
    page.upload("Network file", "ties.csv", "source,target,z\na,b,d\nb,c,d\n")
    assert list(page.work.network.to_networkx().edges) == [("a", "d"), ("b", "d")]
    page.upload("Network file", "ties.csv", "from,to\na,b\n")
    assert page.work.network.directed and lost(page) == ["How the earlier file was read: roles"]


def test_an_encoding_is_not_forced_on_a_file_that_was_saved_again_as_utf8():
    page, edges = Page("network"), "source,target\nZoë,b\nb,c\n"
    page.upload("Network file", "ties.csv", edges.encode("mac-roman"))
    page.set("Encoding", "mac-roman")
    for encoding in ("mac-roman", "utf-8"):
        page.upload("Network file", "ties.csv", edges.encode(encoding))
        assert "Zoë" in page.work.network.ids


def test_a_sheet_of_nodes_is_not_looked_for_in_a_file_that_has_none():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, table in (("Ties", EDGES), ("Other", "id,k\na,1\nb,1\n"), ("People", NODES)):
        sheet = book.create_sheet(name)
        for line in table.splitlines():
            sheet.append(line.split(","))
    book.save(file)
    page = Page("network")
    page.upload("Network file", "all.xlsx", file.getvalue())
    [box for box in page.app.selectbox if box.label == "Sheet"][1].set_value("Other")
    page.draw()
    page.upload("Network file", "all.xlsx", file.getvalue())
    assert list(page.work.network.node_columns) == ["k"]
    page.upload("Network file", "edges.csv", EDGES)
    assert page.work.network.report.options.to_dict() == {}


def test_the_default_target_of_a_run_does_not_move_with_the_edges():
    page = Page("network")
    page.upload("Network file", "edges.csv", EDGES)
    page.switch("centrality")
    page.run()
    [target] = page.work.runs[0].targets
    page.switch("network")
    page.upload("Network file", "edges.csv", LESS_A_ROW)
    assert page.work.network.median_degree_node() != target
    page.switch("centrality")
    assert page.control("Target").value == target and not page.app.subheader
    page.set("Length of a new edge", 0)
    assert page.control("Open site").value == ""


def test_a_limit_that_goes_with_a_remade_column_is_listed_too():
    page = planned()
    page.work.set_column("community", "mmmnnn")
    page.work.settings["influence.eligible"] = {"community": ["m"]}
    page.switch("colors")
    page.press("Detect communities")
    assert lost(page) == [
        "Allowed values of “community”: “m”, so that limit is gone (on Influence)"
    ]
    page.press("Undo")
    assert page.work.settings["influence.eligible"] == {"community": ["m"]}


def test_a_stored_workspace_does_not_apply_the_choices_of_a_network_that_it_replaced():
    work = planned().work
    work.settings |= {"influence.graph": "another", "centrality.graph": graph_key(work.network)}
    carry_over.drop_stale(work)
    assert CHOICES.keys() - work.settings.keys() == {
        f"influence.{name}" for name in ("barred", "eligible", "quotas", "weight")
    }


def test_corrected_layers_keep_the_choices_that_fit():
    page, layers = Page("cover"), "source,target,layer\na,b,rail\nb,c,road\n"
    page.set("Source", "Upload")
    page.upload("Edge list", "layers.csv", layers + "c,d,road\n")
    page.set("Barred nodes", ["b", "d"])
    page.reload()
    page.upload("Edge list", "layers.csv", layers)
    assert page.control("Barred nodes").value == ["b"]
    assert lost(page) == ["Barred nodes: “d” (on Cover)"]
    page.press("Undo")
    assert page.control("Barred nodes").value == ["b", "d"] and len(page.work.layers.ids) == 4


def test_a_networks_name_stays_text_and_outlives_a_corrected_file():
    page, name = planned(), "=1+1 <b>*May*</b>"
    page.switch("centrality")
    page.run()
    page.switch("network")
    page.set("Name of this network", name)
    page.upload("Network file", "edges.csv", LESS_A_ROW)
    page = reopened(page)
    assert page.headline == name and "\\*May\\*" in page.app.subheader[0].value
    [run] = page.work.runs
    assert "=1+1 &lt;b&gt;*May*" in html_report(run) and "edges.csv" in commands.command(run)
    book = openpyxl.load_workbook(io.BytesIO(workbook(run)))
    cells = [cell for sheet in book for row in sheet for cell in row if name in str(cell.value)]
    assert cells and all(cell.data_type == "s" for cell in cells)


def compared(page):
    page.switch("compare")
    for label, value in {"Algorithms": ["saturate", "degree"], "Budgets": "3", "Runs": 1}.items():
        page.set(label, value)
    return page.run()


@pytest.mark.parametrize(
    ("label", "content"),
    [("Network file", LESS_A_ROW), ("Node table", NODES.replace("d,y,q", "d,y,p"))],
    ids=["edges", "groups"],
)
def test_compare_does_not_give_the_verdict_on_earlier_data(no_processes, label, content):
    page = planned()
    verdict = compared(page)
    page.switch("network")
    page.upload(label, "edges.csv" if label == "Network file" else "nodes.csv", content)
    page.switch("compare")
    assert verdict not in page.text and "Nothing has been compared on this data yet" in page.text
    page.set("Comparison shown", page.work.comparisons[0].id)
    assert page.headline == verdict
    assert "made on earlier data: “edges.csv”, with 6 nodes and 7 edges" in page.text


def test_compare_starts_from_the_limits_of_the_problems_page_and_says_so(no_processes):
    page = planned()
    page.switch("compare")
    page.set("Problem", "influence")
    assert "lp-greedy" not in page.control("Algorithms").value  # It cannot keep to quotas.
    assert page.control("Budgets").value == "3"
    compared(page)
    assert LIMITS.items() <= page.work.comparisons[0].settings["plan"].items()
    assert "Limits as on the Influence page: only picks whose “leader” is “yes”" in page.text
    assert "does not use the barred nodes of the Influence page" in page.text
    page.set("At most for each “village”", 2)
    assert "The limits differ from those of the Influence page" in page.text
    assert page.work.settings["influence.quotas"] == LIMITS["quotas"]
    page.press("Use the limits of the Influence page")
    assert page.control("At most for each “village”").value == "1"
