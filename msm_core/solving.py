"""Solving a problem, and scoring a selection."""

import time
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from msm_core.checks import positive_number, whole_number
from msm_core.engine.constraints import Constraints
from msm_core.engine.run import Answer, Run
from msm_core.errors import InputError
from msm_core.problems.base import Problem
from msm_core.problems.groups import pick_columns
from msm_core.progress import Cancel, Control, Progress
from msm_core.result import OWN_PLAN, Result
from msm_core.solvers import registry

PROOF_TOLERANCE = 1e-7
"""A gap below this counts as closed; the LP and MILP solvers are no more precise."""
SET_UP_SHARE = 0.15
clock = time.perf_counter
"""A comparison's workers count CPU time instead, which other processes do not lengthen."""


def solve(
    problem: Problem,
    budget: int,
    algorithm: str = "auto",
    seed: int = 0,
    *,
    forced: Iterable[Hashable] = (),
    barred: Iterable[Hashable] = (),
    time_limit: float | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Result:
    """Picks `budget` nodes that serve the worst-off color best. A seed reproduces the result.

    `forced` nodes are in the selection and count toward the budget; `barred` ones are not in it.
    `progress(fraction, message)` is called now and then. Once the event `cancel` is set, or
    `time_limit` seconds after the problem's set-up, `auto` and `exact` return the best so far and
    other algorithms raise `Cancelled`. `options` are the algorithm's own: see `algorithms`.
    """
    check_problem(problem)
    method = registry.find(algorithm, problem.kind)
    options = method.settings(options)
    budget, seed = whole_number(budget, "budget", 1), whole_number(seed, "seed", 0)
    limit = None if time_limit is None else positive_number(time_limit, "time limit")
    limits = Constraints(problem, forced, barred)
    limits.check_budget(budget)
    must, allowed = limits.forced, limits.allowed

    solver, control = method.load(), Control(progress, cancel)
    problem.prepare(control.part(0, SET_UP_SHARE).report, cancel)
    began, notes, called = clock(), [], problem.calls()
    free, room = budget - len(must), int(allowed.sum())
    control = control.part(SET_UP_SHARE, 0.98).within(limit)
    start = problem.start().extended(must)
    run = Run(problem, start, limits, free, np.random.default_rng(seed), control)
    if 0 < free < room:
        answer = solver(run, **options)
    else:
        only = start.extended(np.flatnonzero(allowed)[:free])
        answer = Answer(only, float(only.values.min()))
    seconds = clock() - began
    assert limits.admit(answer.state.picks), f"{algorithm} broke a limit on the picks"
    if free > room:
        notes.append(
            f"The budget of {budget:,} is above the number of candidates, "
            f"so all {room + len(must):,} are taken."
        )
    if budget < len(problem.colors):
        noun = problem.color_noun
        notes.append(
            f"The budget of {budget} is below the number of {noun}s, {len(problem.colors)}, so "
            f"some {noun}s get no pick of their own. Raise the budget or merge {noun}s."
        )
    result = _result(
        problem,
        answer.state.picks,
        notes,
        **_certificate(problem, answer),
        evaluations=run.meter.evaluations,
        seconds=seconds,
        algorithm=algorithm,
        budget=budget,
        seed=seed,
        options=options,
        **limits.keywords,
        stopped=answer.stopped,
    )
    if called and (now := problem.calls()):
        result = replace(result, evaluations=called[0] + now[1] - called[1])
    if progress is not None:
        progress(1.0, "Done")
    return result


def score(problem: Problem, selected: Iterable[Hashable]) -> Result:
    """A plan of your own, scored as the solvers' selections are."""
    check_problem(problem)
    picks = problem.locate(selected)
    notes = [f"{cause}, so it adds nothing." for cause in problem.not_candidates(picks)]
    return _result(problem, picks, notes, algorithm=OWN_PLAN, budget=len(picks))


def evaluate(problem: Problem, selected: Iterable[Hashable]) -> dict[str, float]:
    """Each color's value with these nodes picked."""
    return score(problem, selected).values


def check_problem(problem: object) -> None:
    """Raises unless this is a problem."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"A {type(problem).__name__} is not a problem. "
            "Make one with FairCentrality, FairInfluence, FairCover or FairFunctions."
        )


def _certificate(problem: Problem, answer: Answer) -> dict[str, Any]:
    """The bound, set against the value that the solver itself sees."""
    seen = float(answer.state.values.min())
    fields: dict[str, Any] = {"sample_objective": seen if problem.sampled else None}
    if answer.upper_bound is not None:
        optimal = answer.upper_bound <= seen * (1 + PROOF_TOLERANCE)
        bound = seen if optimal else answer.upper_bound
        gap = 0.0 if optimal else bound / seen - 1 if seen else None
        fields |= {"upper_bound": bound, "gap": gap, "optimal": optimal}
    return fields


def _result(problem: Problem, picks: list[int], notes: list[str], **fields: Any) -> Result:
    outcome, colors = problem.outcome(picks), problem.colors
    values, intervals = outcome.growth[-1], None
    if outcome.margins is not None:
        ends = np.clip([values - outcome.margins, values + outcome.margins], 0, 1)
        intervals = dict(zip(colors, ends.T.tolist(), strict=True))
    if idle := np.count_nonzero((outcome.growth[:-1] == values).all(axis=1)):
        last = "pick adds" if idle == 1 else f"{idle:,} picks add"
        notes = [*notes, f"The last {last} nothing to any {problem.color_noun}."]
    return Result(
        selected=[problem.ids[pick] for pick in picks],
        values=dict(zip(colors, values.tolist(), strict=True)),
        objective=float(values.min()),
        bottleneck=colors[int(values.argmin())],
        intervals=intervals,
        growth=dict(zip(colors, outcome.growth.T.tolist(), strict=True)),
        total=outcome.total,
        notes=[*problem.notes, *notes],
        _columns=pick_columns(problem, picks),
        **fields,
    )
