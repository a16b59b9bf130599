from playwright.sync_api import expect

from msm_core.data import generators
from tests.browser.driving import press, saved, start_with


def test_an_edit_in_the_table_leaves_the_files_column_alone(page):
    network = generators.erdos_renyi(8, 0.5).with_column("side", ["left", "right", "NA", None] * 2)
    start_with(page, "/colors", network, ("side",))
    press(page, "Edit a table")
    grid = page.get_by_test_id("stDataFrame")
    width = grid.bounding_box()["width"]
    grid.click(position={"x": 0.8 * width, "y": 50})
    page.keyboard.press("Enter")
    cell = page.locator(".gdg-input")
    cell.fill("middle")
    cell.press("Enter")
    expect(grid.locator("td").filter(has_text="middle")).to_be_attached()
    page.wait_for_timeout(300)  # The editor hands an edit to its form 150 ms later, with no sign.
    press(page, "Apply the edits")
    expect(page.locator(".st-key-sizes .ytick")).to_have_text(["NA", "left", "right", "middle"])
    expect(page.locator(".st-key-sizes .bartext").first).to_have_text("2 (25.0%)")
    work = saved(page)
    assert work.colors == work.origin.made_columns == ("side (edited)",)
    assert list(work.network.column("side (edited)")[:3]) == ["middle", "right", "NA"]
    assert list(work.network.column("side")[:3]) == ["left", "right", "NA"]
