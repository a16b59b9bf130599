"""The Centrality, Influence and Cover pages."""

import re

import pytest

import msm_core as msm
from msm_core.exports import sentences
from msm_core.problems.registry import KINDS
from msm_core.readers import samples
from msm_ui.figures.report import html_report
from tests.ui.pages import EFFORT, Page


def test_one_click_gives_the_librarys_seeds_and_the_next_questions_are_answered():
    page = Page("influence", untouched=True)
    problem = msm.FairInfluence(samples.load(samples.DEFAULT), "group", 0.15)
    expected = msm.solve(problem, 5)
    assert f"reaches {expected.objective:.1%} of even the worst-off group" in page.run()
    assert sentences.bound(KINDS["influence"].words, expected) in page.text
    assert page.app.dataframe[0].value["id"].tolist() == expected.selected

    page.ask("Cost of fairness")
    blind = msm.price_of_fairness(problem, expected).blind.objective
    assert f"the worst-off group rises from {blind:.1%}" in page.text
    page.ask("Why not higher?")
    assert f"“{expected.bottleneck}” holds the result down" in page.text
    page.ask("My own plan")
    page.set("My picks: paste ids", "1, 2, nobody")
    assert "No node has the id 'nobody'" in page.text
    page.press("Score my plan")
    own = msm.score(problem, ["1", "2"]).objective
    assert f"your plan, the worst-off group rises from {own:.1%}" in page.text
    page.ask("Budget for a level")
    page.set("Percent of every group to reach", 10)
    page.set("Search effort", EFFORT)
    page.press("Find the budget")
    needed = msm.smallest_budget(problem, 0.1, effort=EFFORT).budget
    assert f"every group to 10.0% is {needed} seed" in page.text
    assert page.control("Budget").value == needed


def test_cover_runs_on_generated_and_uploaded_layers():
    page = Page("cover")
    assert page.run().startswith("With 20 nodes, every layer has at least")
    page.set("Source", "Upload")
    layers = "source,target,layer\na,b,rail\na,c,rail\nd,e,road\nd,f,road\nd,a,road\n"
    page.upload("Edge list with a layer column", "layers.csv", layers)
    assert "2 layers, 6 nodes, 5 edges" in page.text and "Press Run" in page.text
    page.set("Budget", 2)
    assert page.run() == "With 2 nodes, every layer has at least 2 edges covered."
    assert sorted(page.work.runs[-1].result.selected) == ["a", "d"]
    page.tab("Runs")
    page.press("Reopen")
    assert "Changed since this run: layers" in page.text


def test_the_cover_page_and_its_report_say_layers():
    page = Page("cover")
    page.set("Algorithm", "lp-greedy")
    page.run()
    page.set("Source", "Upload")
    shown = [re.sub(r"(?s)<(script|style).*?</\1>|<.*?>", " ", html_report(page.work.runs[0]))]
    page.tab("What if")
    steps = [(page.ask, question) for question in page.control("Question").options]
    for go, name in [(page.tab, tab.label) for tab in page.app.tabs] + steps:
        go(name)
        protos = [each.proto for each in page.app.main if getattr(each, "proto", None)]
        shown += [page.text, *(getattr(p, part, "") for p in protos for part in ("label", "help"))]
    assert re.findall(r"(?i).*\b(?:group|color).*", "\n".join(map(str, shown))) == []


def test_a_changed_setting_marks_the_result_and_earlier_runs_reopen():
    page = Page("centrality")
    first = page.run()
    page.set("Budget", 2)
    assert "Changed since this run: budget." in page.text
    assert page.run().startswith("With 2 new edges")
    assert "Changed since this run" not in page.text
    page.tab("Runs")
    page.press("Compare")
    assert "Compared with run 1, the worst-off group falls" in page.text
    page.press("Reopen")
    assert page.headline == first


def test_a_run_from_before_an_option_existed_is_not_marked_as_changed():
    page = Page("centrality", untouched=True)
    page.run()
    page.work.runs[0].result.options.clear()
    page.draw()
    assert "Changed since this run" not in page.text


@pytest.mark.parametrize("typed", ["many", "0", "2.5", "1,000", "nan", "inf"])
def test_an_optional_number_refuses_what_does_not_fit_and_can_be_emptied(typed):
    page = Page("influence")
    page.set("Sampled cascades", 40)
    page.set("Sampled cascades", typed)
    assert f"“{typed}” is not a whole number from 1 to 10000000." in page.text
    assert page.control("Sampled cascades").value == "40"
    page.set("Sampled cascades", "")
    assert page.work.settings["influence.samples"] is None


def test_the_gap_is_typed_in_percent_and_solved_as_a_share():
    page = Page("influence")
    page.set("Gap to stop at, in percent", "7.3 %")
    assert page.control("Gap to stop at, in percent").value == "7.3"
    page.run()
    assert page.work.runs[0].result.options["gap"] == 0.073
    assert "Gap to stop at 7.3%" in page.text and "With 95% confidence, no 5 seeds" in page.text
    page.set("Gap to stop at, in percent", "")
    assert "Changed since this run: gap to stop at." in page.text
    page.press("Undo the changes")
    assert page.control("Gap to stop at, in percent").value == "7.3"
