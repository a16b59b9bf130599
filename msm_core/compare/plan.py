"""What a comparison runs."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from msm_core.compare.entries import Entry, parse_entry
from msm_core.problems.spec import ProblemSpec
from msm_core.runtime.checks import positive_number, whole_number
from msm_core.runtime.errors import InputError
from msm_core.solvers.registry import Algorithm, Option

if TYPE_CHECKING:
    from msm_core.data.dataset import Dataset

MAX_ROWS = 100_000
MAX_BUDGET = 999_999_999
"""More picks than any network has nodes, and few enough for a table's integers."""
_BUDGETS = re.compile(r"([0-9]{1,99})(?:-([0-9]{1,99})(?::([0-9]{1,99}))?)?")


class Task(NamedTuple):
    """One solve. Runs count from 1."""

    algorithm: str
    budget: int
    run: int


class Sweep(NamedTuple):
    """An algorithm that is run with several values of one option."""

    algorithm: Algorithm
    option: Option
    values: dict[str, float]
    """By the entry's name."""


@dataclass(frozen=True, kw_only=True)
class Family:
    """Generated cover instances, which the runs take in turn."""

    name: str
    layers: int = 20
    nodes: int = 64
    instances: int | None = None
    """None gives each run its own."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Every algorithm at every budget, `runs` times. Workspaces store these field names."""

    problem: ProblemSpec
    algorithms: tuple[str, ...]
    """Names, each with its options if it has any: see `entries`."""
    budgets: tuple[int, ...]
    runs: int = 1
    seed: int = 0
    time_limit: float | None = None
    """Seconds for each solve."""
    family: Family | None = None
    eligible: dict[str, list[str]] | None = None
    quotas: dict[str, Any] | None = None

    @property
    def limits(self) -> dict[str, Any]:
        """On the picks, as `solve` takes them."""
        return {"eligible": self.eligible or {}, "quotas": self.quotas or {}}

    @property
    def columns(self) -> list[str]:
        """All that its rows depend on."""
        return [*self.problem.columns, *(self.eligible or ()), *(self.quotas or ())]

    def checked(self) -> Plan:
        """The plan with one spelling for each setting and no repeats, or an `InputError`."""
        if not self.algorithms or not self.budgets:
            raise InputError("A comparison needs at least one algorithm and one budget.")
        if self.family and self.problem.declared.data != "layers":
            raise InputError("Only cover has generated families.")
        if self.family and self.family.instances is not None:
            whole_number(self.family.instances, "number of instances", 1)
        limit = self.time_limit
        plan = replace(
            self,
            algorithms=tuple(self.entries),
            budgets=tuple(sorted({whole_number(each, "budget", 1) for each in self.budgets})),
            runs=whole_number(self.runs, "number of runs", 1),
            seed=whole_number(self.seed, "seed", 0),
            time_limit=None if limit is None else positive_number(limit, "time limit"),
        )
        if plan.size > MAX_ROWS:
            raise InputError(
                f"The comparison would have {plan.size:,} rows; the limit is {MAX_ROWS:,}. "
                "Take fewer budgets, runs or algorithms."
            )
        return plan

    @cached_property
    def entries(self) -> dict[str, Entry]:
        """The algorithms with their options, by the name that rows have."""
        parsed = (parse_entry(text, self.problem.kind) for text in self.algorithms)
        return {entry.name: entry for entry in parsed}

    @property
    def sweep(self) -> Sweep | None:
        """The ablation that this plan is, if all its entries with options make one."""
        given = [(each, name) for each in self.entries.values() for name in each.options]
        if len(given) < 2 or len({(each.algorithm, name) for each, name in given}) > 1:
            return None
        algorithm, name = given[0][0].algorithm, given[0][1]
        [option] = (each for each in algorithm.options if each.name == name)
        return Sweep(algorithm, option, {each.name: each.options[name] for each, _ in given})

    @property
    def size(self) -> int:
        """The number of rows."""
        return len(self.algorithms) * len(self.budgets) * self.runs

    def tasks(self) -> list[Task]:
        """In the order of the table, in which the first rows already cover every algorithm."""
        return [
            Task(algorithm, budget, run)
            for run in range(1, self.runs + 1)
            for budget in self.budgets
            for algorithm in self.algorithms
        ]

    def seed_of(self, run: int) -> int:
        """The solver's seed in this run."""
        return self.seed + run - 1

    def instance_of(self, run: int) -> int:
        """Which instance this run solves, from 0."""
        return (run - 1) % (self.family.instances or self.runs) if self.family else 0

    def instance(self, data: Dataset | None, run: int) -> Dataset:
        """What this run is solved on: the given data, or a generated instance of the family."""
        if self.family is not None:
            from msm_core.data.generators import cover_family

            family = self.family
            seed = self.seed + self.instance_of(run)
            return cover_family(family.name, family.layers, family.nodes, seed)
        if data is None:
            raise InputError("The comparison needs a network, or a family of cover instances.")
        return data


def parse_budgets(text: str) -> tuple[int, ...]:
    """Budgets from a list such as "5,10,20", in which "10-50:10" is 10 to 50 in steps of 10."""
    budgets: list[int] = []
    for part in text.replace(",", " ").split() or [""]:
        first = last = step = 0
        if found := _BUDGETS.fullmatch(part):
            first, last, step = int(found[1]), int(found[2] or found[1]), int(found[3] or 1)
        if not 1 <= first <= last or step < 1:
            raise InputError(
                f"{part!r} is no budget. Write whole numbers from 1, as in 5,10,20, "
                "or a range with its step, as in 10-50:10."
            )
        if (number := len(budgets) + (last - first) // step + 1) > MAX_ROWS:
            raise InputError(
                f"{number:,} budgets are too many: a comparison has at most {MAX_ROWS:,} rows. "
                "Take a shorter range or a larger step."
            )
        if last > MAX_BUDGET:
            raise InputError(f"A budget of {last:,} is too large; the limit is {MAX_BUDGET:,}.")
        budgets += range(first, last + 1, step)
    return tuple(sorted(set(budgets)))


def budgets_text(budgets: Iterable[int]) -> str:
    """Sorted budgets as `parse_budgets` reads them: a list, or a range if they are many."""
    numbers = list(budgets)
    if len(numbers) > 6:
        first, last, step = numbers[0], numbers[-1], numbers[1] - numbers[0]
        if len({b - a for a, b in pairwise(numbers)}) == 1:
            return f"{first}-{last}" + (f":{step}" if step > 1 else "")
    return ", ".join(map(str, numbers))
