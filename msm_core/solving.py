"""Solving a problem, and scoring a selection."""

import time
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from msm_core.constraints.columns import Eligible, QuotaRanges
from msm_core.constraints.limits import Limits, limits_of
from msm_core.engine.run import Answer, Run
from msm_core.problems.base import Outcome, Problem
from msm_core.problems.confidence import MISS
from msm_core.result import OWN_PLAN, Result
from msm_core.runtime.checks import positive_number, whole_number
from msm_core.runtime.errors import InputError
from msm_core.runtime.progress import Cancel, Control, Progress, Watcher
from msm_core.solvers import registry

PROOF_TOLERANCE = 1e-7
"""A gap below this counts as closed; the LP and MILP solvers are no more precise."""
VISIBLE_GAP = 1e-4
"""Where that tolerance is a larger gap than this, it is added to the bound. That is so for a mean
distance under a cutoff of a thousand times as much."""
SET_UP_SHARE = 0.15
"""The part of the progress bar that stands for a problem's set-up."""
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
    eligible: Eligible | None = None,
    quotas: QuotaRanges | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    interim: Watcher | None = None,
    **options: Any,
) -> Result:
    """Picks the nodes S that serve the worst-off color best: max over |S| = B of min_c f_c(S).

    Args:
        problem: What to serve, such as a `FairInfluence`.
        budget: The number of picks, B.
        algorithm: A name from `algorithms`.
        seed: Reproduces the result, on any number of cores.
        forced: Ids that are in the selection, and count toward the budget.
        barred: Ids that are not in it.
        eligible: By node column, the values that a pick may have, as in `{"leader": ["yes"]}`.
        quotas: By node column, `(least, most)` picks for each of its values or for named ones, as
            in `{"village": (1, 3), "gender": {"woman": (10, None)}}`. Forced picks count.
        time_limit: Seconds after the problem's set-up. `auto` and `exact` then return the best so
            far, and other algorithms raise `Cancelled`.
        progress: Called now and then with a fraction and a message.
        cancel: An event that ends the work as the time limit does.
        interim: Called by `auto` and `exact` with the best picks so far, and their gap.
        **options: The algorithm's own, such as `effort` and `gap` for `auto`.

    >>> import networkx as nx
    >>> problem = msm.FairCentrality(msm.Network.from_networkx(nx.path_graph("abcde")), target="a")
    >>> result = msm.solve(problem, 1, barred=["e"])
    >>> result.selected, result.objective, result.optimal
    (['d'], 0.75, True)
    """
    check_problem(problem)
    method = registry.find(algorithm, problem.kind)
    options = method.settings(options)
    budget, seed = whole_number(budget, "budget", 1), whole_number(seed, "seed", 0)
    limit = None if time_limit is None else positive_number(time_limit, "time limit")
    limits = Limits(problem, forced, barred, eligible, quotas)
    if limits.keywords["quotas"] and not method.quotas:
        able = [name for name, each in registry.algorithms(problem.kind).items() if each.quotas]
        raise InputError(f"{algorithm} cannot keep to quotas. Choose from {', '.join(able)}.")
    feasible, must = limits.feasibility(budget), limits.forced

    solver, gap = method.load(), options.get("gap")
    free, room = feasible.budget, int(feasible.allowed.sum())
    control = _prepared(problem, method, Control(progress, cancel, interim)).within(limit)
    began, called = clock(), problem.calls()
    run = Run.of(problem, must, feasible, seed, control.part(0, 1 if gap is None else 0.3))
    if 0 < free < room:
        answer = solver(run, **options)
    else:
        only = run.start.extended(run.elements[:free])
        answer = Answer(only, float(only.values.min()))
    notes = [*limits.notes, *answer.notes, *_budget_notes(problem, budget, len(must) + room)]
    seconds = clock() - began
    chosen = np.array([run.free_picks(answer.state)], int)
    assert answer.state.picks[: len(must)] == must and feasible.admits(chosen)[0], (
        f"{algorithm} broke a limit on the picks"
    )
    outcome = answer.outcome or problem.outcome(answer.state.picks)
    result = _result(
        problem,
        answer.state.picks,
        outcome,
        notes,
        **_bounds(problem, answer),
        **(_certificate(answer, outcome) if problem.sampled else {}),
        evaluations=run.meter.evaluations,
        seconds=seconds,
        algorithm=algorithm,
        budget=budget,
        seed=seed,
        options=options,
        **limits.keywords,
        stopped=answer.stopped,
    )
    if gap is not None and not result.stopped:
        result = _tightened(problem, result, limits, control.part(0.3, 1))
    if called and (now := problem.calls()):
        result = replace(result, evaluations=called[0] + now[1] - called[1])
    if progress is not None:
        progress(1.0, "Done")
    return result


