"""Never stuck, nothing lost: deep links, cancel, reload, the workspace file, many tabs."""

import re

from playwright.sync_api import expect

import msm_core as msm
from msm_core import workspace
from msm_core.data import generators
from tests.browser.driving import (
    assert_fields,
    assert_listed,
    await_run,
    button,
    choose,
    fill,
    forget,
    held_up,
    open_workspace,
    popover,
    press,
    run,
    save_workspace,
    saved,
    start,
    start_with,
    switch,
    tab,
    upload,
    visit,
)


def test_a_deep_link_opens_on_a_fresh_server(first_visit):
    """tests/ui/test_routes.py holds every other page's script to the same."""
    heading, navigation, complaints = first_visit
    assert (heading, complaints) == ("Compare", []) and "Fair picks" in navigation


def test_a_run_survives_a_page_switch_and_can_be_cancelled_on_a_slow_line(page):
    start(page, "/cover")
    with popover(page, "Advanced"):
        choose(page, "Algorithm", "Udwani MWU")
        fill(page, "Rounds", 100_000)
    button(page, "Run").click()
    expect(page.locator(".st-key-progress")).to_contain_text("of 100000")
    switch(page, "Network")
    expect(page.get_by_text("Cover is running")).to_be_visible()
    switch(page, "Cover")
    with held_up(page, polls=5):
        button(page, "Cancel").click()
    expect(page.get_by_text("The run was cancelled.")).to_be_visible()
    expect(button(page, "Run")).to_be_enabled()
    assert saved(page).runs == []


def test_work_outlives_a_reload_and_reaches_a_colleague_only_as_a_whole_workspace(page):
    advanced = {"Search effort": 0.1, "Random seed": 7, "Time limit in seconds": 90}
    advanced |= {"Sampled cascades": 50, "Cascade seed": 3}
    start(page)
    ties = "".join(f"{v},{v + 1},{'lr'[v > 4]},{'lr'[v > 3]}\n" for v in range(8))
    upload(page, "Network file", "mine.csv", f"from,to,from_side,to_side\n{ties}")
    switch(page, "Influence")
    fill(page, "Budget", 3)
    with popover(page, "Advanced"):
        for label, value in advanced.items():
            fill(page, label, value)
    with popover(page, "Limits"):
        fill(page, "Forced nodes: paste ids", "4")
        fill(page, "Barred nodes: paste ids", "5, 6")
    headline = run(page)
    page.reload()
    assert await_run(page) == headline
    assert_fields(page, {"Budget": 3})
    expect(page.locator(".st-key-settings [data-tag]")).to_have_text(["side"])
    content, link = save_workspace(page), page.url

    forget(colleague := page)
    visit(colleague, link)
    expect(colleague.locator(".st-key-summary")).to_contain_text("Two communities")
    assert saved(colleague).runs == []
    open_workspace(colleague, content)
    assert await_run(colleague) == headline
    tab(colleague, "Export")  # A closed popover's controls could miss what an earlier run set.
    with popover(colleague, "Advanced"):
        assert_fields(colleague, advanced | {"Budget": 3})
    with popover(colleague, "Limits") as lists:
        assert_listed(lists, ["4"], ["5", "6"])
    expect(colleague.get_by_text("Changed since this run")).to_have_count(0)
    press(colleague, "Open")
    upload(colleague, "Workspace file", "cut.fairreach", content[: len(content) // 2])
    expect(colleague.get_by_role("dialog").get_by_role("alert")).to_contain_text("damaged")
    colleague.keyboard.press("Escape")
    assert saved(colleague).runs[0].result == workspace.loads(content).runs[0].result


def test_tabs_that_solve_at_once_get_their_own_answers(page):
    tabs = {1: page, 2: page.context.new_page()}
    network = generators.barabasi_albert(60, 2).with_column("side", "abc" * 20)
    start_with(page, "/centrality", network, ("side",))
    visit(tabs[2], "/centrality")
    for budget, page in tabs.items():
        fill(page, "Budget", budget)
    for page in tabs.values():
        button(page, "Run").dispatch_event("click")
    problem = msm.FairCentrality(network, "side", network.median_degree_node())
    for budget, page in tabs.items():
        await_run(page)
        assert [each.result.selected for each in saved(page).runs] == [
            msm.solve(problem, budget).selected
        ]
    tabs[2].close()


def test_the_best_picks_so_far_are_shown_and_can_be_kept(page):
    network = generators.barabasi_albert(600, 2).with_column("side", "abcdefghijklmno" * 40)
    start_with(page, "/centrality", network, ("side",), {"centrality.auto.effort": 1000})
    button(page, "Run").click()
    so_far = page.locator(".st-key-so-far")
    expect(so_far).to_contain_text("The gap to the best possible is at most")
    expect(so_far.locator(".js-line")).to_be_attached()
    value, gap = map(float, re.findall(r"\d+\.\d+", so_far.inner_text())[:2])
    button(page, "Stop and keep these").click()
    await_run(page)
    expect(page.get_by_text("the search stopped on request")).to_be_visible()
    [kept] = saved(page).runs
    assert round(kept.result.objective, 3) >= value and 100 * kept.result.gap <= gap
    assert len(kept.result.selected) == len(kept.findings.reaches) == 20
