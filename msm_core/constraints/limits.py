"""The limits on a selection: which elements it must and may have, and its quotas."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from msm_core.constraints.clashes import check_quotas
from msm_core.constraints.columns import Eligible, QuotaColumns, QuotaRanges, eligible_nodes
from msm_core.constraints.feasibility import Feasibility
from msm_core.problems.base import Problem
from msm_core.result import Result
from msm_core.runtime.errors import InputError, listing

KEYWORDS = ("forced", "barred", "eligible", "quotas")
"""The keywords of `solve` that limit the picks. A `Result` has a field for each."""


def limits_of(result: Result) -> dict[str, Any]:
    """The keywords with which `solve` keeps to the same limits as for this result."""
    return {name: getattr(result, name) for name in KEYWORDS}


class Limits:
    """The limits that a user gave, checked against a problem.

    `keywords` has them as `solve` takes them and a `Result` keeps them.
    """

    def __init__(
        self,
        problem: Problem,
        forced: Iterable[Hashable] = (),
        barred: Iterable[Hashable] = (),
        eligible: Eligible | None = None,
        quotas: QuotaRanges | None = None,
    ) -> None:
        ids, self.notes, self._noun = problem.ids, list[str](), problem.noun
        self.forced = problem.locate(forced, f"forced {problem.noun}")
        excluded = problem.locate(barred, f"barred {problem.noun}")
        if both := sorted(set(self.forced) & set(excluded)):
            raise InputError(f"{listing(ids[v] for v in both)} cannot be both forced and barred.")
        self.allowed, filters = eligible_nodes(problem, eligible, self.forced, self.notes)
        """A flag for each element that is left to choose from."""
        self._columns = QuotaColumns(problem, quotas, self.notes)
        spare = problem.spare if filters or self._columns.ranges else np.empty(0, int)
        if causes := problem.not_candidates([v for v in self.forced if v not in spare]):
            raise InputError(f"{causes[0]}, so it cannot be forced.")
        pickable = np.zeros(len(ids), bool)
        pickable[problem.candidates] = pickable[spare] = True
        self.allowed &= pickable
        self.allowed[self.forced + excluded] = False
        if filters and not (self.allowed.any() or self.forced):
            by = listing(filters)
            raise InputError(f"No {problem.noun} that can be picked is eligible by {by}.")
        self.keywords: dict[str, Any] = {
            "forced": [ids[node] for node in self.forced],
            "barred": [ids[node] for node in excluded],
            "eligible": filters,
            "quotas": self._columns.ranges,
        }

    def feasibility(self, budget: int) -> Feasibility:
        """For the picks after the forced ones. Refuses a budget that cannot meet the limits."""
        if len(self.forced) > budget:
            raise InputError(
                f"{len(self.forced)} {self._noun}s are forced, but the budget is {budget}. "
                "Raise it."
            )
        if self._columns.ranges:
            check_quotas(self._columns, self.forced, np.flatnonzero(self.allowed), budget)
        return self.unchecked(budget)

    def unchecked(self, budget: int) -> Feasibility:
        """The same for a selection that is at hand, and may have been made under other limits."""
        return Feasibility(self.allowed, self._columns.quotas, budget).after(self.forced)

    def budgets(self) -> tuple[int, int]:
        """The least and the most picks that the limits allow."""
        forced, allowed = len(self.forced), np.flatnonzero(self.allowed)
        if not self._columns.ranges:
            return forced, forced + len(allowed)
        check_quotas(self._columns, self.forced, allowed, None)
        cells, cell = self._columns.quotas.after(self.forced).cells(allowed)
        room = np.bincount(cell)
        ends = [cells.best(sign * np.ones(len(room)), 0, len(allowed), room) for sign in (-1, 1)]
        least, most = (forced + (0 if end is None else int(end.sum())) for end in ends)
        return least, most
