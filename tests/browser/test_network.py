from playwright.sync_api import expect

from tests.browser.driving import (
    button,
    choose,
    fill,
    press,
    saved,
    switch,
    unfold,
    upload,
    visit,
)

EDGES = "# a comment\nfrom;to\nAda;Ben\nBen;Cleo\nCleo;Ada\nBen;Ada\nDan;Dan\nCleo;Dan\n"
NODES = "name,region\nAda,north\nBen,north\nCleo,south\nDan,south\nEve,\n"


def assert_size(page, nodes, edges):
    figures = page.locator(".st-key-figures").get_by_test_id("stMetricValue")
    expect(figures.nth(0)).to_have_text(str(nodes))
    expect(figures.nth(1)).to_have_text(str(edges))


def test_an_upload_is_reported_drawn_and_can_be_read_another_way(page):
    visit(page)
    upload(page, "Network file", "ties.csv", EDGES)
    assert_size(page, 4, 4)
    upload(page, "Node table", "people.csv", NODES)
    assert_size(page, 5, 4)
    for words in ("separator semicolon", "1 comment line", "1 self-loop", "1 repeated edge"):
        expect(page.get_by_role("listitem").filter(has_text=words)).to_be_visible()
    expect(page.locator(".legendtext")).to_have_text(["No group", "north", "south"])
    expect(page.get_by_role("tab", name="Nodes as read")).to_be_visible()

    press(page, "Next: check the groups")
    expect(page.get_by_role("heading", name="2 groups")).to_be_visible()
    press(page, "Detect communities")
    expect(page.get_by_text("The groups are in the column")).to_be_visible()
    switch(page, "Network")
    page.get_by_text("Edges have a direction").click()
    assert_size(page, 5, 5)
    unfold(page, "Correct the reading")
    choose(page, "Edges start in", "to")
    expect(page.get_by_text("Edges run from column 'to' to 'from'")).to_be_visible()
    work = saved(page)
    assert ("Dan", "Cleo") in work.network.to_networkx().edges
    assert ("Cleo", "Dan") not in work.network.to_networkx().edges
    assert (work.origin.node_file, work.colors) == ("people.csv", ("community",))


def test_a_bad_upload_keeps_the_network_and_can_be_mended(page):
    visit(page)
    upload(page, "Network file", "photo.png", b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    expect(page.get_by_role("alert").filter(has_text="Cannot read 'photo.png'")).to_be_visible()
    expect(page.get_by_role("heading", name="Two communities")).to_be_visible()

    upload(page, "Network file", "gaps.csv", "source,target\na,b\nc,\nb,d\n")
    expect(page.get_by_role("alert").filter(has_text="line 3")).to_be_visible()
    expect(page.get_by_role("heading", name="Two communities")).to_be_visible()
    press(page, "Keep those nodes and go on")
    assert_size(page, 4, 2)

    upload(page, "Node table", "others.csv", "id,group\nx,1\ny,2\n")
    expect(page.get_by_role("alert").filter(has_text="Cannot read 'others.csv'")).to_be_visible()
    assert_size(page, 4, 2)


def test_names_appear_literally(page):
    visit(page)
    upload(page, "Network file", "![a](b) $5 & *up*.csv", "source,target\n=1+1,b\nb,c\n")
    upload(page, "Node table", "n.csv", "id,**group**\n=1+1,<b>x</b>\nb,![a](b)\nc,![a](b)\n")
    expect(page.get_by_role("heading", name="![a](b) $5 & *up*.csv")).to_be_visible()
    expect(page.get_by_text("Colored by **group**")).to_be_visible()
    expect(page.locator(".legendtext")).to_have_text(["![a](b)", "<b>x</b>"])
    switch(page, "Colors")
    expect(page.get_by_text("The smallest is “<b>x</b>”")).to_be_visible()
    expect(page.locator(".st-key-sizes .ytick")).to_have_text(["![a](b)", "<b>x</b>"])


def test_a_sample_loads_and_can_be_undone(page):
    visit(page)
    upload(page, "Network file", "ties.csv", EDGES)
    assert_size(page, 4, 4)
    press(page, "Samples")
    page.locator(".st-key-sample-karate-club button").click()
    assert_size(page, 34, 78)
    expect(button(page, "Find fair seeds")).to_be_visible()
    press(page, "Undo")
    assert_size(page, 4, 4)


def test_every_generator_makes_a_network_and_limits_hold(page):
    visit(page)
    press(page, "Generate")
    fill(page, "Nodes", 60)
    for model, nodes in (
        ("Minority and homophily", 60),
        ("Stochastic block model", 300),
        ("Stochastic Kronecker", 256),
        ("Barabási–Albert", 60),
        ("Erdős–Rényi", 60),
    ):
        choose(page, "Model", model)
        press(page, "Generate network")
        expect(page.get_by_role("heading", name=f"{model}, seed 0")).to_be_visible()
        expect(page.get_by_test_id("stMetricValue").first).to_have_text(str(nodes))
    fill(page, "Nodes", 1_000_000)
    press(page, "Generate network")
    expect(page.get_by_role("alert")).to_contain_text("the limit is 20,000,000")
    expect(page.get_by_test_id("stMetricValue").first).to_have_text("60")
