"""The background jobs of these pages. Each ends by adding to the workspace."""

import threading
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import msm_core as msm
from msm_core.analysis.curve import curve_to
from msm_core.analysis.findings import at_probabilities, findings, probabilities_near
from msm_core.analysis.lp_steps import Step, lp_steps
from msm_core.analysis.record import RunRecord
from msm_core.exports import sentences
from msm_core.exports.commands import solve_keywords
from msm_core.problems.base import Problem
from msm_core.result import OWN_PLAN, Result
from msm_core.runtime.progress import Control
from msm_core.runtime.text import count, quoted
from msm_core.solving import fully_scored
from msm_core.workspace import Workspace
from msm_ui.pages.solve.request import TIGHT_GAP, Request
from msm_ui.session import problems
from msm_ui.session.caching import Cache
from msm_ui.session.jobs import Job

MOST_RUNS = 50
"""Of each kind of problem, in one workspace. The oldest give way."""
STAND_INS_AT_ONCE = 1_500_000
"""Up to so many nodes × picks, stand-ins are found without being asked for."""
POINTS = 6
_numbering = threading.Lock()
_lp_steps: Cache[dict[int, Step]] = Cache(32, 10**5, len)


def solve(workspace: Workspace, request: Request, job: Job) -> None:
    problem = _problem(request, job)
    control: dict[str, Any] = {"progress": job.report, "cancel": job.cancel, "interim": job.note}
    result = fully_scored(problem, msm.solve(problem, **request.keywords, **control))
    run = _keep(workspace, request, result, "run", request.keywords["time_limit"])
    complete(workspace, run, job)


def tighten(workspace: Workspace, request: Request, result: Result, job: Job) -> None:
    problem = _problem(request, job)
    control: dict[str, Any] = {"progress": job.report, "cancel": job.cancel, "interim": job.note}
    result = fully_scored(problem, msm.tighten(problem, result, TIGHT_GAP, **control))
    complete(workspace, _keep(workspace, request, result, "run"), job)


def score_plan(workspace: Workspace, request: Request, plan: list[str], job: Job) -> None:
    result = msm.score(_problem(request, job), plan)
    Control(cancel=job.cancel).check()
    _keep(workspace, request, result, "plan_run")


def find_budget(workspace: Workspace, request: Request, level: float, job: Job) -> None:
    problem, kind, run = _problem(request, job), request.kind, None
    keywords = {k: v for k, v in request.keywords.items() if k not in ("budget", "time_limit")}
    found = msm.smallest_budget(problem, level, **keywords, progress=job.report, cancel=job.cancel)
    words = request.spec.on(request.data).declared.words
    goal = f"every {words.group} to {words.value(level)}"
    if found.result is None:
        group, value = quoted(found.bottleneck), words.value(found.ceiling)
        answer = f"No budget brings {goal}. {sentences.ceiling(keywords['quotas'], group, value)}"
    elif found.result.algorithm == OWN_PLAN:
        beyond = " beyond the forced ones" if found.result.selected else ""
        answer = f"It takes no picks{beyond} to bring {goal}."
    else:
        run = _keep(workspace, request, found.result, "run")
        workspace.settings[f"{kind}.budget"] = found.budget
        answer = (
            f"The smallest budget found that brings {goal} is "
            f"{count(found.result.budget, words.pick)}. It is kept as run {run.id}."
        )
    workspace.settings[f"{kind}.level_answer"] = [fingerprint(request), answer]
    if run is not None:
        complete(workspace, run, job)


def complete(workspace: Workspace, run: RunRecord, job: Job) -> None:
    """Adds what the answer need not wait for: its findings and the fairness-blind picks."""
    if run.result.stopped == "cancelled":
        job.cancel.clear()  # That was for the search.
    job.label, job.answers = f"Run {run.id} is ready", 1
    control = Control(job.report, job.cancel)
    with suppress(msm.Cancelled):
        problem = problems.problem(run.data, run.spec)
        _amend(workspace, run, findings=findings(problem, run, control.part(0, 0.6)))
        job.answers = 2
        progress = control.part(0.6, 0.8).saying("Finding fairness-blind picks to compare with")
        price = msm.price_of_fairness(problem, run.result, progress=progress, cancel=job.cancel)
        _amend(workspace, run, blind=price.blind)
        if len(run.data.ids) * len(run.result.selected) <= STAND_INS_AT_ONCE:
            _stand_ins(workspace, run, problem, control.part(0.8, 1))


