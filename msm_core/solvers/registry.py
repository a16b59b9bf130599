"""The algorithms, as pages and the command line list them. Importing this loads no solver."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from numbers import Real
from typing import Any

from msm_core.problems.registry import KINDS
from msm_core.runtime.errors import InputError, listing

ALL_PROBLEMS = (*KINDS, "functions")


@dataclass(frozen=True)
class Option:
    """A numeric setting of an algorithm. A default of None means that it is off."""

    name: str
    label: str
    type: type[int] | type[float]
    default: float | None
    minimum: float
    maximum: float
    help: str
    share: bool = False
    """Whether pages show it in percent."""

    def checked(self, value: Any) -> float | None:
        """The value as this option's type, or an error that gives the range."""
        if value is None:
            return self.default
        number = float(value) if isinstance(value, Real) else math.nan
        if not self.minimum <= number <= self.maximum or self.type(number) != number:
            kind = "a whole number" if self.type is int else "a number"
            raise InputError(
                f"{self.name} must be {kind} from {self.minimum:g} to {self.maximum:g}, "
                f"not {value!r}."
            )
        return self.type(number)


@dataclass(frozen=True)
class Algorithm:
    """A solver, which lives in the module of its name as `solve(run, **options)`."""

    name: str
    label: str
    description: str
    options: tuple[Option, ...] = ()
    problems: tuple[str, ...] = ALL_PROBLEMS
    fair: bool = True
    needs_first_gains: bool = True
    """If not, it skips that part of the set-up on a problem that has a `ceiling`."""
    quotas: bool = True
    """Whether it can keep to quotas."""

    def settings(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The given options, checked, and the defaults of the rest."""
        known = [option.name for option in self.options]
        if unknown := [name for name in given if name not in known]:
            raise InputError(
                f"{self.name} has no option {listing(unknown)}. Its options: {listing(known)}."
            )
        return {option.name: option.checked(given.get(option.name)) for option in self.options}

    def load(self) -> Callable[..., Any]:
        """The solver's function."""
        return import_module(f"msm_core.solvers.{self.name.replace('-', '_')}").solve


# fmt: off
_LP_GREEDY = (
    Option("phi", "Greediness φ", float, 10.0, 1, 1000,
           "Larger values favor the group that is worst off right now."),
    Option("repetitions", "Repetitions", int, 20, 1, 10_000,
           "Independent runs, of which the best is kept."),
    Option("delta", "Failure probability δ", float, None, 1e-12, 1,
           "If given, ⌈ln(2/δ)⌉ replaces the number of repetitions."),
    Option("preprocess", "Pre-processing picks per group", int, 0, 0, 10_000,
           "Greedy picks B′ for each group beforehand; groups × B′ must fit in the budget."),
)
_MWU = (
    Option("tolerance", "LP tolerance", float, 0.01, 1e-4, 0.5,
           "Relative duality gap at which the multiplicative weights stop."),
    Option("rounds", "Most rounds per pick", int, 2000, 1, 1_000_000,
           "Cap on the rounds of multiplicative weights."),
)
_GUESSES = Option("guesses", "Binary search steps", int, 12, 1, 60,
                  "Guesses at the optimum that are tried.")
_EFFORT = Option("effort", "Search effort", float, 1.0, 0.01, 1000,
                 "Multiplies the work spent on the search and the bound.")
_GAP = Option("gap", "Gap to stop at", float, None, 0, 1000,
              "Stops once the certified gap is this small, and works longer if it is not.",
              share=True)

_ALGORITHMS = (
    Algorithm("auto", "Automatic",
              "Greedy picks improved by swap search, with a bound on the optimum.",
              (_EFFORT, _GAP), needs_first_gains=False),
    Algorithm("lp-greedy", "LP Greedy",
              "The paper's method: draws each pick from an LP that balances the groups.",
              _LP_GREEDY, quotas=False),
    Algorithm("lp-greedy-mwu", "LP Greedy (MWU)",
              "LP Greedy with the LP solved by multiplicative weights.", _LP_GREEDY + _MWU,
              quotas=False),
    Algorithm("greedy-round-robin", "Greedy Round Robin", "The groups take turns to pick."),
    Algorithm("greedy-minimum", "Greedy Minimum", "The worst-off group makes each pick."),
    Algorithm("saturate", "Saturate",
              "Greedy on the sum of values capped at a guess of the optimum.", (_GUESSES,)),
    Algorithm("udwani-mwu", "Udwani MWU",
              "Reweights the groups over many greedy runs, then rounds their mix.",
              (Option("rounds", "Rounds", int, 100, 1, 100_000, "Greedy runs for each guess."),
               _GUESSES), quotas=False),
    Algorithm("frank-wolfe", "Frank–Wolfe",
              "Continuous ascent on the multilinear extension, then rounding.",
              (Option("steps", "Steps", int, 50, 1, 10_000, "Steps of the continuous ascent."),
               Option("repetitions", "Roundings", int, 20, 1, 10_000,
                      "Independent roundings, of which the best is kept.")),
              problems=("influence",), quotas=False),
    Algorithm("exact", "Exact (MILP)",
              "Proves the optimum of a small instance; stops after 60 s unless given a limit."),
    Algorithm("greedy-total", "Greedy Total",
              "Fairness-blind: the largest gain for everyone together.", fair=False),
    Algorithm("degree", "Highest degree",
              "Fairness-blind: the best-connected nodes, or the most populous sites.",
              problems=tuple(KINDS), fair=False),
    Algorithm("random", "Random", "Fairness-blind: nodes drawn at random.", fair=False),
)
# fmt: on


def algorithms(problem: str | None = None) -> dict[str, Algorithm]:
    """The algorithms by name: all, or those that fit a kind of problem such as "influence".

    Args:
        problem: The kind's name, as in `problem.kind`.

    >>> [option.name for option in msm.algorithms("cover")["auto"].options]
    ['effort', 'gap']
    """
    if problem not in (None, *ALL_PROBLEMS):
        raise InputError(f"Unknown problem {problem!r}. Choose from {listing(ALL_PROBLEMS)}.")
    return {each.name: each for each in _ALGORITHMS if problem is None or problem in each.problems}


def find(name: str, problem: str) -> Algorithm:
    """The algorithm of this name, or an error that lists those that fit the problem."""
    fitting = algorithms(problem)
    if name not in fitting:
        cause = (
            f"{name} does not fit {problem}"
            if name in algorithms()
            else f"Unknown algorithm {name!r}"
        )
        raise InputError(f"{cause}. Choose from {', '.join(fitting)}.")
    return fitting[name]
