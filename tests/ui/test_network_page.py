from tests.ui.pages import Page, plain

EDGES = "# a comment\nfrom;to\nAda;Ben\nBen;Cleo\nCleo;Ada\nBen;Ada\nDan;Dan\nCleo;Dan\n"
NODES = "name,region\nAda,north\nBen,north\nCleo,south\nDan,south\nEve,\n"


def size(page):
    return tuple(int(each.value) for each in page.app.metric[:2])


def error(page):
    return plain(page.app.error[0].value)


def test_an_upload_is_reported_drawn_and_can_be_read_another_way():
    page = Page("network")
    page.upload("Network file", "ties.csv", EDGES)
    assert size(page) == (4, 4)
    page.upload("Node table", "people.csv", NODES)
    assert size(page) == (5, 4)
    for words in ("separator semicolon", "1 comment line", "1 self-loop", "1 repeated edge"):
        assert words in page.text
    legend = [trace["name"] for trace in page.chart("drawing")["data"] if trace["showlegend"]]
    assert legend == ["No group", "north", "south"]
    assert "Nodes as read" in [tab.label for tab in page.app.tabs]

    page.press("Find fair seeds")
    assert page.control("Groups").value == ["region"] and not page.work.runs
    page.switch("colors")
    assert page.headline == "2 groups"
    page.press("Detect communities")
    page.switch("network")
    page.set("Edges have a direction", True)
    assert size(page) == (5, 5)
    page.set("to", "source")
    assert "Edges run from column 'to' to 'from'" in page.text
    edges = page.work.network.to_networkx().edges
    assert ("Dan", "Cleo") in edges and ("Cleo", "Dan") not in edges
    assert (page.work.origin.node_file, page.work.colors) == ("people.csv", ("community",))
    page.press("Reset the roles")
    assert "Edges run from column 'from' to 'to'" in page.text


def test_a_file_that_may_be_directed_is_read_so_with_one_click():
    page = Page("network")
    page.upload("Network file", "ties.csv", EDGES)
    assert "may be directed" in plain(page.app.info[0].value)
    page.press("Read it as directed")
    assert size(page) == (4, 5) and "may be directed" not in page.text


def test_one_survey_gives_the_groups_and_its_roles_can_be_changed():
    page = Page("network")
    survey = "id,sex,friend1,friend2,desk\n1,F,2,3,4\n2,M,1,,4\n3,F,,,4\n4,M,3,,1\n"
    page.upload("Network file", "class.csv", survey)
    roles = [page.control(name).value for name in ("id", "sex", "friend1", "friend2", "desk")]
    assert roles == ["source", "node", "nominee", "nominee", "node"]
    assert size(page) == (4, 4) and page.work.colors == ("sex",)
    page.set("desk", "nominee")
    assert size(page) == (4, 8)
    page.set("friend2", "skip")
    assert size(page) == (4, 7) and page.work.colors == ("sex",)
    page.set("desk", "target")
    assert "Edges run from column 'id' to 'desk'." in page.text and size(page) == (4, 3)
    page.set("First row is a header", False)
    assert "Reset the roles" not in page.buttons()


def test_a_wide_table_shows_its_columns_in_parts():
    page = Page("network")
    names = ",".join(f"note {i}" for i in range(3, 26))
    page.upload("Network file", "wide.csv", f"from,to,{names}\na,b{',c' * 23}\n")
    page.set("Columns", 20)
    page.set("note 25", "target")
    assert page.work.network.ids == ("a", "c")


def test_a_node_table_given_as_the_network_is_named_and_its_id_column_can_be_changed():
    page = Page("network")
    page.upload("Network file", "people.csv", NODES)
    assert "looks like a node table" in error(page)
    page.upload("Network file", "ties.csv", "from,to\n1,2\n")
    page.upload("Node table", "people.csv", "old,new,side\n1,2,l\n2,1,r\n")
    page.set("new", "id")
    assert list(page.work.network.column("side")) == ["r", "l"]


def test_a_bad_upload_keeps_the_network_and_can_be_mended():
    page = Page("network")
    page.upload("Network file", "photo.png", b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    assert "Cannot read 'photo.png'" in error(page) and page.headline == "Two communities"

    page.upload("Network file", "gaps.csv", "source,target\na,b\nc,\nb,d\n")
    assert "line 3" in error(page) and page.headline == "Two communities"
    page.press("Keep those nodes and go on")
    assert size(page) == (4, 2)

    page.upload("Node table", "others.csv", "id,group\nx,1\ny,2\n")
    assert "Cannot read 'others.csv'" in error(page) and size(page) == (4, 2)


def test_a_sample_loads_and_can_be_undone():
    page = Page("network")
    page.upload("Network file", "ties.csv", EDGES)
    page.set("Source", "Samples")
    page.app.button(key="sample-karate-club").click()
    page.draw()
    assert size(page) == (34, 78) and "Find fair seeds" in page.buttons()
    page.press("Undo")
    assert size(page) == (4, 4)


def test_every_generator_makes_a_network_and_limits_hold():
    page = Page("network")
    page.set("Source", "Generate")
    page.set("Nodes", 60)
    for model, nodes in (
        ("Minority and homophily", 60),
        ("Stochastic block model", 300),
        ("Stochastic Kronecker", 256),
        ("Barabási–Albert", 60),
        ("Erdős–Rényi", 60),
    ):
        page.set("Model", model)
        page.press("Generate network")
        assert (page.headline, page.metrics["Nodes"]) == (f"{model}, seed 0", str(nodes))
    page.set("Nodes", 1_000_000)
    page.press("Generate network")
    assert "the limit is 20,000,000" in error(page) and page.metrics["Nodes"] == "60"
