"""A user's own objectives, given as Python callables."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from msm_core.problems.base import Problem
from msm_core.problems.instance import State
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.limits import check_colors
from msm_core.runtime.progress import Control
from msm_core.runtime.threads import PerThread


class FairFunctions(Problem):
    """Maximizes the least of any non-negative, monotone submodular set functions.

    Bounds hold only if the functions are submodular, which is not checked.

    Args:
        elements: What can be picked. Results name an element by its text, `str(element)`.
        functions: For each color, a callable that takes a frozenset of elements and gives f_c(S).

    >>> problem = msm.FairFunctions([1, 4, 9], {"root": lambda picks: sum(picks) ** 0.5})
    >>> msm.solve(problem, 2).selected
    ['9', '4']
    """

    kind = "functions"
    color_noun = "function"

    def __init__(
        self,
        elements: Iterable[Hashable],
        functions: Mapping[str, Callable[[frozenset[Any]], float]],
    ) -> None:
        super().__init__()
        self._elements = list(elements)
        self.ids = tuple(map(str, self._elements))
        if not self.ids or len(set(self.ids)) < len(self.ids):
            raise InputError("Give at least one element, and no two that read the same as text.")
        if not isinstance(functions, Mapping) or not functions:
            raise InputError("Give a mapping from each color's name to its function.")
        if wrong := [name for name, function in functions.items() if not callable(function)]:
            raise InputError(f"The function of {listing(wrong)} is not callable.")
        check_colors(len(functions), "The mapping of functions")
        self.colors, self._functions = tuple(map(str, functions)), list(functions.values())
        self.scale = self.total_weights = np.ones(len(self.colors))
        self.pass_cost = 5000.0 * len(self.ids) * len(self.colors)
        self._tally = PerThread()

    def calls(self) -> tuple[int, int]:
        return (1 + len(self.ids)) * len(self.colors), getattr(self._tally, "calls", 0)

    def _call(self, picks: list[int]) -> np.ndarray:
        self._tally.calls = self.calls()[1] + len(self.colors)
        chosen = frozenset(self._elements[pick] for pick in picks)
        values = np.empty(len(self.colors))
        for color, function in enumerate(self._functions):
            value = function(chosen)
            values[color] = value if hasattr(value, "__float__") else math.nan
            if not 0 <= values[color] < math.inf:
                raise InputError(
                    f"The function of {self.colors[color]!r} returned {value!r}; "
                    "it must return a finite number of at least 0."
                )
        return values

    def _empty_state(self, control: Control) -> State:
        return _Calls(self, self._call([]))


class _Calls(State):
    instance: FairFunctions

    def gains(self, batch: np.ndarray) -> np.ndarray:
        return np.array([self._absorb(each) for each in batch]).reshape(-1, len(self.tallies))

    def _absorb(self, element: int) -> np.ndarray:
        gain = self.instance._call([*self.picks, element]) - self.tallies
        if (falls := np.flatnonzero(gain < -1e-9 * self.tallies.max())).size:
            raise InputError(
                f"The function of {self.instance.colors[falls[0]]!r} falls when "
                f"{self.instance.ids[element]!r} is added; it must be monotone."
            )
        return np.maximum(gain, 0)
