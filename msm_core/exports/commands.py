"""The call and the command line that make a run again."""

import shlex
from itertools import chain
from typing import Any

from msm_core.analysis.record import RunRecord
from msm_core.constraints.limits import limits_of
from msm_core.data.report import RegionReport
from msm_core.exports.limits import as_flags
from msm_core.problems.spec import ProblemSpec
from msm_core.readers.flags import flags
from msm_core.solvers.registry import algorithms

WORKSPACE_FILE = "workspace.fairreach"
MOST_LISTED = 50
"""With more forced and barred nodes than this, the command takes them from the workspace."""
_FLAGS = {"forced": "force", "barred": "bar"}


def solve_keywords(run: RunRecord) -> dict[str, Any]:
    """What `solve` got beside the problem. An option that came after the run has its default."""
    result, known = run.result, algorithms().get(run.result.algorithm)
    keywords = {"budget": result.budget, "algorithm": result.algorithm, "seed": result.seed}
    keywords |= limits_of(result) | {"time_limit": run.time_limit}
    return keywords | (known.settings({}) if known else {}) | result.options


def command(run: RunRecord) -> str:
    """`msm solve` on the run's input files, or `msm rerun` if no file holds all of its input.

    It is quoted for a POSIX shell.
    """
    if _needs_workspace(run):
        return shlex.join(["msm", "rerun", WORKSPACE_FILE, "--run", run.id])
    words = ["msm", "solve", run.spec.kind, *_input(run), *_settings(run)]
    return shlex.join(words)


def command_note(run: RunRecord) -> str:
    """What someone who runs the command has to know, as plain text."""
    if _needs_workspace(run):
        note = f"Save the workspace as {WORKSPACE_FILE}, and run this in its folder."
    elif run.origin.kind == "sample":
        note = "This runs in any folder."
    else:
        note = "Run this in the folder that holds the uploaded files."
    if run.result.stopped:
        note += " This run was stopped early, so the command can give other picks."
    return note


def _needs_workspace(run: RunRecord) -> bool:
    origin, result = run.origin, run.result
    limited, words = [*result.eligible, *result.quotas], as_flags(result.eligible, result.quotas)
    columns, listed = [*run.spec.columns, *limited], [*chain(*words.values())]
    named = [*columns, *run.solved.named("node"), *result.forced, *result.barred, *listed]
    return (
        origin.kind not in ("file", "sample")
        or origin.name == origin.node_file
        or origin.rebuilt
        or not set(columns).isdisjoint(origin.made_columns)
        or result.algorithm not in algorithms()
        or len(result.forced) + len(result.barred) + len(listed) + len(run.targets) > MOST_LISTED
        or "=" in "".join(limited)
        or not "".join(named).isprintable()
    )


def _input(run: RunRecord) -> list[str]:
    origin, report = run.origin, run.data.report
    if origin.kind == "sample":
        return [f"sample:{origin.name}"]
    words = [_path(origin.name)]
    if isinstance(report, RegionReport):
        others = [(role, file) for role, file in report.files.items() if role != "places"]
        words += [word for role, file in others for word in (f"--{role}", _path(file.name))]
    if origin.node_file:
        words += ["--nodes", _path(origin.node_file)]
    if report and report.layer_column is not None:
        words += ["--layer", report.layer_column]
    return words + (flags(report.options) if report else [])


def _path(name: str) -> str:
    return f"./{name}" if name.startswith(("-", "sample:")) else name


def _settings(run: RunRecord) -> list[str]:
    values = solve_keywords(run) | as_flags(run.result.eligible, run.result.quotas)
    usual = ProblemSpec(run.spec.kind).values
    problem = {
        k: v for k, v in run.solved.values.items() if v != usual[k] or k in run.spec.stored()
    }
    defaults = algorithms()[run.result.algorithm].settings({})
    options = {name: values.pop(name) for name in {**defaults, **run.result.options}}
    values["gap"] = options.pop("gap", None)
    values["option"] = [f"{name}={v}" for name, v in options.items() if v != defaults.get(name)]
    return [
        word
        for name, value in (problem | values).items()
        for each in (value if isinstance(value, tuple | list) else [value])
        if each is not None
        for word in (f"--{_FLAGS.get(name, name).replace('_', '-')}", str(each))
    ]
