"""Who should stand in if a pick declines?"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from msm_core.constraints.limits import Limits, limits_of
from msm_core.engine.leximin import fairer
from msm_core.problems.base import Problem
from msm_core.problems.instance import State
from msm_core.result import Result
from msm_core.runtime.progress import Cancel, Control, Progress
from msm_core.solving import check_problem

BATCH = 256
"""The candidates whose gains are computed first. They seldom leave others that could do better."""


class Substitute(NamedTuple):
    """`stand_in` is None if the limits leave nobody; `objective` is then that without the pick."""

    stand_in: str | None
    objective: float


def substitutes(
    problem: Problem,
    result: Result,
    *,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> dict[str, Substitute]:
    """For each pick u: the v that maximizes min_c f_c(S − u + v), and that objective.

    A stand-in keeps to the result's limits while all other picks stay, so one node can stand in
    for several. A forced pick gets one too. For influence, the change is measured on the
    problem's sample and added to the result's values.

    Args:
        problem: The problem that `result` is for.
        result: From `solve` or `score`.
        progress, cancel: As for `solve`.

    Example:
        >>> worth = {"a": 5, "b": 4, "c": 3, "d": 1}
        >>> problem = msm.FairFunctions(worth, {"sum": lambda picks: sum(map(worth.get, picks))})
        >>> msm.substitutes(problem, msm.solve(problem, 2, barred=["c"]))["a"]
        Substitute(stand_in='d', objective=5.0)
    """
    check_problem(problem)
    control, picks = Control(progress, cancel), problem.locate(result.selected)
    feasible = Limits(problem, **limits_of(replace(result, forced=[]))).unchecked(len(picks))
    problem.prepare(control.part(0, 0.3).report, cancel)
    start = problem.start()
    reported = np.array([result.values.get(color, 0.0) for color in problem.colors])
    error = (reported - start.extended(picks).values) * problem.sampled
    found = {}
    for place, (pick, rest) in enumerate(zip(picks, start.each_left_out(picks), strict=True)):
        control.part(0.3, 1).report(place / len(picks), "Looking for stand-ins")
        fitting = feasible.stand_ins(picks, pick)
        best, values = _fairest_addition(rest, np.flatnonzero(fitting), error, control)
        name = None if best is None else problem.ids[best]
        found[problem.ids[pick]] = Substitute(name, max(0.0, float(values.min())))
    return found


def _fairest_addition(
    state: State, elements: np.ndarray, error: np.ndarray, control: Control
) -> tuple[int | None, np.ndarray]:
    """The element that is best in the leximin order, and the values with it."""
    problem, before = state.instance, state.values + error
    ceilings = state.ceilings()
    highest = before + problem.by_color(
        (problem.first_gains if ceilings is None else ceilings)[elements]
    )
    order = np.argsort(-highest.min(axis=1), kind="stable")
    best, values, done = None, before, 0
    while done < len(order) and (best is None or highest[order[done]].min() >= values.min()):
        control.check()
        batch = np.sort(elements[order[done : 2 * done + BATCH]])
        after = np.sort(before + problem.by_color(state.gains(batch)), axis=1)
        top = np.lexsort(-after.T[::-1])[0]
        if best is None or fairer(after[top], values):
            best, values = int(batch[top]), after[top]
        done += len(batch)
    return best, values