def find_stand_ins(workspace: Workspace, run: RunRecord, job: Job) -> None:
    _stand_ins(workspace, run, _problem(run, job), Control(job.report, job.cancel))


def _stand_ins(workspace: Workspace, run: RunRecord, problem: Problem, control: Control) -> None:
    found = msm.substitutes(problem, run.result, progress=control.report, cancel=control.cancel)
    nodes = [each.stand_in for each in found.values()]
    values = [each.objective for each in found.values()]
    _add_findings(workspace, run, stand_ins=nodes, objective_with=values)


def trace_curve(workspace: Workspace, run: RunRecord, job: Job) -> None:
    curve = curve_to(_problem(run, job), run.result, POINTS, Control(job.report, job.cancel))
    _add_findings(workspace, run, curve=curve)


def trace_lp(workspace: Workspace, run: RunRecord, job: Job) -> None:
    control = Control(job.report, job.cancel)
    _lp_steps.get(_lp_key(run), lambda: lp_steps(_problem(run, job), run.result, control))


def traced_lp(run: RunRecord) -> dict[int, Step] | None:
    """LP Greedy's steps, if `trace_lp` has found them."""
    return _lp_steps.get(_lp_key(run), dict) if _lp_key(run) in _lp_steps else None


def _lp_key(run: RunRecord) -> Hashable:
    return problems.key(run.data, run.spec), repr((solve_keywords(run), run.result.selected))


def try_probabilities(workspace: Workspace, run: RunRecord, job: Job) -> None:
    others = probabilities_near(run.spec.values["probability"])
    answers = msm.sensitivity(
        _problem(run, job), run.result, others, progress=job.report, cancel=job.cancel
    )
    _add_findings(workspace, run, doubts=at_probabilities(answers))


def _add_findings(workspace: Workspace, run: RunRecord, **parts: Any) -> None:
    for each in workspace.runs:
        if each.result is run.result and each.findings is not None:
            _amend(workspace, run, findings=replace(each.findings, **parts))


def _amend(workspace: Workspace, run: RunRecord, **parts: Any) -> None:
    """Changes the run, if it has not been deleted."""
    problems.PROBLEMS.trim()
    with _numbering:
        for place, each in enumerate(workspace.runs):
            if each.result is run.result:
                workspace.runs[place] = replace(each, **parts)


def fingerprint(request: Request) -> str:
    """Equal for requests on which a level needs the same budget."""
    key = problems.key(request.data, request.spec)
    lists = [sorted(request.keywords[name]) for name in ("forced", "barred")]
    by_column = filter(None, (request.keywords[name] for name in ("eligible", "quotas")))
    return repr((key, *lists, *by_column))


def _problem(request: Request | RunRecord, job: Job) -> Problem:
    job.report(0, "Setting up")
    return problems.problem(request.data, request.spec)


def _keep(
    workspace: Workspace, request: Request, result: Result, role: str, limit: float | None = None
) -> RunRecord:
    """Adds the run, and puts its id in the page's setting `role`."""
    problems.PROBLEMS.trim()
    with _numbering:
        run = RunRecord(
            id=workspace.next_id(),
            label=sentences.label(request.spec.declared.words, result),
            spec=request.spec,
            result=result,
            data=request.data,
            origin=request.origin,
            time_limit=limit,
        )
        workspace.runs.append(run)
        for old in [each for each in workspace.runs if each.spec.kind == request.kind][:-MOST_RUNS]:
            workspace.runs.remove(old)
    workspace.settings[f"{request.kind}.{role}"] = run.id
    return run
