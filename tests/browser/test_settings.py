"""What is shown is what is solved."""

from playwright.sync_api import expect

from msm_core.data import generators
from tests.browser.driving import assert_fields, exported, fill, popover, press, run, start_with

UNTOUCHED = {"Search effort": 1, "Random seed": 0, "Time limit in seconds": None}


def test_a_look_under_advanced_changes_nothing_and_undo_takes_back_an_edit(page):
    start_with(page, "/influence", generators.barabasi_albert(9, 1), (), {"influence.budget": 1})
    with popover(page, "Advanced"):
        assert_fields(page, UNTOUCHED)
    run(page)
    with popover(page, "Advanced"):
        assert_fields(page, UNTOUCHED)
    assert exported(page)["effort"] == 1
    expect(page.get_by_text("Changed since this run")).to_have_count(0)

    with popover(page, "Advanced"):
        for label in UNTOUCHED:
            fill(page, label, 3)
    expect(page.get_by_text("run: random seed, time limit, search effort.")).to_be_visible()
    press(page, "Undo the changes")
    fill(page, "Budget", 2)  # A closed popover's controls could miss what an earlier run set.
    with popover(page, "Advanced"):
        assert_fields(page, UNTOUCHED)
    run(page, 2)
    assert {"effort": 1, "seed": 0, "time_limit": None}.items() <= exported(page).items()