def tighten(
    problem: Problem,
    result: Result,
    gap: float = 0.02,
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    interim: Watcher | None = None,
) -> Result:
    """Goes on from a result's picks until its certified gap is at most `gap`, or the work runs out.

    This is what `auto` does with the option `gap`, once its usual work has left a wider one. The
    new result is one of `auto` with that option. It has other picks only if they are better.

    Args:
        problem: The one that `result` is for.
        result: From `auto` or `exact`. Its budget, limits, seed and effort are kept.
        gap: The certified gap that is enough.
        time_limit: Seconds, after which it returns the narrowest gap so far.
        progress: As for `solve`.
        cancel: An event that ends the work as the time limit does.
        interim: Called with the picks and their certified gap, which never grows.

    >>> import networkx as nx
    >>> problem = msm.FairInfluence(msm.Network.from_networkx(nx.karate_club_graph()), None, 0.05)
    >>> result = msm.solve(problem, 6, gap=0.2)
    >>> result.certified_gap > 0.05, msm.tighten(problem, result, 0.05).certified_gap <= 0.05
    (True, True)
    """
    check_problem(problem)
    if not isinstance(result, Result) or result.certified_bound is None:
        raise InputError("Only a result with a bound can be tightened. Solve with auto or exact.")
    method = registry.find("auto", problem.kind)
    options = method.settings({"effort": result.options.get("effort"), "gap": gap})
    if options["gap"] is None:
        raise InputError("gap must be a number, such as 0.02 for 2%.")
    limit = None if time_limit is None else positive_number(time_limit, "time limit")
    limits = Limits(problem, **limits_of(result))
    control = _prepared(problem, method, Control(progress, cancel, interim))
    _check_values(problem, result)
    result = replace(result, algorithm=method.name, options=options, stopped=None)
    result = _tightened(problem, result, limits, control.within(limit))
    if progress is not None:
        progress(1.0, "Done")
    return result


def score(problem: Problem, selected: Iterable[Hashable]) -> Result:
    """A plan of your own, scored as the solvers' selections are.

    Args:
        problem: What the plan is to serve.
        selected: The ids of its picks, in the order that `growth` is to have.

    >>> import networkx as nx
    >>> problem = msm.FairCentrality(msm.Network.from_networkx(nx.path_graph("abc")), target="a")
    >>> msm.score(problem, ["c"]).growth
    {'all': [0.75, 1.0]}
    """
    check_problem(problem)
    picks = problem.locate(selected)
    notes = [f"{cause}, so it adds nothing." for cause in problem.not_candidates(picks)]
    return _result(
        problem, picks, problem.outcome(picks), notes, algorithm=OWN_PLAN, budget=len(picks)
    )


def fully_scored(problem: Problem, result: Result) -> Result:
    """The result with the values that `score` gives its picks, to set beside other results.

    They differ only with a `gap`, which may be certified on fewer cascades or on more.
    """
    if not problem.sampled or result.options.get("gap") is None:
        return result
    full = score(problem, result.selected)
    scored = ("values", "objective", "bottleneck", "intervals", "growth", "total")
    bound = result.certified_bound and max(result.certified_bound, full.objective)
    return replace(result, certified_bound=bound, **{name: getattr(full, name) for name in scored})


def evaluate(problem: Problem, selected: Iterable[Hashable]) -> dict[str, float]:
    """Each color's value with these nodes picked: f_c(S).

    Args:
        problem: It defines the colors and their functions.
        selected: The ids in S.

    >>> import networkx as nx
    >>> problem = msm.FairCentrality(msm.Network.from_networkx(nx.path_graph("abc")), target="a")
    >>> msm.evaluate(problem, [])
    {'all': 0.75}
    """
    return score(problem, selected).values


