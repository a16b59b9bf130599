"""A comparison's rows as tables."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from msm_core.compare.plan import Plan
from msm_core.compare.rows import DONE, Row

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
    lines = [_line(plan, row, colors) for row in in_order(plan, rows)]
    return pd.DataFrame(lines, columns=names, dtype=object)


def _line(plan: Plan, row: Row, colors: Sequence[str]) -> list[Any]:
    return [
        *row.task,
        plan.seed_of(row.run),
        row.status,
        *(getattr(row, name) for name in FIGURES),
        *(row.values.get(color) for color in colors),
        json.dumps(row.selected, ensure_ascii=False),
        row.message,
        *(getattr(row, name) for name in CERTIFIED),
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


def standing(means: pd.DataFrame) -> pd.Series:
    """Each algorithm's objective as a share of the best at the same budget, best first.

    It is the mean over the budgets of a `summary` at which every algorithm in it has an answer.
    """
    grid = means.pivot(index="budget", columns="algorithm", values="objective")
    grid = grid[means["algorithm"].unique()].dropna()
    shares = grid.div(grid.max(axis=1), axis=0).fillna(1.0)
    return shares.mean().dropna().sort_values(ascending=False, kind="stable")


def color_values(rows: Iterable[Row], budget: int) -> pd.DataFrame:
    """Each color's mean value at one budget: a line for each algorithm."""
    chosen = [row for row in rows if row.budget == budget and row.status == DONE]
    table = pd.DataFrame([row.values for row in chosen], index=[row.algorithm for row in chosen])
    return table.groupby(level=0, sort=False).mean()


def selections(rows: Iterable[Row], budget: int, run: int) -> dict[str, Row]:
    """The answers at one budget in one run, by algorithm."""
    return {
        row.algorithm: row
        for row in rows
        if (row.budget, row.run, row.status) == (budget, run, DONE)
    }


def overlap(answers: dict[str, Row]) -> pd.DataFrame:
    """How many picks each two selections share."""
    picks = [set(row.selected) for row in answers.values()]
    shared = [[len(one & other) for other in picks] for one in picks]
    return pd.DataFrame(shared, index=list(answers), columns=list(answers))
