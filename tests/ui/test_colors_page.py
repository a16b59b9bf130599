import dataclasses

import pandas as pd

from msm_core.data import colorings, generators
from msm_core.readers import samples
from tests.ui.pages import Page, own_work

TOOL = "Make or change groups"


def groups(page):
    return page.chart("sizes")["layout"]["yaxis"]["ticktext"]


def sizes(page):
    return {
        name: colorings.group_sizes(page.work.network.column(name)) for name in page.work.colors
    }


def test_a_network_without_groups_gets_some():
    blocks = generators.block_model([30, 20], 0.6, 0.01)
    page = Page("colors", own_work(dataclasses.replace(blocks, node_columns={})))
    assert "Until then, all nodes count as one group." in page.text
    page.press("Detect communities")
    assert "The groups are in the column" in page.text
    assert groups(page) == ["community 1", "community 2"]
    assert page.chart("sizes")["data"][0]["text"] == ["30 (60.0%)", "20 (40.0%)"]

    page.set(TOOL, "Random")
    page.set("Groups and shares", "day\nnight 10")
    page.press("Assign at random")
    assert "Write a name and then a share" in page.app.error[0].value
    page.set("Groups and shares", "day shift: 90 %\nnight 10")
    page.press("Assign at random")
    assert groups(page) == ["day shift", "night"]
    assert sizes(page) == {"random group": {"day shift": 45, "night": 5}}
    page.press("Undo")
    assert groups(page) == ["community 1", "community 2"]


def test_columns_overlap_intersect_merge_and_bin():
    county = samples.load("county")
    page = Page("colors", own_work(county, ("region",)))
    page.set("Groups come from", ["region", "gender"])
    assert page.headline == "6 overlapping groups"

    page.set(TOOL, "Intersect")
    page.press("Intersect the columns")
    assert page.headline == "8 groups"
    page.set(TOOL, "Merge groups")
    page.set("Groups smaller than", 40)
    page.press("Merge them")
    assert page.headline == "5 groups"
    assert sizes(page)["region & gender"]["other"] == 50 + 30

    page.set(TOOL, "Ranges")
    page.set("Ranges of", "My own")
    page.set("A new range starts at", "30, 65")
    page.press("Cut into ranges")
    assert page.headline == "3 groups"
    ages = pd.Series(county.column("age")).astype(int)
    expected = [(ages < 30).sum(), ages.between(30, 64).sum(), (ages >= 65).sum()]
    assert list(sizes(page)["age range"].values()) == expected


def test_missing_values_leave_the_files_column_alone():
    network = generators.erdos_renyi(300, 0.01).with_column("zip", map(str, range(300)))
    network = network.with_column("side", ["left", "right", "NA", None] * 75)
    page = Page("colors", own_work(network, ("side",)))
    page.set("Groups come from", ["side", "zip"])
    assert "the limit is 256" in page.app.error[0].value
    assert page.control("Groups come from").value == ["side"]

    page.set(TOOL, "Missing values")
    page.set("Values that mean no group", ["NA"])
    page.set("Make a group of the 150 nodes without a value", True)
    page.press("Apply")
    assert groups(page) == ["left", "right", "unknown"]
    assert list(page.work.network.column("side (edited)")[1:4]) == ["right", "unknown", "unknown"]
    assert list(page.work.network.column("side")[:3]) == ["left", "right", "NA"]

    page.set(TOOL, "Merge groups")
    page.set("And also these", ["left", "right"])
    page.press("Merge them")
    assert page.work.colors == page.work.origin.made_columns == ("side (edited)",)