def check_problem(problem: object) -> None:
    """Raises unless this is a problem."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"A {type(problem).__name__} is not a problem. "
            "Make one with FairCentrality, FairInfluence, FairCover, FairSiting or FairFunctions."
        )


def _prepared(problem: Problem, method: registry.Algorithm, control: Control) -> Control:
    """Does the set-up that the algorithm needs. Returns the control for the rest of the work."""
    if method.needs_first_gains or problem.ceiling is None:
        problem.prepare(control.part(0, SET_UP_SHARE).report, control.cancel)
        return control.part(SET_UP_SHARE, 0.98)
    problem.check_room()
    return control.part(0, 0.98)


def _budget_notes(problem: Problem, budget: int, candidates: int) -> list[str]:
    notes = []
    if budget > candidates:
        notes.append(
            f"The budget of {budget:,} is above the number of candidates, "
            f"so all {candidates:,} are taken."
        )
    if budget < len(problem.colors):
        noun = problem.color_noun
        notes.append(
            f"The budget of {budget} is below the number of {noun}s, {len(problem.colors)}, so "
            f"some {noun}s get no pick of their own. Raise the budget or merge {noun}s."
        )
    return notes


def _check_values(problem: Problem, result: Result) -> None:
    """A bound from another problem would make a false certificate."""
    now = score(problem, result.selected)
    for color in {*now.values, *result.values}:
        ends = [each.intervals.get(color, [0]) for each in (now, result) if each.intervals]
        apart = abs(now.values.get(color, np.inf) - result.values.get(color, -np.inf))
        if apart > sum(map(np.ptp, ends)) + 1e-9 * abs(now.values.get(color, 0)):
            raise InputError("The result is for another problem: its picks have other values here.")


def _tightened(problem: Problem, result: Result, limits: Limits, control: Control) -> Result:
    """The result after more work, if its certified gap is above the `gap` of its options."""
    gap, feasible = result.options["gap"], limits.feasibility(result.budget)
    if result.certified_gap is None or result.certified_gap <= gap:
        return result
    if not 0 < feasible.budget < feasible.allowed.sum():
        return _with_gap_note(result, gap)
    from msm_core.solvers.auto import tightening  # Solvers load on first use.

    assert result.certified_bound is not None
    began, bound = clock(), result.certified_bound
    low = bound / (1 + result.certified_gap) if problem.sampled else result.objective
    run = Run.of(problem, limits.forced, feasible, result.seed, control)
    known = tightening.Known(problem.locate(result.selected), result.objective, low, bound)
    (picks, _, low, bound), stopped, searched, outcome = tightening.tighten(
        run, known, **result.options
    )
    kept = (
        "algorithm",
        "budget",
        "seed",
        "options",
        "sample_objective",
        "upper_bound",
        "gap",
        "optimal",
    )
    fields = {name: getattr(result, name) for name in kept} | limits.keywords
    fields |= _bounds(problem, searched) if searched else {}
    fields["seconds"] = result.seconds + clock() - began
    fields["evaluations"] = result.evaluations + run.meter.evaluations
    outcome = outcome or problem.outcome(picks)
    if problem.sampled:
        bound = max(bound, float(outcome.growth[-1].min()))
        fields |= {"certified_bound": bound, "certified_gap": bound / low - 1}
    notes = [*limits.notes, *_budget_notes(problem, result.budget, result.budget)]
    result = _result(problem, picks, outcome, notes, **fields, stopped=stopped)
    return result if stopped else _with_gap_note(result, gap)


def _bounds(problem: Problem, answer: Answer) -> dict[str, Any]:
    """The bound, set against the value that the solver itself sees."""
    seen = float(answer.state.values.min())
    fields: dict[str, Any] = {"sample_objective": seen if problem.sampled else None}
    if answer.upper_bound is not None:
        bound, blurred = answer.upper_bound, seen * (1 + PROOF_TOLERANCE)
        blur = problem.gap(seen, blurred) if 0 < seen < (problem.ceiling or np.inf) else 0
        if blur is None or blur > VISIBLE_GAP:
            bound = max(bound, seen) * (1 + 2 * PROOF_TOLERANCE)
        optimal = bound <= blurred
        bound, gap = (seen, 0.0) if optimal else (bound, problem.gap(seen, bound))
        fields |= {"upper_bound": bound, "gap": gap, "optimal": optimal}
    return fields


def _certificate(answer: Answer, outcome: Outcome) -> dict[str, Any]:
    """The bound on the true optimum, set against the lower end of the objective."""
    if answer.upper_bound is None or outcome.limits is None:
        return {}
    values, lows = outcome.growth[-1], outcome.limits(answer.miss)[0]
    if (bound := answer.certified_bound) is None:
        # There was one selection to choose from, and any color's upper limit bounds its value.
        bound = float(outcome.limits(MISS / len(values))[1].min())
    bound, low = max(bound, float(values.min())), float(lows.min())
    return {"certified_bound": bound, "certified_gap": bound / low - 1 if low else None}


def _with_gap_note(result: Result, wanted: float) -> Result:
    if result.certified_gap is None or result.certified_gap <= wanted:
        return result
    note = (
        f"The gap of {100 * wanted:.3g}% that was asked for was not reached at this effort. "
        "A higher effort may narrow it."
    )
    return replace(result, notes=[*result.notes, note])


def _result(
    problem: Problem, picks: list[int], outcome: Outcome, notes: list[str], **fields: Any
) -> Result:
    colors, values, intervals = problem.colors, outcome.growth[-1], None
    columns = problem.network.node_columns if problem.network else {}
    if outcome.limits is not None:
        # The color that looks worst off was chosen on these cascades, so it may just be unlucky.
        # The true least value is above the least lower end, and below every upper end at once.
        ends, worst = outcome.limits(MISS), values.argmin()
        ends[:, worst] = ends[0].min(), outcome.limits(MISS / len(colors))[1, worst]
        intervals = dict(zip(colors, ends.T.tolist(), strict=True))
    if idle := np.count_nonzero((outcome.growth[:-1] == values).all(axis=1)):
        last = "pick adds" if idle == 1 else f"{idle:,} picks add"
        notes = [*notes, f"The last {last} nothing to any {problem.color_noun}."]
    own, remarks = problem.described(picks, fields.get("upper_bound"))
    return Result(
        selected=[problem.ids[pick] for pick in picks],
        values=dict(zip(colors, values.tolist(), strict=True)),
        objective=float(values.min()),
        bottleneck=colors[int(values.argmin())],
        intervals=intervals,
        growth=dict(zip(colors, outcome.growth.T.tolist(), strict=True)),
        total=outcome.total,
        notes=[*problem.notes, *notes, *remarks],
        **own,
        _columns={name: list(column[picks]) for name, column in columns.items()},
        **fields,
    )
