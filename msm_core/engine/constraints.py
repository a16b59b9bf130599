"""The limits on a selection, as rows `least ≤ picks among these elements ≤ most`."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from msm_core.errors import InputError, listing
from msm_core.problems.base import Problem
from msm_core.result import Result

KEYWORDS = ("forced", "barred")
"""The keywords of `solve` that limit the picks. A `Result` has a field for each."""


class Row(NamedTuple):
    elements: list[int]
    least: int
    most: int


def limits_of(result: Result) -> dict[str, Any]:
    """The keywords with which `solve` keeps to the same limits as for this result."""
    return {name: getattr(result, name) for name in KEYWORDS}


class Constraints:
    """Solvers read `forced` and `allowed`, which follow from the `rows`.

    `keywords` has the limits as `solve` takes them and a `Result` keeps them.
    """

    def __init__(
        self, problem: Problem, forced: Iterable[Hashable] = (), barred: Iterable[Hashable] = ()
    ) -> None:
        must, must_not = (
            problem.locate(forced, "forced node"),
            problem.locate(barred, "barred node"),
        )
        self.rows = [Row(must, len(must), len(must)), Row(must_not, 0, 0)]
        self.keywords: dict[str, Any] = {
            "forced": [problem.ids[node] for node in must],
            "barred": [problem.ids[node] for node in must_not],
        }

        whole = (row.elements for row in self.rows if row.least == len(row.elements))
        self.forced = list(dict.fromkeys(element for each in whole for element in each))
        excluded = [element for row in self.rows if not row.most for element in row.elements]
        if both := sorted(set(self.forced) & set(excluded)):
            names = listing(problem.ids[element] for element in both)
            raise InputError(f"{names} cannot be both forced and barred.")
        if causes := problem.not_candidates(self.forced):
            raise InputError(f"{causes[0]}, so it cannot be forced.")
        self.allowed = np.zeros(len(problem.ids), bool)
        """A flag for each element that is left to choose from."""
        self.allowed[problem.candidates] = True
        self.allowed[self.forced + excluded] = False

    def check_budget(self, budget: int) -> None:
        """Refuses a budget with which the limits cannot be met."""
        if len(self.forced) > budget:
            raise InputError(
                f"{len(self.forced)} nodes are forced, but the budget is {budget}. Raise it."
            )

    def admit(self, picks: Iterable[int]) -> bool:
        """Whether a selection keeps to every row."""
        chosen = set(picks)
        return all(least <= len(chosen.intersection(v)) <= most for v, least, most in self.rows)
