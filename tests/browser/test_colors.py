import dataclasses

import pandas as pd
from playwright.sync_api import expect

from msm_core.network import colorings, generators
from msm_core.readers import samples
from tests.browser.driving import choose, fill, press, saved, settle, start_with


def assert_groups(page, names):
    expect(page.locator(".st-key-sizes .ytick")).to_have_text(names)
    settle(page)


def add(page, label, option):
    choose(page, label, option)
    page.keyboard.press("Escape")


def saved_sizes(page):
    work = saved(page)
    return {name: colorings.group_sizes(work.network.column(name)) for name in work.colors}


def test_a_network_without_groups_gets_some(page):
    blocks = generators.block_model([30, 20], 0.6, 0.01)
    start_with(page, "/colors", dataclasses.replace(blocks, node_columns={}))
    expect(page.get_by_role("status").filter(has_text="No groups yet")).to_be_visible()
    press(page, "Detect communities")
    assert_groups(page, ["community 1", "community 2"])
    expect(page.locator(".st-key-sizes .bartext")).to_have_text(["30 (60.0%)", "20 (40.0%)"])

    press(page, "Random")
    fill(page, "Groups and shares", "day\nnight 10")
    press(page, "Assign at random")
    expect(page.get_by_role("alert")).to_contain_text("Write a name and then a share")
    fill(page, "Groups and shares", "day shift: 90 %\nnight 10")
    press(page, "Assign at random")
    assert_groups(page, ["day shift", "night"])
    assert saved_sizes(page) == {"random group": {"day shift": 45, "night": 5}}
    press(page, "Undo")
    assert_groups(page, ["community 1", "community 2"])


def test_columns_overlap_intersect_merge_and_bin(page):
    county = samples.load("county")
    start_with(page, "/colors", county, ("region",))
    add(page, "Groups come from", "gender")
    expect(page.get_by_role("heading", name="6 overlapping groups")).to_be_visible()

    press(page, "Intersect")
    press(page, "Intersect the columns")
    expect(page.get_by_role("heading", name="8 groups")).to_be_visible()
    press(page, "Merge groups")
    fill(page, "Groups smaller than", 40)
    press(page, "Merge them")
    expect(page.get_by_role("heading", name="5 groups")).to_be_visible()
    assert saved_sizes(page)["region & gender"]["other"] == 50 + 30

    press(page, "Ranges")
    press(page, "My own")
    fill(page, "A new range starts at", "30, 65")
    press(page, "Cut into ranges")
    expect(page.get_by_role("heading", name="3 groups")).to_be_visible()
    ages = pd.Series(county.column("age")).astype(int)
    expected = [(ages < 30).sum(), ages.between(30, 64).sum(), (ages >= 65).sum()]
    assert list(saved_sizes(page)["age range"].values()) == expected


def test_missing_values_and_edits_leave_the_files_column_alone(page):
    network = generators.erdos_renyi(300, 0.01).with_column("zip", map(str, range(300)))
    start_with(
        page, "/colors", network.with_column("side", ["left", "right", "NA", None] * 75), ("side",)
    )
    add(page, "Groups come from", "zip")
    expect(page.get_by_role("alert").filter(has_text="the limit is 256")).to_be_visible()

    press(page, "Missing values")
    add(page, "Values that mean no group", "NA")
    page.get_by_text("Make a group of the 150 nodes without a value").click()
    settle(page)
    press(page, "Apply")
    assert_groups(page, ["left", "right", "unknown"])

    press(page, "Edit a table")
    grid = page.get_by_test_id("stDataFrame")
    width = grid.bounding_box()["width"]
    grid.click(position={"x": 0.8 * width, "y": 50})
    page.keyboard.press("Enter")
    cell = page.locator(".gdg-input")
    cell.fill("middle")
    cell.press("Enter")
    settle(page)
    press(page, "Apply the edits")
    assert_groups(page, ["left", "right", "unknown", "middle"])
    work = saved(page)
    assert work.colors == work.origin.made_columns == ("side (edited)",)
    assert list(work.network.column("side (edited)")[:4]) == [
        "middle",
        "right",
        "unknown",
        "unknown",
    ]
    assert list(work.network.column("side")[:3]) == ["left", "right", "NA"]
