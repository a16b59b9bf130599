"""A comparison's rows as tables."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence

import pandas as pd
from scipy.special import stdtrit

from msm_core.compare.plan import Plan
from msm_core.compare.rows import DONE, Row
from msm_core.runtime.text import count

FIGURES = ("objective", "upper_bound", "total", "evaluations", "seconds")
CERTIFIED = ("certified_bound", "certified_gap")
MEASURES = ("objective", "evaluations", "seconds")
VALUE_PREFIX = "value: "


def in_order(plan: Plan, rows: Iterable[Row]) -> list[Row]:
    """The rows in the order of the plan's tasks."""
    places = {name: place for place, name in enumerate(plan.algorithms)}
    return sorted(rows, key=lambda row: (row.run, row.budget, places[row.algorithm]))


def colors_of(rows: Iterable[Row]) -> list[str]:
    return next((list(row.values) for row in rows if row.values), [])


def tidy(plan: Plan, rows: Iterable[Row], colors: Sequence[str]) -> pd.DataFrame:
    """A line for each solve, with a column for each color's value."""
    names = ["algorithm", "budget", "run", "seed", "status", *FIGURES]
    names += [*(VALUE_PREFIX + color for color in colors), "selected", "message", *CERTIFIED]
    lines = [
        vars(row)
        | {"seed": plan.seed_of(row.run), "selected": json.dumps(row.selected, ensure_ascii=False)}
        | {VALUE_PREFIX + color: row.values.get(color) for color in colors}
        for row in in_order(plan, rows)
    ]
    table, words = pd.DataFrame(lines, columns=names, dtype=object), plan.problem.declared.words
    if words.cutoff is not None:
        distances = [None if value is None else words.shown(value) for value in table["objective"]]
        table[f"worst mean distance ({words.unit or 'in the unit of the table'})"] = distances
    return table


def troubles(plan: Plan, rows: Iterable[Row]) -> list[str]:
    """One sentence for each way in which an algorithm gave no answer, or was stopped."""
    cases = Counter((row.algorithm, row.status, row.message) for row in rows if row.message)
    return [
        f"{plan.entries[name].label} {'was cut short' if status == DONE else status} "
        f"in {count(number, 'solve')}. {message}"
        for (name, status, message), number in cases.items()
    ]


def summary(plan: Plan, rows: Iterable[Row]) -> pd.DataFrame:
    """For each budget and algorithm, the runs with an answer, and each measure's mean and `_sd`.

    The standard deviation is the sample's, and 0 for a single run.
    """
    done = [row for row in rows if row.status == DONE]
    table = pd.DataFrame(
        {
            "budget": [row.budget for row in done],
            "algorithm": pd.Categorical([row.algorithm for row in done], plan.algorithms),
            **{name: pd.array([getattr(row, name) for row in done], float) for name in MEASURES},
        }
    )
    groups = table.groupby(["budget", "algorithm"], observed=True)
    parts = [groups.size().rename("runs"), groups.mean(), groups.std().fillna(0).add_suffix("_sd")]
    return pd.concat(parts, axis=1).reset_index().astype({"algorithm": str})


def standing(rows: Iterable[Row], tolerance: float, zero: float = 0) -> dict[int, list[str]]:
    """At each budget, the algorithm with the best mean objective and those that tie with it.

    A tie is a mean difference within `tolerance` of the best, as a share, or one that a paired
    t-test over the runs cannot tell from 0 at 95%. Only runs count in which every algorithm has an
    answer, but for algorithms that have none at all. `zero` is the objective that users see as 0.
    """
    done = [(*row.task, row.objective) for row in rows if row.status == DONE]
    table = pd.DataFrame(done, columns=["algorithm", "budget", "run", "objective"])
    grid = table.pivot_table("objective", ["budget", "run"], "algorithm", sort=False).dropna()
    leaders = {}
    for budget, runs in grid.groupby("budget") if grid.shape[1] > 1 else ():
        means = runs.mean().sort_values(ascending=False, kind="stable")
        behind = runs[means.index].rsub(runs[means.index[0]], axis=0)
        noise = (stdtrit(len(runs) - 1, 0.975) * behind.sem()).fillna(0)
        tied = behind.mean() <= noise.clip(lower=tolerance * abs(means.iloc[0] - zero))
        leaders[int(budget)] = list(means.index[tied])
    return leaders


def color_values(rows: Iterable[Row], budget: int) -> pd.DataFrame:
    """Each color's mean value at one budget: a line for each algorithm."""
    chosen = [row for row in rows if row.budget == budget and row.status == DONE]
    table = pd.DataFrame([row.values for row in chosen], index=[row.algorithm for row in chosen])
    return table.groupby(level=0, sort=False).mean()


def selections(rows: Iterable[Row], budget: int, run: int) -> dict[str, Row]:
    """The answers at one budget in one run, by algorithm."""
    done = (row for row in rows if row.status == DONE)
    return {row.algorithm: row for row in done if (row.budget, row.run) == (budget, run)}


def overlap(answers: dict[str, Row]) -> pd.DataFrame:
    """How many picks each two selections share."""
    picks = [set(row.selected) for row in answers.values()]
    shared = [[len(one & other) for other in picks] for one in picks]
    return pd.DataFrame(shared, index=list(answers), columns=list(answers))
