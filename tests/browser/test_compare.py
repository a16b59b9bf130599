import io

import pandas as pd
from playwright.sync_api import expect

import msm_core as msm
from msm_core.readers import samples
from tests.browser.driving import button, download, fill, press, saved, settle, tab, visit


def test_a_comparison_is_charted_and_downloads_the_librarys_values(page):
    visit(page, "/compare")
    fill(page, "Budgets", "2, 4")
    fill(page, "Runs", 2)
    button(page, "Run").click()
    expect(button(page, "Table (CSV)")).to_be_visible()
    settle(page)
    expect(page.locator(".st-key-curves .legendtext")).to_have_count(5)
    rows = pd.read_csv(io.BytesIO(download(page, "Table (CSV)")))
    assert len(rows) == 5 * 2 * 2
    problem = msm.FairCentrality(samples.load(samples.DEFAULT), "group", "70")
    for row in rows.itertuples():
        result = msm.solve(problem, row.budget, row.algorithm, row.run - 1)
        assert abs(row.objective - result.objective) < 1e-9

    expect(page.locator(".st-key-groups .point").first).to_be_visible()
    tab(page, "Overlap")
    expect(page.locator(".st-key-overlap .heatmaplayer image")).to_be_visible()
    tab(page, "Two selections")
    expect(page.locator(".st-key-drawing .legend")).to_contain_text("LP Greedy")
    fill(page, "Budgets", "two")
    expect(page.get_by_text("Settings have changed since")).to_be_visible()


def test_a_preset_shows_rows_as_they_finish_and_keeps_them_on_a_cancel(page):
    visit(page, "/compare")
    press(page, "The paper's experiments")
    page.get_by_role("menuitem", name="Cover: Kronecker").click()
    expect(page.get_by_text("5 algorithms × 5 budgets × 5 runs")).to_be_visible()
    button(page, "Run").click()
    expect(page.locator(".st-key-live-curves")).to_be_visible()
    button(page, "Cancel").click()
    expect(button(page, "Finish it")).to_be_visible()
    assert 0 < len(saved(page).comparisons[0].rows) < 125
