"""A bound is shown with how sure it is, on the page, in the report and in tables."""

from dataclasses import asdict, replace

import pytest

from msm_core.compare.plan import Plan
from msm_core.compare.rows import Row
from msm_core.problems.spec import ProblemSpec
from msm_ui.figures.report import html_report
from msm_ui.pages.compare import records
from tests.ui.pages import Page, plain
from tests.workspace.workspaces import example

ON_THE_SAMPLE = {"upper_bound": 0.52, "gap": 0.0201}
CERTIFIED = {"certified_bound": 0.5501, "certified_gap": 0.2001}
CASES = {
    "exact": (0, CERTIFIED, "At most 20.1%", "proven", "Proven: no single new edge"),
    "certified": (
        1,
        ON_THE_SAMPLE | CERTIFIED,
        "At most 20.1%",
        "with 95% confidence",
        "do more than 20.1% better for the worst-off group, or get it above 55.1%.",
    ),
    "stored earlier": (
        1,
        ON_THE_SAMPLE,
        "At most 2.1%",
        "on the solver's sample only",
        "This bound is for that sample only",
    ),
}


@pytest.mark.parametrize(("number", "fields", "gap", "basis", "words"), CASES.values(), ids=CASES)
def test_the_gap_stands_with_its_basis(number, fields, gap, basis, words):
    work = example()
    run = work.runs[number]
    work.runs = [run := replace(run, result=replace(run.result, **fields))]
    page, report = Page(run.spec.kind, work), html_report(run).replace("&#x27;", "'")
    tile = page.app.metric[-1]
    assert (tile.value, plain(tile.proto.delta_description)) == (gap, basis)
    assert f'<dd>{gap}</dd><dd class="muted">{basis}</dd>' in report
    assert words in page.text and words in report
    page.ask("Why not higher?")
    assert ("proven" in page.text.lower()) == (basis == "proven")
    assert ("help little or not at all (on the solver's" in page.text) == ("sample" in basis)


@pytest.mark.parametrize(
    ("kind", "fields", "shown"),
    [
        ("centrality", {}, ["At most 0.625", "At most 25.0%", "proven"]),
        ("influence", CERTIFIED, ["At most 55.1%", "At most 20.1%", "with 95% confidence"]),
        ("influence", {}, ["At most 62.5%", "Unknown", "on the solver's sample only"]),
    ],
)
def test_a_comparisons_table_says_how_sure_a_bound_is(kind, fields, shown):
    page = Page("compare")
    plan = Plan(problem=ProblemSpec(kind), algorithms=("auto",), budgets=(1,))
    table = records.keep(page.work, records.Request(plan, page.work.network, "test"), "test")
    figures = {"objective": 0.5, "upper_bound": 0.625, "evaluations": 1, "seconds": 1.0}
    row = Row(algorithm="auto", budget=1, run=1, values={"all": 0.5}, **figures, **fields)
    table.rows.append(asdict(row))
    page.tab("All rows", "tab:compare:group")
    assert page.app.dataframe[0].value.loc[0, ["bound", "gap", "basis"]].tolist() == shown
