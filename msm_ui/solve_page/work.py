"""The background jobs of these pages. Each ends by adding to the workspace."""

import threading
from contextlib import suppress
from dataclasses import replace

import msm_core as msm
from msm_core.exports import sentences
from msm_core.problems.base import Problem
from msm_core.problems.registry import KINDS
from msm_core.progress import Control
from msm_core.record import RunRecord
from msm_core.result import OWN_PLAN, Result
from msm_core.text import count, quoted
from msm_core.workspace import Workspace
from msm_ui import problems, warmup
from msm_ui.drawing.scene import as_network, scene
from msm_ui.jobs import Job
from msm_ui.results import picture
from msm_ui.solve_page.request import Request

MOST_RUNS = 50
"""Of each kind of problem, in one workspace. The oldest give way."""
_numbering = threading.Lock()


def solve(workspace: Workspace, request: Request, job: Job) -> None:
    problem = _problem(request, job)
    result = msm.solve(
        problem,
        request.budget,
        request.algorithm,
        request.seed,
        forced=request.forced,
        barred=request.barred,
        time_limit=request.time_limit,
        progress=lambda fraction, message: job.report(0.9 * fraction, message),
        cancel=job.cancel,
        **request.options,
    )
    run = _keep(workspace, request, result, _blind(problem, result, job), job)
    workspace.settings[f"{request.kind}.run"] = run.id


def score_plan(workspace: Workspace, request: Request, plan: list[str], job: Job) -> None:
    result = msm.score(_problem(request, job), plan)
    Control(cancel=job.cancel).check()
    run = _keep(workspace, replace(request, time_limit=None), result, None, job)
    workspace.settings[f"{request.kind}.plan_run"] = run.id


def find_budget(workspace: Workspace, request: Request, level: float, job: Job) -> None:
    problem, kind = _problem(request, job), request.kind
    found = msm.smallest_budget(
        problem,
        level,
        request.algorithm,
        request.seed,
        forced=request.forced,
        barred=request.barred,
        progress=lambda fraction, message: job.report(0.9 * fraction, message),
        cancel=job.cancel,
        **request.options,
    )
    terms = KINDS[kind].words
    goal = f"every {terms.group} to {terms.value(level)}"
    if found.result is None:
        answer = (
            f"No budget brings {goal}. With every allowed node picked, "
            f"{quoted(found.bottleneck)} stays at {terms.value(found.ceiling)}."
        )
    elif found.result.algorithm == OWN_PLAN:
        beyond = " beyond the forced ones" if request.forced else ""
        answer = f"It takes no picks{beyond} to bring {goal}."
    else:
        blind = _blind(problem, found.result, job)
        run = _keep(workspace, replace(request, time_limit=None), found.result, blind, job)
        workspace.settings.update({f"{kind}.run": run.id, f"{kind}.budget": found.budget})
        answer = (
            f"The smallest budget found that brings {goal} is "
            f"{count(found.result.budget, terms.pick)}. It is kept as run {run.id}."
        )
    workspace.settings[f"{kind}.level_answer"] = [fingerprint(request), answer]


def fingerprint(request: Request) -> str:
    """Equal for requests on which a level needs the same budget."""
    key = problems.key(request.data, request.spec)
    return repr((key, sorted(request.forced), sorted(request.barred)))


def _problem(request: Request, job: Job) -> Problem:
    warmup.wait(job, request.kind)
    job.report(0, "Setting up")
    return problems.problem(request.data, request.spec)


def _blind(problem: Problem, result: Result, job: Job) -> Result | None:
    job.report(0.9, "Finding fairness-blind picks to compare with")
    with suppress(msm.Cancelled):
        return msm.price_of_fairness(problem, result, cancel=job.cancel).blind
    return None


def _keep(
    workspace: Workspace, request: Request, result: Result, blind: Result | None, job: Job
) -> RunRecord:
    problems.PROBLEMS.trim()
    _prepare_drawing(request, result, job)
    with _numbering:
        run = RunRecord(
            id=workspace.next_id(),
            label=sentences.label(request.kind, result),
            spec=request.spec,
            result=result,
            data=request.data,
            origin=request.origin,
            blind=blind,
            time_limit=request.time_limit,
        )
        workspace.runs.append(run)
        for old in [each for each in workspace.runs if each.spec.kind == request.kind][:-MOST_RUNS]:
            workspace.runs.remove(old)
    return run


def _prepare_drawing(request: Request, result: Result, job: Job) -> None:
    """Fills the caches, so that the page does not stall when the job ends."""
    with suppress(msm.Cancelled):
        Control(job.report, job.cancel).report(0.96, "Drawing")
        problems.node_values(request.data, request.spec, result.selected)
        marked = picture.places(request.data, [*result.selected, request.spec.target])
        scene(as_network(request.data), marked, job.cancel)
