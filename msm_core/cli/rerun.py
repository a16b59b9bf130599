"""`msm rerun`: a run of a saved workspace, solved again."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import msm_core as msm
from msm_core.cli import inputs
from msm_core.cli.terminal import tell, working
from msm_core.result import OWN_PLAN
from msm_core.runtime.errors import InputError, file_errors
from msm_core.runtime.limits import MAX_FILE_BYTES


def rerun(
    workspace: Annotated[
        Path, typer.Argument(metavar="WORKSPACE", help="A file that the dashboard saved.")
    ],
    run: Annotated[
        str | None, typer.Option(metavar="ID", help="The run's number. Default: the last run.")
    ] = None,
    as_json: inputs.Json = False,
) -> None:
    """Solve a run of a saved workspace again, with its own network and settings."""
    from msm_core.cli.answers import show
    from msm_core.exports.commands import solve_keywords
    from msm_core.workspace import loads

    with file_errors(workspace, "read"), workspace.open("rb") as file:
        saved = loads(file.read(MAX_FILE_BYTES + 1))
    if run is None and not saved.runs:
        raise InputError("The workspace has no runs.")
    stored = saved.runs[-1] if run is None else saved.run(run)
    problem, earlier = stored.spec.build(stored.data), stored.result
    with working() as (progress, cancel):
        if earlier.algorithm == OWN_PLAN:
            result = msm.score(problem, earlier.selected)
        else:
            keywords = solve_keywords(stored)
            result = msm.solve(problem, progress=progress, cancel=cancel, **keywords)
    if result.selected != earlier.selected:
        tell("Note: these picks differ from the saved ones.")
    show(replace(stored, result=result), {}, as_json)
