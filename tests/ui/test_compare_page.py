"""The Compare page, and who it calls the winner."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import msm_core as msm
from msm_core.compare.plan import Plan
from msm_core.compare.rows import Row
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import samples
from msm_ui.pages.compare import records, sentences
from tests.ui.pages import Page, own_work


def test_a_comparison_is_charted_and_holds_the_librarys_values(no_processes):
    network = samples.load("karate-club")
    page = Page("compare", own_work(network, ("club",)))
    page.set("Budgets", "2, 4")
    page.set("Runs", 2)
    page.run()
    page.tab("The paper's charts", "tab:compare:group")
    assert sum(trace["showlegend"] for trace in page.chart("curves")["data"]) == 6
    rows = pd.read_csv(io.BytesIO(records.read(page.work.comparisons[0]).csv()))
    assert len(rows) == 6 * 2 * 2 and rows.algorithm[0] == "auto"
    problem = msm.FairCentrality(network, "club")
    for row in rows.itertuples():
        result = msm.solve(problem, row.budget, row.algorithm, row.run - 1)
        assert abs(row.objective - result.objective) < 1e-9
    page.tab("Side by side", "tab:compare:group")
    means = rows.groupby(["algorithm", "budget"]).objective.mean().unstack()
    bounds = rows[rows.algorithm == "auto"].set_index(["budget", "run"]).upper_bound
    last = rows[rows.algorithm == rows.algorithm.iloc[-1]].set_index(["budget", "run"])
    lines = [np.square(trace["y"]) for trace in page.chart("behind")["data"]]
    assert lines[5] == pytest.approx(1 - means.loc[last.algorithm.iloc[0]] / means.max())
    assert lines[11] == pytest.approx((1 - last.objective / bounds).groupby("budget").mean())

    page.set("First algorithm", "auto")
    page.set("Second algorithm", last.algorithm.iloc[0])
    ones = rows[(rows.budget == 4) & (rows.run == 1)].selected.iloc[[0, -1]]
    one, other = (set(network.positions(json.loads(each))) for each in ones)
    for side, own in (("first", one), ("second", other)):
        drawn = {t.get("name"): t.get("customdata") for t in page.chart(f"drawing-{side}")["data"]}
        assert set(drawn["Only here"]) == own - (one & other)
        assert set(drawn.get("In both", [])) == one & other
    page.set("Budgets", "two")
    assert "Settings have changed since" in page.text


def test_it_starts_from_a_pages_settings_and_never_changes_them():
    page = Page("influence")
    page.set("Probability", 0.3)
    page.switch("compare")
    page.set("Problem", "influence")
    assert page.control("Probability").value == 0.3
    page.app.menu_button[0].click("antelope-valley")
    page.draw()
    assert page.control("Probability").value == 0.1
    assert page.control("Sampled cascades").value == "1000"
    page.switch("influence")
    assert page.control("Probability").value == 0.3


def record(kind="centrality", **budgets):
    """For each budget, such as b5, the objectives of Saturate and of Random in each run."""
    names, sizes = ("saturate", "random"), tuple(int(name[1:]) for name in budgets)
    rows = [
        Row(algorithm=name, budget=budget, run=run, objective=objective)
        for budget, sides in zip(sizes, budgets.values(), strict=True)
        for name, side in zip(names, sides, strict=True)
        for run, objective in enumerate(side, 1)
    ]
    plan = Plan(problem=ProblemSpec(kind), algorithms=names, budgets=sizes, runs=3)
    return records.Record(plan, None, "test", rows)


WIN, LOSS, EVEN = ([1.02], [1.0]), ([0.1], [1.0]), ([1.0005], [1.0])
BEST = "Saturate serves the worst-off group best"
NO_WINNER = "No algorithm alone serves the worst-off group best"


@pytest.mark.parametrize(
    ("made", "headline"),
    [
        (record(b1=WIN, b2=WIN), f"{BEST} at every budget tried."),
        (record(b1=WIN, b2=WIN, b3=LOSS), f"{BEST} at budgets 1 and 2; Random at budget 3."),
        (record(b1=EVEN, b2=WIN), f"{BEST} at budget 2. It is a tie at budget 1."),
        (record(b1=EVEN, b2=([0.0], [0.0])), f"{NO_WINNER} at any budget tried."),
        (record(b1=([1.0, 1.3, 0.9], [1.1, 1.0, 1.0])), f"{NO_WINNER} at budget 1."),
        (record(b1=([1.1, 5.1, 9.1], [1.0, 5.0, 9.0])), f"{BEST} at budget 1."),
        (record(b1=([1.005], [1.0])), f"{BEST} at budget 1."),
        (record("influence", b1=([1.005], [1.0])), f"{NO_WINNER} at budget 1."),
        (record(b1=WIN, b2=([], [9.0])), f"{BEST} at budget 1."),
        (record(b1=([1.0], [])), "1 solve with an answer, of 6."),
        (record(b1=([], [])), "0 solves with an answer, of 6."),
    ],
)
def test_the_headline_says_who_wins_where(made, headline):
    assert sentences.headline(made) == headline


def test_those_who_tie_are_named():
    assert sentences.ties(record(b1=WIN)) == ""
    tied = sentences.ties(record(b1=EVEN, b2=WIN, b3=EVEN))
    assert tied == "Tied for best: Saturate and Random at budgets 1 and 3."
