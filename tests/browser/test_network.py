from playwright.sync_api import expect

from tests.browser.driving import (
    choose,
    start,
    switch,
    upload,
)


def test_what_was_set_for_a_file_is_not_applied_to_the_next(page):
    start(page)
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


def test_names_appear_literally(page):
    start(page)
    upload(page, "Network file", "![a](b) $5 & *up*.csv", "source,target\n=1+1,b\nb,c\n")
    upload(page, "Node table", "n.csv", "id,**group**\n=1+1,<b>x</b>\nb,![a](b)\nc,![a](b)\n")
    expect(page.get_by_role("heading", name="![a](b) $5 & *up*.csv")).to_be_visible()
    expect(page.get_by_text("Groups by **group**")).to_be_visible()
    expect(page.locator(".legendtext")).to_have_text(["![a](b)", "<b>x</b>"])
    switch(page, "Colors")
    expect(page.get_by_text("The smallest is “<b>x</b>”")).to_be_visible()
    expect(page.locator(".st-key-sizes .ytick")).to_have_text(["![a](b)", "<b>x</b>"])
