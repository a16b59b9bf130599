"""The background jobs of these pages. Each ends by adding to the workspace."""

import threading
from contextlib import suppress
from dataclasses import replace
from typing import Any

import msm_core as msm
from msm_core.exports import sentences
from msm_core.findings import findings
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
    control: dict[str, Any] = {"progress": job.report, "cancel": job.cancel, "interim": job.note}
    result = msm.solve(problem, **request.keywords, **control)
    run = _keep(workspace, request, result, "run", request.keywords["time_limit"])
    complete(workspace, run, job)


def score_plan(workspace: Workspace, request: Request, plan: list[str], job: Job) -> None:
    result = msm.score(_problem(request, job), plan)
    Control(cancel=job.cancel).check()
    _keep(workspace, request, result, "plan_run")


def find_budget(workspace: Workspace, request: Request, level: float, job: Job) -> None:
    problem, kind, run = _problem(request, job), request.kind, None
    keywords = {k: v for k, v in request.keywords.items() if k not in ("budget", "time_limit")}
    found = msm.smallest_budget(problem, level, **keywords, progress=job.report, cancel=job.cancel)
    terms = KINDS[kind].words
    goal = f"every {terms.group} to {terms.value(level)}"
    if found.result is None:
        answer = (
            f"No budget brings {goal}. With every allowed node picked, "
            f"{quoted(found.bottleneck)} stays at {terms.value(found.ceiling)}."
        )
    elif found.result.algorithm == OWN_PLAN:
        beyond = " beyond the forced ones" if found.result.selected else ""
        answer = f"It takes no picks{beyond} to bring {goal}."
    else:
        run = _keep(workspace, request, found.result, "run")
        workspace.settings[f"{kind}.budget"] = found.budget
        answer = (
            f"The smallest budget found that brings {goal} is "
            f"{count(found.result.budget, terms.pick)}. It is kept as run {run.id}."
        )
    workspace.settings[f"{kind}.level_answer"] = [fingerprint(request), answer]
    if run is not None:
        complete(workspace, run, job)


def complete(workspace: Workspace, run: RunRecord, job: Job) -> None:
    """Adds what the answer need not wait for: its findings, the fairness-blind picks, a drawing."""
    if run.result.stopped == "cancelled":
        job.cancel.clear()  # That was for the search.
    job.label, job.answers = f"Run {run.id} is ready", 1
    control = Control(job.report, job.cancel)
    with suppress(msm.Cancelled):
        warmup.wait(job, run.spec.kind)
        problem = problems.problem(run.data, run.spec)
        _amend(workspace, run, findings=findings(problem, run, control.part(0, 0.6)))
        job.answers = 2
        progress = control.part(0.6, 0.8).saying("Finding fairness-blind picks to compare with")
        price = msm.price_of_fairness(problem, run.result, progress=progress, cancel=job.cancel)
        _amend(workspace, run, blind=price.blind)

        control.report(0.8, "Drawing")
        problems.node_values(run.data, run.spec, run.result.selected)
        marked = picture.places(run.data, [*run.result.selected, run.target])
        scene(as_network(run.data), marked, job.cancel)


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
    return repr((key, *(sorted(request.keywords[name]) for name in ("forced", "barred"))))


def _problem(request: Request, job: Job) -> Problem:
    warmup.wait(job, request.kind)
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
            label=sentences.label(request.kind, result),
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
