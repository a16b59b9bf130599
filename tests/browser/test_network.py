import json

from playwright.sync_api import expect

from msm_core.readers import samples
from tests.browser import driving as do
from tests.browser.driving import (
    choose,
    switch,
    upload,
    visit,
)


def test_what_was_set_for_a_file_is_not_applied_to_the_next(page):
    visit(page)
    upload(page, "Network file", "first.csv", "source,target\na,b\nb,c\n")
    page.get_by_text("Edges have a direction").click()
    expect(page.get_by_text("Directed: as you set it.")).to_be_visible()
    choose(page, "target", "Source")
    expect(page.get_by_text("Edges run from column 'target' to 'source'")).to_be_visible()
    upload(page, "Network file", "second.csv", "source,target\nx,y\ny,z\n")
    expect(page.get_by_role("heading", name="second.csv")).to_be_visible()
    upload(page, "Node table", "nodes.csv", "id,side\nx,l\ny,l\nz,r\n")
    expect(page.locator(".legendtext")).to_have_text(["l", "r"])
    expect(page.get_by_text("Undirected: the file does not say otherwise.")).to_be_visible()
    expect(page.get_by_text("Edges run from column 'source' to 'target'")).to_be_visible()
    expect(page.get_by_role("switch", name="Edges have a direction")).not_to_be_checked()


def test_an_outreach_plan_keeps_its_limits_through_a_corrected_file(page):
    edges, nodes = (path.read_text("utf-8") for path in samples.files("villages"))
    visit(page)
    upload(page, "Network file", "edges.csv", edges)
    upload(page, "Node table", "nodes.csv", nodes)
    switch(page, "Influence")
    do.fill(page, "Budget", 10)
    with do.popover(page, "Advanced"):
        do.fill(page, "Gap to stop at, in percent", 50)
    with do.popover(page, "Limits"):
        do.add(page, "Only nodes with certain values in", "leader")
        do.add(page, "Allowed values of “leader”", "yes")
        do.add(page, "Quotas by", "village")
        do.fill(page, "At least for each “village”", 1)
        do.fill(page, "Barred nodes: paste ids", "0")

    visit(page)
    upload(page, "Network file", "edges.csv", edges.replace("0,3\n", "", 1))
    expect(page.get_by_text("Loaded edges.csv with nodes.csv. Your settings")).to_be_visible()
    switch(page, "Influence")
    do.run(page)
    do.tab(page, "Export")
    result = json.loads(do.download(page, "Result (JSON)"))
    assert result["eligible"] == {"leader": ["yes"]} and result["quotas"] == {"village": [1, None]}
    assert result["barred"] == ["0"] and len(result["selected"]) == 10
    assert len(do.saved(page).runs[0].data.sources) == len(samples.load("villages").sources) - 1


def test_names_appear_literally(page):
    visit(page)
    upload(page, "Network file", "![a](b) $5 & *up*.csv", "source,target\n=1+1,b\nb,c\n")
    upload(page, "Node table", "n.csv", "id,**group**\n=1+1,<b>x</b>\nb,![a](b)\nc,![a](b)\n")
    expect(page.get_by_role("heading", name="![a](b) $5 & *up*.csv")).to_be_visible()
    expect(page.get_by_text("Groups by **group**")).to_be_visible()
    expect(page.locator(".legendtext")).to_have_text(["![a](b)", "<b>x</b>"])
    switch(page, "Colors")
    expect(page.get_by_text("The smallest is “<b>x</b>”")).to_be_visible()
    expect(page.locator(".st-key-sizes .ytick")).to_have_text(["![a](b)", "<b>x</b>"])
