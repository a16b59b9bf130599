import io

import pandas as pd
from playwright.sync_api import expect

from tests.browser.driving import button, download, press, saved, settle, start, tab


def test_a_preset_shows_rows_as_they_finish_and_keeps_them_on_a_cancel(page):
    start(page, "/compare")
    press(page, "The paper's experiments")
    page.get_by_role("menuitem", name="Cover: Kronecker").click()
    expect(page.get_by_text("5 algorithms × 5 budgets × 5 runs")).to_be_visible()
    button(page, "Run").click()
    expect(page.locator(".st-key-live-curves")).to_be_visible()
    button(page, "Cancel").click()
    expect(button(page, "Finish it")).to_be_visible()
    settle(page)
    rows = pd.read_csv(io.BytesIO(download(page, "Table (CSV)")))
    assert 0 < len(rows) == len(saved(page).comparisons[0].rows) < 125

    expect(page.locator(".st-key-curves .legendtext").first).to_have_text("LP Greedy")
    expect(button(page, "Run")).to_have_count(0)  # The settings are folded.
    tab(page, "By layer")
    expect(page.locator(".st-key-groups .point").first).to_be_visible()
    tab(page, "Overlap")
    expect(page.locator(".st-key-overlap .heatmaplayer image")).to_be_visible()
    tab(page, "Side by side")
    expect(page.locator(".st-key-behind .point").first).to_be_visible()
    places = "all => all.map(({__data__: point}) => [point.data, [point.x, point.y]])"
    layouts = []
    for side in ("first", "second"):
        expect(page.locator(f".st-key-values-{side} .barlayer .point").first).to_be_attached()
        points = page.locator(f".st-key-drawing-{side} .point")
        expect(points.first).to_be_visible()
        layouts.append(dict(points.evaluate_all(places)))
    assert layouts[0] == layouts[1] and len(layouts[0]) == 64
