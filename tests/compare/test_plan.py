import random
from dataclasses import replace

import pytest

import msm_core as msm
from msm_core.compare.entries import parse_entry
from msm_core.compare.plan import Family, budgets_text, parse_budgets
from msm_core.compare.presets import PRESETS
from msm_core.compare.rows import Row
from msm_core.compare.tables import color_values, overlap, selections, standing, summary
from msm_core.data.generators import COVER_FAMILIES
from tests.compare.rigging import karate_plan


def test_budgets_are_lists_and_ranges():
    assert parse_budgets("20, 5 10-30:10,1-3") == (1, 2, 3, 5, 10, 20, 30)
    assert budgets_text(range(10, 91, 10)) == "10-90:10"


def test_budgets_survive_being_written():
    rng = random.Random(0)
    for _ in range(200):
        budgets = tuple(sorted(rng.sample(range(1, 9), rng.randint(1, 8))))
        assert parse_budgets(budgets_text(budgets)) == budgets


@pytest.mark.parametrize("text", ["", "0", "-3", "5-2", "1-9:0", "2.5", "ten", "1-999999999"])
def test_bad_budgets_are_refused(text):
    with pytest.raises(msm.InputError):
        parse_budgets(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1-200000", "200,000 budgets are too many"),
        ("1-9999999999", "9,999,999,999 budgets are too many"),
        (f"1-{10**30}", "budgets are too many"),
        ("5,9999999999", "9,999,999,999 is too large"),
    ],
)
def test_too_many_or_too_large_budgets_are_called_that(text, cause):
    with pytest.raises(msm.InputError, match=cause):
        parse_budgets(text)


def test_an_entry_has_one_spelling():
    entry = parse_entry("lp-greedy: repetitions=10.0, phi=2.50", "cover")
    assert entry.name == "lp-greedy:phi=2.5,repetitions=10"
    assert entry.options == {"phi": 2.5, "repetitions": 10}
    assert karate_plan("lp-greedy:phi=2", "lp-greedy:phi=2.0").checked().size == 4


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"algorithms": ("greedy",)}, "Unknown algorithm"),
        ({"algorithms": ("frank-wolfe",)}, "does not fit centrality"),
        ({"algorithms": ("lp-greedy:phi",)}, "NAME=VALUE"),
        ({"algorithms": ("lp-greedy:phi=big",)}, "phi must be a number"),
        ({"algorithms": ("degree:phi=2",)}, "no option 'phi'"),
        ({"algorithms": ()}, "at least one algorithm"),
        ({"budgets": (0,)}, "budget"),
        ({"runs": 0}, "number of runs"),
        ({"runs": 10**9}, "the limit is"),
        ({"time_limit": 0}, "time limit"),
        ({"family": Family(name="kronecker")}, "Only cover"),
    ],
)
def test_a_bad_plan_names_its_cause(change, cause):
    with pytest.raises(msm.InputError, match=cause):
        replace(karate_plan("degree"), **change).checked()


def test_presets_have_the_papers_settings():
    assert all(preset.plan.checked() == preset.plan for preset in PRESETS.values())
    for name in COVER_FAMILIES:
        plan = PRESETS[name].plan
        instances = [plan.instance(None, run) for run in range(1, plan.runs + 1)]
        assert {(len(each.names), len(each.ids)) for each in instances} == {(20, 64)}
        assert len({each.sources.tobytes() for each in instances}) == 5
    influence = PRESETS["antelope-valley"].plan.problem
    assert (influence.values["probability"], influence.values["samples"]) == (0.1, 1000)
    ablation = PRESETS["ablation-phi"].plan
    assert len({ablation.instance(None, run).sources.tobytes() for run in range(1, 6)}) == 1


def test_tables_of_a_worked_case():
    def row(algorithm, budget, run, objective, picks="ab"):
        return Row(
            algorithm=algorithm, budget=budget, run=run, objective=objective, evaluations=10 * run,
            seconds=1.0, values={"x": objective, "y": 9.0}, selected=list(picks),
        )  # fmt: skip

    plan = karate_plan("saturate", "degree")
    rows = [row("degree", 2, 1, 1.0, "bc"), row("saturate", 2, 1, 1.0), row("saturate", 2, 2, 3.0)]
    rows += [row("degree", 3, 1, 50.0), Row.timed_out(plan.tasks()[2], 1)]
    means = summary(plan, rows)
    assert means[["budget", "algorithm", "runs", "objective", "evaluations"]].values.tolist() == [
        [2, "saturate", 2, 2.0, 15.0],
        [2, "degree", 1, 1.0, 10.0],
        [3, "degree", 1, 50.0, 10.0],
    ]
    assert means["objective_sd"].tolist() == pytest.approx([2**0.5, 0, 0])
    assert standing(rows, 0.001) == {2: ["degree", "saturate"]}
    assert color_values(rows, 2).loc["saturate"].to_dict() == {"x": 2.0, "y": 9.0}
    assert overlap(selections(rows, 2, 1)).values.tolist() == [[2, 1], [1, 2]]
    assert summary(plan, []).empty
