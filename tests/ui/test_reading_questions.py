"""The Network page asks where the reader is not sure, and one click answers."""

from msm_core import workspace
from msm_core.problems.numbers import edge_lengths, people
from tests.ui.pages import Page

EDGES = "from\tto\tkm\na\tb\t9,500\na\tb\t1,250\nb\tc\t2,400\n"
NODES = "id;n;m\na;1,125;1.000\nb;2,375;2.000\nc;0,5;4.000\n"


def loaded(edges, nodes=None):
    page = Page("network")
    page.upload("Network file", "edges.csv", edges)
    if nodes:
        page.upload("Node table", "nodes.csv", nodes)
    return page


def test_the_decimal_mark_is_asked_for_and_outlives_a_corrected_file():
    page = loaded(EDGES, NODES.replace("0,5", "1,500"))
    assert "can be 9.5 or 9500" in page.text and "--decimal" not in page.text
    page.press("Decimal comma (1.250,5)")
    assert page.control("Decimal mark").value == "comma" and not page.app.warning
    stored = workspace.dumps(page.work)
    for label, content in (("Network file", EDGES), ("Node table", NODES)):
        page = Page("network", workspace.loads(stored))
        page.upload(label, "corrected.csv", content)
        network = page.work.network
        assert edge_lengths(network, "km", []).tolist() == [1.25, 2.4]
        assert [people(network, name, [])[0] for name in "nm"] == [1.125, 1000]
        assert list(network.edge_columns) == ["km"] and not network.report.warnings


def test_a_left_out_row_can_be_kept():
    page = loaded("from,to\na,b\nb,c\n", "id,n\na,10\nb,20\nc,30\n*All*,60\n")
    assert len(page.work.network.ids) == 3
    page.press(r"Keep “\*All\*” as a node")
    assert "*All*" in page.work.network.ids
    page.set("Left-out rows that are nodes", [])
    assert len(page.work.network.ids) == 3


def test_weak_evidence_opens_the_roles_until_they_are_confirmed():
    for edges in ("line,run,here\nR1,x,1\nR1,y,2\n", "20 410 655\n40 655 701\n80 410 655\n"):
        page = loaded(edges)
        ids = page.work.network.ids
        assert page.app.subheader[0].value == "Which columns are the ends of the edges?"
        page.press("These are right")
        assert "Which columns" not in page.app.subheader[0].value
        assert page.work.network.ids == ids and not page.work.network.report.unsure_roles


def test_the_roles_stay_open_while_they_are_changed():
    page = loaded("line,run,here,next\nR1,x,1,2\nR1,y,2,3\n")
    page.set("here", "source")
    page.set("next", "target")
    page.press("These are right")
    assert page.work.network.ids == ("1", "2", "3")
