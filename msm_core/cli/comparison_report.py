"""`msm compare`: its run and what it prints."""

import json
import sys
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path

import typer

from msm_core.cli.answers import figure
from msm_core.cli.terminal import say, say_table, tell, working
from msm_core.compare.journal import Journal, as_begun
from msm_core.compare.plan import Plan
from msm_core.compare.rows import DONE, FAILED, Row
from msm_core.compare.running import compare
from msm_core.compare.tables import in_order, summary, troubles
from msm_core.data.dataset import Dataset
from msm_core.exports import sentences
from msm_core.runtime.errors import Cancelled, InputError
from msm_core.runtime.progress import Progress


def run_and_show(
    plan: Plan,
    data: Dataset | None,
    output: Path | None,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Runs what the file `output` lacks. Prints the rows there are, also after an interruption."""
    problem, journal = plan.problem.build(plan.instance(data, 1)), None
    plan = replace(plan, problem=plan.problem.on(plan.instance(data, 1)))
    for note in problem.notes:
        tell(f"Note: {note}")
    if output:
        asked, (plan, mark) = plan, as_begun(output, plan, data)
        journal = Journal(output, plan, problem.colors, mark)
        if plan is not asked:
            tell(
                f"Note: {output} was begun with node {plan.problem.targets[0]!r} as an open site, "
                "and goes on with it. Name another file to compare with no open site."
            )
    rows = list(journal.rows) if journal else []
    if rows:
        tell(f"Resuming: {output} has {len(rows):,} of {plan.size:,} rows.")

    def keep(row: Row) -> None:
        rows.append(row)
        if journal:
            journal.append(row)
        tell(f"[{len(rows)}/{plan.size}] {_line(plan, row)}")

    try:
        with working() as (progress, cancel):
            compare(
                plan,
                data,
                known=rows,
                on_row=keep,
                workers=workers,
                scheduler=scheduler,
                progress=progress if sys.stderr.isatty() else _waits_told(),
                cancel=cancel,
            )
    except (Cancelled, InputError):
        if rows:
            _show(plan, rows, as_json)
            tell("Run the same command to resume." if output else "To resume, use --output.")
        raise
    if journal:
        journal.rewrite()
    _show(plan, rows, as_json)
    if any(row.status == FAILED for row in rows):
        raise typer.Exit(1)


def _waits_told() -> Progress:
    """In place of a bar: says once what the comparison is waiting for."""
    tell_once = cache(tell)
    return lambda _, message: message.startswith("Waiting") and tell_once(message)


def _line(plan: Plan, row: Row) -> str:
    outcome = f"{row.status}. {row.message}"
    if row.objective is not None:
        outcome = (
            f"{figure(plan.problem.declared.words.shown(row.objective))} in {row.seconds:.3f} s"
        )
    return f"{row.algorithm}, budget {row.budget}, run {row.run}: {outcome}"


def _show(plan: Plan, rows: list[Row], as_json: bool) -> None:
    if as_json:
        print(json.dumps([asdict(row) for row in in_order(plan, rows)]))
        return
    words = plan.problem.declared.words
    lines = [
        [
            each["algorithm"],
            str(each["budget"]),
            str(each["runs"]),
            figure(words.shown(each["objective"])),
            figure(round(each["objective_sd"] * (words.cutoff or 1), 10)),
            f"{each['evaluations']:,.0f}",
            f"{each['seconds']:.3f}",
            _gap(rows, each["algorithm"], each["budget"]),
        ]
        for each in summary(plan, rows).to_dict("records")
    ]
    aim = "Objective" if words.cutoff is None else words.measure
    header = ["Algorithm", "Budget", "Runs", aim, "SD", "Evaluations", "CPU s", "Gap"]
    width = len(header) if any(line[-1] for line in lines) else -1
    say_table(header[:width], [line[:width] for line in lines])
    if width > 0:
        basis = sentences.basis(plan.problem.declared.sampled, certified=True)
        say(f"A gap is the largest of the runs' gaps to the best possible, each {basis}.")
    for trouble in troubles(plan, rows):
        say(trouble)


def _gap(rows: list[Row], algorithm: str, budget: int) -> str:
    own = (row for row in rows if (row.algorithm, row.budget) == (algorithm, budget))
    gaps = [row.certified_gap for row in own if row.status == DONE]
    return "" if None in gaps else sentences.at_most(max(filter(None, gaps), default=0.0)).lower()
